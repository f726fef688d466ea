package io.hitwalk.internal.result;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.stream.IntStream;

/**
 * Ranks values that are known only to lie in intervals, with ties going by id.
 *
 * <p>A value is provably below another if its interval lies wholly below the other's. Each rank
 * goes to the first id among the remaining values that no remaining value is provably below. So no
 * value comes before one that is provably below it. Overlap is not transitive, so it may be
 * impossible to put all overlapping pairs in order of id as well; but whenever that is possible,
 * this rule does.
 */
public final class Ranking {
  private Ranking() {}

  /**
   * The positions of the least values, by rank, in time O(n log n).
   *
   * @param low the lower end of each interval, in order of id
   * @param high the upper ends
   * @param count the most positions to return
   */
  public static int[] least(double[] low, double[] high, int count) {
    int[] byLow = ascending(low);
    int[] byHigh = ascending(high);
    int[] ranked = new int[Math.min(count, low.length)];
    boolean[] taken = new boolean[low.length];
    IntHeapPriorityQueue eligible = new IntHeapPriorityQueue();
    for (int rank = 0, admitted = 0, lowest = 0; rank < ranked.length; rank++) {
      while (taken[byHigh[lowest]]) {
        lowest++;
      }
      while (admitted < byLow.length && !(low[byLow[admitted]] > high[byHigh[lowest]])) {
        eligible.enqueue(byLow[admitted++]);
      }
      ranked[rank] = eligible.dequeueInt();
      taken[ranked[rank]] = true;
    }
    return ranked;
  }

  private static int[] ascending(double[] values) {
    int[] order = IntStream.range(0, values.length).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(values[a], values[b]));
    return order;
  }
}
