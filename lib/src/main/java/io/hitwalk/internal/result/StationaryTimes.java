package io.hitwalk.internal.result;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Σ π(i) · time(i → target) for a batch of single targets, with the π of a class through each. */
final class StationaryTimes {
  /** Covers the rounding of two means. */
  private static final double ROUNDING = 16 * WideSum.ROUNDOFF;

  private StationaryTimes() {}

  /**
   * Each column's {@link TargetSummary#stationaryTime}.
   *
   * @param classes for each column, the closed classes through its target, ascending
   * @param rows classes agree if their means are as close as a row's bound allows
   */
  static double[] of(
      Shards<Pair<Pair<Block, Equilibrium>, Times>> parts,
      long[][] members,
      long[][] classes,
      TargetSummary[] rows) {
    List<double[][]> shares =
        parts.collect(
            part ->
                ofBlock(part.first.first, part.first.second, part.second.mean, members, classes));
    double[] times = new double[members.length];
    for (int c = 0; c < times.length; c++) {
      int column = c;
      DoubleSummaryStatistics byClass =
          IntStream.range(0, classes[column].length)
              .mapToDouble(k -> shares.stream().mapToDouble(share -> share[column][k]).sum())
              .summaryStatistics();
      // With no class, the least mean is infinite.
      times[column] =
          byClass.getCount() <= 1
                  || byClass.getMax()
                      <= (1 + 2 * rows[column].outcome.bound + ROUNDING) * byClass.getMin()
              ? byClass.getMin()
              : Double.NaN;
    }
    return times;
  }

  private static double[][] ofBlock(
      Block block, Equilibrium start, double[] mean, long[][] members, long[][] classes) {
    int width = members.length;
    double[][] shares = new double[width][];
    for (int column = 0; column < width; column++) {
      int target = block.nodeOfNumber(members[column][0]);
      CompensatedSum[] sums = new CompensatedSum[classes[column].length];
      Arrays.setAll(sums, k -> new CompensatedSum());
      shares[column] = new double[sums.length];
      for (int node = 0; node < block.nodes(); node++) {
        double time = node == target ? 0 : mean[node * width + column];
        for (int at = start.start[node]; at < start.start[node + 1]; at++) {
          int k = Arrays.binarySearch(classes[column], start.classes[at]);
          if (k >= 0 && time == Double.POSITIVE_INFINITY) {
            shares[column][k] = time;
          } else if (k >= 0) {
            sums[k].add(start.probabilities[at] * time);
          }
        }
      }
      for (int k = 0; k < sums.length; k++) {
        shares[column][k] += sums[k].value();
      }
    }
    return shares;
  }
}
