package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.linalg.factor.GthElimination;
import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.walk.Transitions;

/**
 * Makes an incomplete LU factor of (1 + leak)·I − P̂ within one block. Steps that leave the block
 * are left out.
 *
 * <p>The factor knows no target. A target changes only the rows of its own arcs, so one factor
 * leaves BiCGStab about as many iterations as the target has arcs. The leak keeps it regular. If
 * the block's part of the line graph is too large to write down, the walk at hubs is taken to be
 * nearly the simple one, through one extra vertex each. A factor that would not stay linear in the
 * block's size is given up.
 */
final class BlockLu {
  private BlockLu() {}

  /** Factors a block, or returns a factor that {@link SparseLu#isIdentity}. */
  static SparseLu of(Transitions t, double leak) {
    Block block = t.block;
    boolean literal = StateTuning.isSparse(t.stepCount(), block.states());
    int hubs = 0;
    for (int node = 0; node < block.nodes(); node++) {
      hubs += !literal && isHub(block, node) ? 1 : 0;
    }
    GthElimination chain = new GthElimination(block.states() + hubs, StateTuning.DROP_TOLERANCE);
    for (int node = 0, hub = block.states(); node < block.nodes(); node++) {
      boolean throughHub = !literal && isHub(block, node);
      double total = throughHub ? block.out.strength(node) : 0;
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        int from = state;
        // A walk that mostly goes back and forth is slow, and must not leak away meanwhile.
        double onward = Math.max(1 - t.backProbability(node, state), 0x1p-52);
        chain.addRate(state, -1, leak * onward);
        if (block.out.degree(node) == 0) {
          chain.addRate(state, -1, 1);
        } else if (throughHub) {
          addRoughSteps(chain, t, node, state, hub, total);
        } else {
          t.forEachStep(node, state, (arc, p) -> chain.addRate(from, stateOf(t, arc), p));
        }
      }
      if (throughHub) {

        for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
          chain.addRate(hub, stateOf(t, arc), block.out.weight(arc) / total);
        }
        hub++;
      }
    }
    return chain.factor(
        literal
            ? StateTuning.maxFactorWork(block.states())
            : StateTuning.ROUGH_FACTOR_WORK * block.states());
  }

  /**
   * The simple walk's step, through a hub's vertex, but with any greater liking for the way back.
   */
  private static void addRoughSteps(
      GthElimination chain, Transitions t, int node, int state, int hub, double total) {
    int back = t.backArc(node, state);
    double simple = back < 0 ? 0 : t.block.out.weight(back) / total;
    double extra = (t.backProbability(node, state) - simple) / (1 - simple);
    boolean likesBack = extra > StateTuning.DROP_TOLERANCE && simple < 1;
    if (likesBack) {
      chain.addRate(state, stateOf(t, back), extra);
    }
    chain.addRate(state, hub, likesBack ? Math.max(1 - extra, 0x1p-52) : 1);
  }

  private static int stateOf(Transitions t, int arc) {
    return t.routing().stateOfSlot(t.routing().slot[arc]);
  }

  private static boolean isHub(Block block, int node) {
    return StateTuning.isHub(block.in.degree(node), block.out.degree(node));
  }
}
