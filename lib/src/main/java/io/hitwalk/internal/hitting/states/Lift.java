package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.linalg.CompensatedSum;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Transitions;
import org.jspecify.annotations.Nullable;

/**
 * From edge states to nodes: the mean of a vector over each node's first step. With the equilibrium
 * first step, one more than that mean of the times is the paper's lifting with L. It is a convex
 * combination, so it keeps a relative error bound.
 */
final class Lift {
  private Lift() {}

  /**
   * Turns a vector over states into one over nodes. A step of probability 0 counts for nothing,
   * even towards infinity, and a positive value never rounds to 0.
   *
   * @param atSinks the value at nodes with no arc out
   */
  static void mean(
      Loop<Transitions> loop,
      Shards<Equilibrium> firstStep,
      VectorName source,
      VectorName target,
      double atSinks) {
    Routing.toSlots(loop, source);
    loop.then(
        firstStep, (t, work, first) -> work.put(target, means(t, work, first, atSinks, null)));
    loop.finish();
  }

  /** The same for the squared distance from a vector over nodes. */
  static void spread(
      Loop<Transitions> loop,
      Shards<Equilibrium> firstStep,
      VectorName source,
      VectorName centre,
      VectorName target) {
    Routing.toSlots(loop, source);
    loop.then(
        firstStep,
        (t, work, first) -> work.put(target, means(t, work, first, 0, work.get(centre))));
    loop.finish();
  }

  private static double[] means(
      Transitions t,
      Workspace work,
      Equilibrium firstStep,
      double atSinks,
      double @Nullable [] centres) {
    int width = work.width;
    double[] values = work.inbox();
    double[] means = new double[t.block.nodes() * width];
    t.forEachTile(
        work,
        (fromNode, toNode, unused) -> {
          for (int node = fromNode; node < toNode; node++) {
            double[] shares = firstStep.firstSteps(t.block, node);
            for (int column = 0; column < width; column++) {
              int at = node * width + column;
              double centre = centres == null ? Double.NaN : centres[at];
              means[at] =
                  shares.length == 0
                      ? atSinks
                      : mean(t, node, shares, values, width, column, centre);
            }
          }
        });
    return means;
  }

  private static double mean(
      Transitions t,
      int node,
      double[] shares,
      double[] values,
      int width,
      int column,
      double centre) {
    int first = t.block.out.start[node];
    CompensatedSum sum = new CompensatedSum();
    for (int k = 0; k < shares.length; k++) {
      double value = values[t.routing().slot[first + k] * width + column];
      if (shares[k] > 0 && value == Double.POSITIVE_INFINITY) {
        return value;
      }
      value = Double.isNaN(centre) ? value : (value - centre) * (value - centre);
      if (shares[k] > 0 && value > 0) {
        sum.add(Math.max(shares[k] * value, Double.MIN_VALUE));
      }
    }
    return sum.value();
  }
}
