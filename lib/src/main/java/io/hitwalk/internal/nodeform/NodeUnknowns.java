package io.hitwalk.internal.nodeform;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.domain.BlockFactor;
import io.hitwalk.internal.linalg.ordering.EliminationOrder;
import io.hitwalk.internal.partition.MixingTrial;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;

/**
 * The unknowns of one block's nodes. Each stands for some of a node's out-arcs, and is the mean of
 * their values by weight. A <em>heavy</em> arc, which some state shuns so much that subtracting it
 * would cancel, has an unknown of its own; all the other arcs share one. A node has at most two
 * heavy arcs. A sink has one unknown with no arcs, which is always 0.
 *
 * <p>Unknowns are numbered in the order of elimination, and those of one node are adjacent.
 */
final class NodeUnknowns implements Serializable {
  static final int MAX_PER_NODE = 3;

  /** An arc is heavy if its b exceeds this. The margin is for rounding at nodes of degree 3. */
  private static final double HEAVY = 0.5 + 1e-9;

  /** The nodes, in the order of their unknowns. */
  final int[] nodes;

  /** True if the block needs next to no factor. */
  final boolean isExpander;

  /** So many of the first unknowns are cheap to eliminate exactly. */
  final int cheap;

  /** The unknowns from this one on are on the interface between the blocks. */
  final int interior;

  /** For each node, its first unknown and how many it has. */
  final int[] first;

  final byte[] count;

  /** For each out-arc, which of its node's unknowns stands for it. */
  final byte[] ofArc;

  /** For each unknown, the weight of its arcs, and whether that is just one arc. */
  final double[] weight;

  final boolean[] isSingle;

  /**
   * @param hasInterface true if the nodes with an arc to or from another block are to come last
   */
  NodeUnknowns(Transitions t, boolean hasInterface) {
    Block block = t.block;
    isExpander = MixingTrial.mixesFast(block);
    int[] shared = hasInterface ? block.boundary() : new int[0];
    EliminationOrder order = order(block, shared);
    nodes = order.rows();

    first = new int[block.nodes()];
    count = new byte[block.nodes()];
    ofArc = new byte[block.out.arcs()];
    for (int node = 0; node < count.length; node++) {
      count[node] = split(t, node);
    }
    int rows = 0;
    for (int node : nodes) {
      first[node] = rows;
      rows += count[node];
    }
    cheap = rowsBefore(order.cheap(), rows);
    interior = rowsBefore(nodes.length - shared.length, rows);
    weight = new double[rows];
    isSingle = new boolean[rows];
    for (int node = 0; node < count.length; node++) {
      for (int k = 0; k < count[node]; k++) {
        weigh(t, node, k);
      }
    }
  }

  private EliminationOrder order(Block block, int[] last) {
    Adjacency out = block.out;
    CsrMatrix arcs = new CsrMatrix(out.start, out.other, new double[0], new double[block.nodes()]);
    if (isExpander) {
      return EliminationOrder.byDegree(arcs, last);
    }
    return BlockFactor.order(
        block.directed || block.blockCount() > 1
            ? EliminationOrder.symmetrized(out.start, out.other, block::nodeOfVertex)
            : arcs,
        last,
        0);
  }

  private int rowsBefore(int place, int rows) {
    return place < nodes.length ? first[nodes[place]] : rows;
  }

  /** The b of a state: how much less weight its way back has than any other arc would. */
  static double shunning(Transitions t, int state, int backArc) {
    return (t.spread(state) - t.keep(state)) * t.weight(backArc);
  }

  /** Gives each heavy arc its unknown, and returns how many unknowns the node has. */
  private byte split(Transitions t, int node) {
    Block block = t.block;
    int heavy = 0;
    for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
      int back = t.backArc(node, state);
      if (back >= 0 && shunning(t, state, back) > HEAVY) {
        ofArc[back] = (byte) ++heavy;
      }
    }
    if (heavy == 0 || heavy < block.out.degree(node)) {
      return (byte) (heavy + 1);
    }
    for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
      ofArc[arc]--;
    }
    return (byte) heavy;
  }

  private void weigh(Transitions t, int node, int k) {
    CompensatedSum sum = new CompensatedSum();
    int arcs = 0;
    for (int arc = t.block.out.start[node]; arc < t.block.out.start[node + 1]; arc++) {
      if (ofArc[arc] == k) {
        sum.add(t.weight(arc));
        arcs++;
      }
    }
    weight[first[node] + k] = sum.value();
    isSingle[first[node] + k] = arcs == 1;
  }

  int rows() {
    return weight.length;
  }

  long bytes() {
    return 9L * nodes.length + ofArc.length + 9L * weight.length;
  }
}
