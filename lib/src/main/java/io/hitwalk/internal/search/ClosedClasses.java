package io.hitwalk.internal.search;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;

/**
 * Finds the closed classes of states, by three label propagations. Label each state with the least
 * state that it can reach. A state is the least of a closed class exactly if it keeps its own
 * number and every state that it can reach has that label too. The class is then all that it can
 * reach. A state at a sink takes no step, and is in no class.
 */
public final class ClosedClasses {
  private enum Vector implements VectorName {
    /** Minus the greatest label that a state can reach. */
    GREATEST
  }

  private enum Total implements Reduction.Key {
    /** How many classes have their least state in each block. */
    ROOTS
  }

  private ClosedClasses() {}

  /**
   * Puts each state's class into a vector: a number from 0, in order of the classes' least states,
   * or infinity for none. Returns the number of classes.
   *
   * @param loop of width 1
   */
  public static long find(Loop<Transitions> loop, VectorName vector, int blocks) {
    loop.then((t, work) -> Arrays.setAll(work.uninitialised(vector), s -> t.block.firstState + s));
    LabelPropagation.backward(loop, vector);
    loop.then((t, work) -> work.put(Vector.GREATEST, RowKernels.negated(work.get(vector))));
    LabelPropagation.backward(loop, Vector.GREATEST);
    double[] roots =
        loop.finish((t, work) -> rankRoots(t.block, work, vector, blocks))
            .sums(Total.ROOTS, blocks);
    double[] before = new double[blocks + 1];
    for (int block = 0; block < blocks; block++) {
      before[block + 1] = before[block] + roots[block];
    }
    loop.then(
        (t, work) -> {
          double[] ranks = work.edit(vector);
          Arrays.setAll(ranks, state -> ranks[state] + before[t.block.index]);
        });
    LabelPropagation.forward(loop, vector);
    return (long) before[blocks];
  }

  private static void rankRoots(Block block, Workspace work, VectorName vector, int blocks) {
    double[] labels = work.edit(vector);
    double[] greatest = work.get(Vector.GREATEST);
    double[] roots = work.reduction().sums(Total.ROOTS, blocks);
    for (int node = 0; node < block.nodes(); node++) {
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        double own = block.firstState + state;
        boolean isRoot =
            labels[state] == own && greatest[state] == -own && block.out.degree(node) > 0;
        labels[state] = isRoot ? roots[block.index]++ : Double.POSITIVE_INFINITY;
      }
    }
    work.clear(Vector.GREATEST);
  }
}
