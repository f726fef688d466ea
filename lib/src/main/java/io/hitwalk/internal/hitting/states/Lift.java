package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.equation.WideVector;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * From edge states to nodes: the mean of a vector over each node's first step. With the equilibrium
 * first step, one more than that mean of the times is the paper's lifting with L. It is a convex
 * combination, so it keeps a relative error bound.
 */
public final class Lift {
  /** A mean square below this may have lost digits to underflow. */
  private static final double LEAST_SQUARE = 0x1p-800;

  private Lift() {}

  /**
   * Turns a vector over states into one over nodes. A step of probability 0 counts for nothing,
   * even towards infinity, and a positive value never rounds to 0.
   *
   * @param atSinks the value at nodes with no arc out
   */
  public static void mean(
      Loop<Transitions> loop,
      Shards<Equilibrium> firstStep,
      VectorName source,
      VectorName target,
      double atSinks) {
    Routing.toSlots(loop, source);
    loop.then(firstStep, (t, work, first) -> work.put(target, means(t, work, first, atSinks)));
    loop.finish();
  }

  /** The same for the root of the mean, which keeps its digits where the mean would underflow. */
  static void rootOfMean(
      Loop<Transitions> loop, Shards<Equilibrium> firstStep, VectorName source, VectorName target) {
    Routing.toSlots(loop, source);
    loop.then(
        firstStep,
        (t, work, first) -> work.put(target, byNode(t, work, first, 0, Lift::rootOfInbox)));
    loop.finish();
  }

  /**
   * The same for the standard deviation of a vector over the first step. It means nothing where the
   * mean is infinite.
   */
  static void spread(
      Loop<Transitions> loop, Shards<Equilibrium> firstStep, VectorName source, VectorName target) {
    new WideVector(source).toSlots(loop);
    loop.then(
        firstStep, (t, work, first) -> work.put(target, byNode(t, work, first, 0, Lift::spread)));
    loop.finish();
  }

  /** Sums up the inbox over one node's arcs, for one column. */
  private interface Summary {
    double of(Transitions t, Workspace work, int node, double[] shares, int column);
  }

  /** The means of the inbox, by node. */
  public static double[] means(
      Transitions t, Workspace work, Equilibrium firstStep, double atSinks) {
    return byNode(t, work, firstStep, atSinks, Lift::mean);
  }

  private static double[] byNode(
      Transitions t, Workspace work, Equilibrium firstStep, double atSinks, Summary summary) {
    int width = work.width;
    double[] lifted = new double[t.block.nodes() * width];
    t.forEachTile(
        work,
        (fromNode, toNode, unused) -> {
          for (int node = fromNode; node < toNode; node++) {
            double[] shares = firstStep.firstSteps(t.block, node);
            for (int column = 0; column < width; column++) {
              lifted[node * width + column] =
                  shares.length == 0 ? atSinks : summary.of(t, work, node, shares, column);
            }
          }
        });
    return lifted;
  }

  private static double mean(Transitions t, Workspace work, int node, double[] shares, int column) {
    int first = t.block.out.start[node];
    double[] values = work.inbox();
    CompensatedSum sum = new CompensatedSum();
    for (int k = 0; k < shares.length; k++) {
      double value = values[t.routing().slot[first + k] * work.width + column];
      if (shares[k] > 0 && value == Double.POSITIVE_INFINITY) {
        return value;
      }
      if (shares[k] > 0 && value > 0) {
        sum.add(Math.max(shares[k] * value, Double.MIN_VALUE));
      }
    }
    return sum.value();
  }

  private static double rootOfInbox(
      Transitions t, Workspace work, int node, double[] shares, int column) {
    int first = t.block.out.start[node];
    double[] values = work.inbox();
    return root(shares, k -> Math.sqrt(values[t.routing().slot[first + k] * work.width + column]));
  }

  /**
   * The root of the mean square of some sizes. Where the squares may underflow, it scales them
   * first.
   */
  private static double root(double[] shares, IntToDoubleFunction size) {
    CompensatedSum sum = new CompensatedSum();
    for (int k = 0; k < shares.length; k++) {
      double own = shares[k] > 0 ? size.applyAsDouble(k) : 0;
      sum.add(shares[k] * own * own);
    }
    if (!(sum.value() < LEAST_SQUARE)) {
      return Math.sqrt(sum.value());
    }
    double[] terms =
        IntStream.range(0, shares.length)
            .mapToDouble(k -> shares[k] > 0 ? Math.sqrt(shares[k]) * size.applyAsDouble(k) : 0)
            .toArray();
    double largest = Arrays.stream(terms).max().orElseThrow();
    return largest == 0
        ? 0
        : largest
            * Math.sqrt(Arrays.stream(terms).map(term -> term / largest * (term / largest)).sum());
  }

  /**
   * Works on distances from the likeliest arc's value, so that equal values have no spread at all.
   */
  private static double spread(
      Transitions t, Workspace work, int node, double[] shares, int column) {
    int first = t.block.out.start[node];
    int likeliest = 0;
    for (int k = 1; k < shares.length; k++) {
      likeliest = shares[k] > shares[likeliest] ? k : likeliest;
    }
    int[] slot = t.routing().slot;
    WideSum origin =
        WideVector.read(work.inbox(), slot[first + likeliest] * work.width + column, new WideSum());
    WideSum value = new WideSum();
    double[] distances = new double[shares.length];
    CompensatedSum centre = new CompensatedSum();
    for (int k = 0; k < shares.length; k++) {
      WideVector.read(work.inbox(), slot[first + k] * work.width + column, value)
          .addProduct(-1, origin);
      distances[k] = shares[k] > 0 ? value.value() : 0;
      centre.add(shares[k] * distances[k]);
    }
    return root(shares, k -> Math.abs(distances[k] - centre.value()));
  }
}
