package io.hitwalk.internal.read.scan;

import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.read.rows.SplitStats;
import io.hitwalk.internal.shard.Hashes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;

/** The read statistics of one task. They follow its chunks, and are all the driver collects. */
public final class TaskStats implements Serializable {
  private static final long serialVersionUID = 1L;

  public final ArrayList<SplitStats> splits;
  long[] chunkBytes = new long[0];
  long edgeRows;

  long ids;

  /** Whether some weight lies between 0 and 1. */
  boolean hasFractions;

  /** Whether some source's weights add up to more than probabilities can. */
  boolean exceedsOne;

  /** A hash of the edge rows that does not depend on their order. */
  long fingerprint;

  TaskStats(ArrayList<SplitStats> splits) {
    this.splits = splits;
  }

  void add(Chunk chunk) {
    chunkBytes = Arrays.copyOf(chunkBytes, chunkBytes.length + 1);
    chunkBytes[chunkBytes.length - 1] = chunk.bytes();
    edgeRows += chunk.edgeRows();

    ids += chunk.ids.size();
    hasFractions |=
        chunk.weights != null && Arrays.stream(chunk.weights).anyMatch(w -> w > 0 && w < 1);
    exceedsOne = exceedsOne || RowSums.exceedsOne(chunk);
    int[] hashes = new int[chunk.ids.size()];
    Arrays.setAll(hashes, i -> chunk.ids.get(i).hashCode());
    for (int row = 0; row < chunk.edgeRows(); row++) {
      long ends = ((long) hashes[chunk.edges[2 * row]] << 32) + hashes[chunk.edges[2 * row + 1]];
      fingerprint += Hashes.combine(Double.doubleToLongBits(chunk.weight(row)), ends);
    }
  }
}
