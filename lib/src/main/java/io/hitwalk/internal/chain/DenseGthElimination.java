package io.hitwalk.internal.chain;

/**
 * The end of an exact {@link GthElimination}, when nearly every state that is left steps to every
 * other. The arithmetic is the same, on plain rows, where it is far faster.
 */
final class DenseGthElimination {
  /** So many states take 72 MB and a few seconds. */
  static final int MOST_STATES = 3000;

  /**
   * Entry (i, j) is the rate from i to j. After {@link #eliminate}, those left of the diagonal are
   * over j's pivot. The diagonal means nothing.
   */
  final double[][] rates;

  /** The rate at which each state leaves the chain. */
  final double[] loss;

  final double[] pivots;

  DenseGthElimination(int states) {
    rates = new double[states][states];
    loss = new double[states];
    pivots = new double[states];
  }

  /** Eliminates the states in order, a row at a time so that the row stays in the cache. */
  void eliminate() {
    for (int state = 0; state < rates.length; state++) {
      double[] row = rates[state];
      for (int earlier = 0; earlier < state; earlier++) {
        if (row[earlier] > 0) {
          double share = pivots[earlier] > 0 ? row[earlier] / pivots[earlier] : 0;
          loss[state] += pivots[earlier] > 0 ? share * loss[earlier] : row[earlier];
          row[earlier] = share;
          addScaled(row, share, rates[earlier], earlier + 1);
        }
      }
      pivots[state] = loss[state];
      for (int later = state + 1; later < row.length; later++) {
        pivots[state] += row[later];
      }
    }
  }

  private static void addScaled(double[] row, double share, double[] onward, int from) {
    for (int i = from; i < row.length; i++) {
      row[i] += share * onward[i];
    }
  }
}
