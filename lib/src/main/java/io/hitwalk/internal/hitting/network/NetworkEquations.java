package io.hitwalk.internal.hitting.network;

import static io.hitwalk.internal.arithmetic.WideSum.ROUNDOFF;

/**
 * The network that remains when each pair of opposite states is eliminated.
 *
 * <pre>
 *   bias        g(i) = (1 − α)/(d(i) − α), but 0 at targets and leaves
 *   resistance  R(i,j) = half(i) + half(j), where half = 1/2 − g
 *   Ohm         v(i) − v(j) = R(i,j) I(i→j)
 *   Kirchhoff   Σ I(i→j) = d(i) off the targets, and v = 0 on them
 * </pre>
 *
 * <p>The time from node i is v(i) + g(i), and the number of further steps from state (i, j) is v(j)
 * + g(j) I(j→i). For the weighted simple walk g = 0, R = 1/w, and d is the sum of a node's weights.
 */
public final class NetworkEquations {
  /** A target's half of each of its edges. */
  public static final double TARGET_HALF = 0.5;

  private NetworkEquations() {}

  public static double bias(int degree, double alpha) {
    return degree < 2 ? 0 : (1 - alpha) / (degree - alpha);
  }

  /** 1/2 − g in a form that does not cancel: it is about α/4 at degree 2, and else at least 1/6. */
  public static double half(int degree, double alpha) {
    return degree < 2 ? 0.5 : (degree - 2 + alpha) / (2 * (degree - alpha));
  }

  /**
   * The rounding error of a node's balance of currents, relative to its load, for each unit of the
   * sum of the terms' sizes. There are at most two terms to an edge, each good to 16 roundings.
   */
  public static double rounding(int degree, double load) {
    return degree == 0 ? 0 : (2.0 * degree + 16) * ROUNDOFF / load;
  }

  /** The bound on the times, from that of the residual and the error that reading them out adds. */
  public static double bound(double residual, double readout) {
    // The last factor covers the rounding of the bound itself, and of sums of up to 2³¹ weights.
    double total = (residual + readout) / (1 - readout) * (1 + 1e-6);
    return readout < 1 && total >= 0 ? total : Double.POSITIVE_INFINITY;
  }

  /** The nearest value that a finite time can have, which is never further from the truth. */
  public static double possible(double time) {
    return time >= 1 ? Math.min(time, Double.MAX_VALUE) : 1;
  }

  /** Checks that the network form holds for a graph and a walk. */
  public static void require(boolean directed, boolean weighted, double alpha) {
    if (directed || !(alpha >= 0 && alpha <= 1) || (weighted && alpha != 1)) {
      throw new IllegalArgumentException(
          "the network form needs an undirected graph and 0 <= alpha <= 1, or with weights"
              + " alpha = 1");
    }
  }
}
