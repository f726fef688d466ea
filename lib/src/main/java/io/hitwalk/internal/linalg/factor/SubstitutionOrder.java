package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Puts a factor's pivots in an order that is kind to the cache. Elimination hops all over the
 * matrix in search of cheap pivots, but substitution needs only that a pivot come before the
 * vertices that it names. So this goes through the vertices in their own order, and takes each as
 * soon as it can.
 */
final class SubstitutionOrder {
  private SubstitutionOrder() {}

  /** Takes the parts of a {@link SparseLu}, in order of elimination. */
  static SparseLu of(int[] order, CsrMatrix lower, CsrMatrix upper) {
    int[] steps = steps(order, List.of(lower, upper));
    int[] vertices = Arrays.stream(steps).map(step -> order[step]).toArray();
    double[] pivots = Arrays.stream(steps).mapToDouble(step -> upper.diagonal[step]).toArray();
    return new SparseLu(vertices, rows(lower, steps, pivots), rows(upper, steps, pivots));
  }

  /** A topological sort, depth first. */
  private static int[] steps(int[] order, List<CsrMatrix> parts) {
    int[] stepOf = new int[order.length];
    for (int step = 0; step < order.length; step++) {
      stepOf[order[step]] = step;
    }
    int[] waitsFor = new int[order.length];
    for (CsrMatrix part : parts) {
      for (int vertex : part.column) {
        waitsFor[vertex]++;
      }
    }
    IntArrayList ready = new IntArrayList();
    for (int vertex = order.length - 1; vertex >= 0; vertex--) {
      if (waitsFor[vertex] == 0) {
        ready.push(vertex);
      }
    }
    int[] steps = new int[order.length];
    for (int at = 0; at < steps.length; at++) {
      int step = stepOf[ready.popInt()];
      steps[at] = step;
      for (CsrMatrix part : parts) {
        for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
          if (--waitsFor[part.column[entry]] == 0) {
            ready.push(part.column[entry]);
          }
        }
      }
    }
    return steps;
  }

  private static CsrMatrix rows(CsrMatrix part, int[] steps, double[] pivots) {
    double[] values = part.value;
    int[] start = new int[steps.length + 1];
    int[] other = new int[part.entries()];
    double[] moved = new double[part.entries()];
    for (int at = 0; at < steps.length; at++) {
      int length = part.length(steps[at]);
      System.arraycopy(part.column, part.start[steps[at]], other, start[at], length);
      System.arraycopy(values, part.start[steps[at]], moved, start[at], length);
      start[at + 1] = start[at] + length;
    }
    return new CsrMatrix(start, other, moved, pivots);
  }
}
