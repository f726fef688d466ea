package io.hitwalk.internal.hitting.network.inversion;

import io.hitwalk.internal.arithmetic.Ball;
import io.hitwalk.internal.hitting.network.NetworkTuning;
import io.hitwalk.internal.hitting.network.reduced.Forest;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;
import io.hitwalk.internal.shard.Team;
import it.unimi.dsi.fastutil.booleans.BooleanConsumer;
import java.util.function.IntConsumer;

/** Visits the nodes of a network's core, and from each the branches that end there. */
final class CoreNodes {
  private CoreNodes() {}

  interface Visitor {
    /**
     * @param branch this thread's own
     */
    void visit(int node, BranchInverse branch);
  }

  /**
   * @param passed hears how many more of all nodes are behind
   */
  static void forEach(ReducedLaplacian reduced, Team team, Visitor visitor, IntConsumer passed) {
    team.forEachRange(
        reduced.row.length,
        NetworkTuning.PART,
        (from, to) -> {
          BranchInverse branch = new BranchInverse(reduced);
          for (int node = from; node < to; node++) {
            if (reduced.row[node] != Forest.NONE) {
              visitor.visit(node, branch);
            }
          }
          passed.accept(to - from);
        });
  }

  /**
   * Measures each branch that has an end at a node, and tells whether that is its near end. A chain
   * that comes back to the node is visited for both.
   */
  static void forEachEnd(
      ReducedLaplacian reduced, int node, BranchInverse branch, BooleanConsumer isNear) {
    Forest forest = reduced.forest;
    for (int arc = reduced.arcs.start[node]; arc < reduced.arcs.start[node + 1]; arc++) {
      int other = reduced.arcs.other[arc];
      int b = forest.branchOf[other];
      if (b != Forest.NONE) {
        boolean near = forest.near[b] == node && forest.node[forest.start[b]] == other;
        if (near || forest.chain[b] > 0) {
          branch.measure(b);
          isNear.accept(near);
        }
      }
    }
  }

  /** A node's g, which is also the resistance that it adds to each of its edges as a target. */
  static Ball bias(ReducedLaplacian reduced, int node) {
    return Ball.rounded(reduced.bias(node), 3);
  }
}
