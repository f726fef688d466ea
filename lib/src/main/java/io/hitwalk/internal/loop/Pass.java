package io.hitwalk.internal.loop;

import java.io.Serializable;

/** Work that treats each row of a block's vectors on its own, so that it can go tile by tile. */
public interface Pass extends Serializable {
  /** The work on a range of rows. */
  interface Range {
    void run(int fromRow, int toRow, Reduction reduction);
  }

  /** Fetches the vectors that the pass needs. This happens once, before any tile. */
  Range bind(Workspace work);
}
