package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Adjacency;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Puts a factor's pivots in an order that is kind to the cache. Elimination hops all over the graph
 * in search of cheap pivots, but substitution needs only that a pivot come before the vertices that
 * it names. So this goes through the vertices in their own order, and takes each as soon as it can.
 */
final class SubstitutionOrder {
  private SubstitutionOrder() {}

  /** Takes the parts of a {@link SparseLu}, in order of elimination. */
  static SparseLu of(int[] order, double[] pivots, Adjacency lower, Adjacency upper) {
    int[] steps = steps(order, List.of(lower, upper));
    int[] vertices = new int[steps.length];
    double[] movedPivots = new double[steps.length];
    for (int at = 0; at < steps.length; at++) {
      vertices[at] = order[steps[at]];
      movedPivots[at] = pivots[steps[at]];
    }
    return new SparseLu(vertices, movedPivots, rows(lower, steps), rows(upper, steps));
  }

  /** A topological sort, depth first. */
  private static int[] steps(int[] order, List<Adjacency> parts) {
    int[] stepOf = new int[order.length];
    for (int step = 0; step < order.length; step++) {
      stepOf[order[step]] = step;
    }
    int[] waitsFor = new int[order.length];
    for (Adjacency part : parts) {
      for (int vertex : part.other) {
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
      for (Adjacency part : parts) {
        for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
          if (--waitsFor[part.other[entry]] == 0) {
            ready.push(part.other[entry]);
          }
        }
      }
    }
    return steps;
  }

  private static Adjacency rows(Adjacency part, int[] steps) {
    double[] values = Objects.requireNonNull(part.weight);
    int[] start = new int[steps.length + 1];
    int[] other = new int[part.arcs()];
    double[] moved = new double[part.arcs()];
    for (int at = 0; at < steps.length; at++) {
      int length = part.degree(steps[at]);
      System.arraycopy(part.other, part.start[steps[at]], other, start[at], length);
      System.arraycopy(values, part.start[steps[at]], moved, start[at], length);
      start[at + 1] = start[at] + length;
    }
    return new Adjacency(start, other, moved);
  }
}
