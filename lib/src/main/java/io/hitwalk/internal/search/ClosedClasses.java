package io.hitwalk.internal.search;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;

/**
 * Finds the closed classes of states, by three floods. Label each state with the least state that
 * it can reach. A state is the least of a closed class exactly if it keeps its own number and every
 * state that it can reach has that label too. The class is then all that it can reach. A state at a
 * sink takes no step, and is in no class.
 */
public final class ClosedClasses {
  private static final int GREATEST = 17;

  private ClosedClasses() {}

  /**
   * Puts each state's class into a register: a number from 0, in order of the classes' least
   * states, or infinity for none. Returns the number of classes.
   *
   * @param loop of width 1
   */
  public static long find(Loop<Transitions> loop, int register, int blocks) {
    loop.then((t, work) -> Arrays.setAll(work.overwrite(register), s -> t.block.firstState + s));
    LabelPropagation.backward(loop, register);
    loop.then((t, work) -> Arrays.setAll(work.overwrite(GREATEST), s -> -work.get(register)[s]));
    LabelPropagation.backward(loop, GREATEST);
    double[] roots = loop.finish((t, work) -> rankRoots(t.block, work, register, blocks)).sums();
    double[] before = new double[blocks + 1];
    for (int block = 0; block < blocks; block++) {
      before[block + 1] = before[block] + roots[block];
    }
    loop.then(
        (t, work) -> {
          double[] ranks = work.edit(register);
          Arrays.setAll(ranks, state -> ranks[state] + before[t.block.index]);
        });
    LabelPropagation.forward(loop, register);
    return (long) before[blocks];
  }

  private static void rankRoots(Block block, Workspace work, int register, int blocks) {
    double[] labels = work.edit(register);
    double[] roots = new double[blocks];
    for (int node = 0; node < block.nodes(); node++) {
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        double own = block.firstState + state;
        boolean isRoot =
            labels[state] == own && work.get(GREATEST)[state] == -own && block.out.degree(node) > 0;
        labels[state] = isRoot ? roots[block.index]++ : Double.POSITIVE_INFINITY;
      }
    }
    work.clear(GREATEST);
    work.report(roots, new double[0]);
  }
}
