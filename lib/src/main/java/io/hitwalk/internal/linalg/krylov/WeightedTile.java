package io.hitwalk.internal.linalg.krylov;

import io.hitwalk.internal.linalg.DenseKernels;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;

/**
 * A tile of a vector as norms and inner products see it: times the weights, if there are any. An
 * iteration in that inner product is the iteration on the rescaled equation, so entries of any size
 * converge at one relative rate.
 */
record WeightedTile(double[] values, int from, int length, int width) {
  static WeightedTile of(Workspace work, VectorName name, int fromRow, int toRow) {
    int from = fromRow * work.width;
    int to = toRow * work.width;
    double[] vector = work.get(name);
    double[] weights = work.get(KrylovVector.WEIGHT);
    if (weights.length == 0) {
      return new WeightedTile(vector, from, to - from, work.width);
    }
    double[] weighted = new double[to - from];
    for (int at = from; at < to; at++) {
      weighted[at - from] = vector[at] * weights[at];
    }
    return new WeightedTile(weighted, 0, to - from, work.width);
  }

  /** Adds each column's inner product to its sum. */
  void dot(WeightedTile other, double[] sums) {
    DenseKernels.BEST.dot(values, from, other.values, other.from, length, width, sums);
  }

  /** The same with a pattern that repeats, read from an offset. */
  void dot(double[] pattern, int offset, double[] sums) {
    for (int done = 0, at = offset; done < length; at = 0) {
      int run = Math.min(length - done, pattern.length - at);
      DenseKernels.BEST.dot(values, from + done, pattern, at, run, width, sums);
      done += run;
    }
  }

  void maxAbs(double[] maxima) {
    DenseKernels.BEST.maxAbs(values, from, length, width, maxima);
  }
}
