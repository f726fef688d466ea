package io.hitwalk.internal.hitting;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.walk.Sweep;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Each column's mean over all nodes, which is what a jump to a random node leads to. */
public final class NodeMeans {
  private enum Sum implements Reduction.Key {
    TOTAL
  }

  private NodeMeans() {}

  /** Adds a block's values to the round's sum, with each column's own where the walk stops. */
  public static void add(
      Block block,
      Workspace work,
      Batch batch,
      double[] byNode,
      IntToDoubleFunction atTargets,
      IntToDoubleFunction atAvoided) {
    int width = work.width;
    double[] values = byNode.clone();
    batch.memberEntries(block).forEach(at -> values[at] = atTargets.applyAsDouble(at % width));
    batch.lostEntries(block).forEach(at -> values[at] = atAvoided.applyAsDouble(at % width));
    double[] sums = work.reduction().sums(Sum.TOTAL);
    double[] lost = new double[width];
    for (int at = 0; at < values.length; ) {
      for (int column = 0; column < width; column++, at++) {
        double sum = sums[column] + values[at];
        lost[column] += WideSum.lost(sums[column], values[at], sum);
        sums[column] = sum;
      }
    }
    Arrays.setAll(sums, column -> sums[column] + lost[column]);
  }

  /** Bounds the relative rounding error of lifting values that are not negative, and their mean. */
  public static double rounding(int blocks) {
    return Sweep.ROUNDING + blocks * WideSum.ROUNDOFF;
  }

  /** The means of what the blocks have added in a round. */
  public static double[] of(Reduction round, long nodes) {
    return Arrays.stream(round.sums(Sum.TOTAL)).map(sum -> sum / nodes).toArray();
  }
}
