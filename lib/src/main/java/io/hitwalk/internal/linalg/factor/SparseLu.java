package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import java.io.Serializable;
import java.util.Arrays;

/** An LU factor from {@link GthElimination}, exact or incomplete. */
public final class SparseLu implements Serializable {

  /** Null vectors larger than this have no room left for the sums that are made from them. */
  private static final double LARGEST_NULL_VECTOR = 1e290;

  private static final CsrMatrix EMPTY = CsrMatrix.diagonal(new double[0]);

  /** Stands in where there is no factor. */
  public static final SparseLu IDENTITY = new SparseLu(new int[0], EMPTY, EMPTY);

  /** The rows, each before all that its entries name. Both matrices follow this order. */
  private final int[] order;

  /** For each pivot, its column of −L. */
  private final CsrMatrix lower;

  /** For each pivot, its row of −U, with the pivot itself on the diagonal. */
  private final CsrMatrix upper;

  SparseLu(int[] order, CsrMatrix lower, CsrMatrix upper) {
    this.order = order;
    this.lower = lower;
    this.upper = upper;
  }

  public boolean isIdentity() {
    return order.length == 0;
  }

  /** x = M⁻¹b, or M⁻ᵀb, for every column. Rows of M beyond those of b have no load. */
  public void solve(double[] b, double[] x, int width, boolean transposed) {
    double[] y = order.length * (long) width > x.length ? new double[order.length * width] : x;
    System.arraycopy(b, 0, y, 0, b.length);
    for (int step = 0; step < order.length; step++) {
      if (transposed) {
        divide(y, step, width);
      }
      scatter(transposed ? upper : lower, step, y, width);
    }
    for (int step = order.length - 1; step >= 0; step--) {
      gather(transposed ? lower : upper, step, y, width);
      if (!transposed) {
        divide(y, step, width);
      }
    }
    System.arraycopy(y, 0, x, 0, x.length);
  }

  private void divide(double[] y, int step, int width) {
    for (int at = order[step] * width; at < (order[step] + 1) * width; at++) {
      y[at] /= upper.diagonal[step];
    }
  }

  private void scatter(CsrMatrix part, int step, double[] y, int width) {
    double[] values = part.value;
    int column = 0;
    for (; column + 4 <= width; column += 4) {
      int own = order[step] * width + column;
      double a = y[own];
      double b = y[own + 1];
      double c = y[own + 2];
      double d = y[own + 3];
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        int at = part.column[entry] * width + column;
        y[at] += values[entry] * a;
        y[at + 1] += values[entry] * b;
        y[at + 2] += values[entry] * c;
        y[at + 3] += values[entry] * d;
      }
    }
    for (; column < width; column++) {
      double value = y[order[step] * width + column];
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        y[part.column[entry] * width + column] += values[entry] * value;
      }
    }
  }

  private void gather(CsrMatrix part, int step, double[] y, int width) {
    double[] values = part.value;
    int column = 0;
    for (; column + 4 <= width; column += 4) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        int at = part.column[entry] * width + column;
        a += values[entry] * y[at];
        b += values[entry] * y[at + 1];
        c += values[entry] * y[at + 2];
        d += values[entry] * y[at + 3];
      }
      int own = order[step] * width + column;
      y[own] += a;
      y[own + 1] += b;
      y[own + 2] += c;
      y[own + 3] += d;
    }
    for (; column < width; column++) {
      double sum = 0;
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        sum += values[entry] * y[part.column[entry] * width + column];
      }
      y[order[step] * width + column] += sum;
    }
  }

  /**
   * For an exact factor: an x with Mᵀx = 0 that is 1 at each zero pivot. Every entry is accurate
   * relative to its own size, however weakly the matrix hangs together. Empty if underflow or
   * overflow spoiled it.
   *
   * @param nullity how many pivots are zero in exact arithmetic
   */
  public double[] leftNullVector(long nullity) {
    double[] x = new double[order.length];
    long zeroPivots = 0;
    for (int step = order.length - 1; step >= 0; step--) {
      x[order[step]] = upper.diagonal[step] == 0 ? 1 : 0;
      zeroPivots += upper.diagonal[step] == 0 ? 1 : 0;
      gather(lower, step, x, 1);
    }
    return zeroPivots == nullity && Arrays.stream(x).sum() < LARGEST_NULL_VECTOR
        ? x
        : new double[0];
  }
}
