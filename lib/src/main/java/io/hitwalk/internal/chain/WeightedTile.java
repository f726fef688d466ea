package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.walk.Kernels;

/**
 * A tile of a vector as norms and inner products see it: times the weights, if there are any. An
 * iteration in that inner product is the iteration on the rescaled equation, so entries of any size
 * converge at one relative rate.
 */
record WeightedTile(double[] values, int from, int length, int width) {
  static WeightedTile of(Workspace work, double[] vector, int from, int to) {
    double[] weights = work.get(Registers.WEIGHT);
    if (weights.length == 0) {
      return new WeightedTile(vector, from, to - from, work.width);
    }
    double[] weighted = new double[to - from];
    for (int at = from; at < to; at++) {
      weighted[at - from] = vector[at] * weights[at];
    }
    return new WeightedTile(weighted, 0, to - from, work.width);
  }

  /** Adds each column's inner product to the sums of a given index. */
  void dot(WeightedTile other, double[] sums, int index) {
    Kernels.BEST.dot(values, from, other.values, other.from, length, width, sums, index * width);
  }

  /** The same with a pattern that repeats, read from an offset. */
  void dot(double[] pattern, int offset, double[] sums, int index) {
    for (int done = 0, at = offset; done < length; at = 0) {
      int run = Math.min(length - done, pattern.length - at);
      Kernels.BEST.dot(values, from + done, pattern, at, run, width, sums, index * width);
      done += run;
    }
  }

  void maxAbs(double[] maxima) {
    Kernels.BEST.maxAbs(values, from, length, width, maxima);
  }
}
