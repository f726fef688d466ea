package io.hitwalk.internal.graph;

import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Tiled;
import io.hitwalk.internal.loop.Tiling;
import io.hitwalk.internal.loop.Workspace;

/** Something about one block whose vectors are over the block's states. */
public interface Routed extends Tiled {
  /** Work on the states of a range of nodes. */
  interface NodeRange {
    void run(int fromNode, int toNode, Reduction reduction);
  }

  Routing routing();

  @Override
  default Tiling tiling() {
    return routing().tiling;
  }

  /** Runs a task on the nodes of every tile. */
  default void forEachTile(Workspace work, NodeRange task) {
    int[] nodes = routing().tileNodes;
    work.forEachTile((tile, reduction) -> task.run(nodes[tile], nodes[tile + 1], reduction));
  }
}
