package io.hitwalk.internal.linalg.factor;

/**
 * The end of an exact {@link GthElimination}, when what is left of the matrix is nearly full. The
 * arithmetic is the same, on plain rows, where it is far faster.
 */
final class DenseGthElimination {
  /** So many rows take 72 MB and a few seconds. */
  static final int MAX_ROWS = 3000;

  /**
   * Entry (i, j) is the rate from i to j. After {@link #eliminate}, those left of the diagonal are
   * over j's pivot. The diagonal means nothing.
   */
  final double[][] rates;

  /** Each row's sum. */
  final double[] loss;

  final double[] pivots;

  DenseGthElimination(int rows) {
    rates = new double[rows][rows];
    loss = new double[rows];
    pivots = new double[rows];
  }

  /** Eliminates the rows in order, a row at a time so that the row stays in the cache. */
  void eliminate() {
    for (int pivot = 0; pivot < rates.length; pivot++) {
      double[] row = rates[pivot];
      for (int earlier = 0; earlier < pivot; earlier++) {
        if (row[earlier] > 0) {
          double share = pivots[earlier] > 0 ? row[earlier] / pivots[earlier] : 0;
          loss[pivot] += pivots[earlier] > 0 ? share * loss[earlier] : row[earlier];
          row[earlier] = share;
          addScaled(row, share, rates[earlier], earlier + 1);
        }
      }
      pivots[pivot] = loss[pivot];
      for (int later = pivot + 1; later < row.length; later++) {
        pivots[pivot] += row[later];
      }
    }
  }

  private static void addScaled(double[] row, double share, double[] onward, int from) {
    for (int i = from; i < row.length; i++) {
      row[i] += share * onward[i];
    }
  }
}
