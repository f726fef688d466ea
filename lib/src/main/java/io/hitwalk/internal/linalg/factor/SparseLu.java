package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;

/** An LU factor from {@link GthElimination}, exact or incomplete. It never changes. */
public final class SparseLu implements TriangularFactor {
  /** −L, with a unit diagonal. */
  public final CsrMatrix lower;

  /** −U, with each row divided by its pivot, and one over the pivot as the diagonal. */
  public final CsrMatrix upper;

  /**
   * The rates that are left among the rows that were not eliminated, which are numbered from 0,
   * with their loss as the diagonal.
   */
  public final CsrMatrix schur;

  /** The factor's row sums: the matrix's own, and what was dropped or grounded. */
  public final double[] loss;

  /** The rows that had no pivot, one for each singular block. The factor has them grounded. */
  final int[] singular;

  /** True if nothing was dropped. */
  public final boolean isExact;

  /** True if no entry came near underflow. */
  private final boolean isNormal;

  SparseLu(
      CsrMatrix lower,
      CsrMatrix upper,
      CsrMatrix schur,
      double[] loss,
      int[] singular,
      boolean isExact,
      boolean isNormal) {
    this.lower = lower;
    this.upper = upper;
    this.schur = schur;
    this.loss = loss;
    this.singular = singular;
    this.isExact = isExact;
    this.isNormal = isNormal;
  }

  @Override
  public int rows() {
    return lower.rows();
  }

  @Override
  public long entries() {
    return (long) lower.entries() + upper.entries();
  }

  public int nullity() {
    return singular.length;
  }

  @Override
  public long bytes() {
    return lower.bytes() + upper.bytes() + 8L * loss.length;
  }

  /** The factor of what is left once the rows before a given one have been eliminated. */
  public SparseLu trailing(int first) {
    return new SparseLu(
        lower.trailing(first),
        upper.trailing(first),
        schur,
        new double[0],
        new int[0],
        isExact,
        false);
  }

  /** This factor with only what its solves read. */
  public SparseLu withoutSchur() {
    return new SparseLu(
        lower, upper, CsrMatrix.diagonal(new double[0]), loss, singular, isExact, isNormal);
  }

  @Override
  public void forward(RowKernels kernels, double[] b, double[] y, boolean transposed) {
    if (entries() == 0) {
      kernels.gather(upper, 0, rows(), b, b, y);
    } else if (transposed) {
      System.arraycopy(b, 0, y, 0, rows());
      for (int row = 0; row < rows(); row++) {
        kernels.scatterRow(upper, row, y);
        y[row] *= upper.diagonal[row];
      }
    } else {
      kernels.gather(lower, 0, rows(), b, y, y);
    }
  }

  @Override
  public void backward(RowKernels kernels, double[] y, boolean transposed) {
    if (entries() == 0) {
      return;
    }
    if (transposed) {
      kernels.scatter(lower, 0, rows(), y);
      return;
    }
    for (int row = rows() - 1; row >= 0; row--) {
      kernels.gatherRow(upper, row, y, y, y);
    }
  }

  /** x = M⁻¹b, where x may be b. */
  public void solve(RowKernels kernels, double[] b, double[] x) {
    forward(kernels, b, x, false);
    backward(kernels, x, false);
  }

  /** Replaces x, which has one column, by M⁻ᵀx. */
  void solveTransposed(double[] x) {
    RowKernels kernels = RowKernels.of(1, false);
    forward(kernels, x, x, true);
    backward(kernels, x, true);
  }

  /** The x with Aᵀx = 0 that is 1 at each singular row, where A is the matrix before grounding. */
  public double[] leftNullVector() {
    double[] x = new double[rows()];
    for (int row : singular) {
      x[row] = 1;
    }
    RowKernels.of(1, false).scatter(lower, 0, rows(), x);
    return x;
  }

  /**
   * For an exact factor of an M-matrix: a bound on the relative error of every entry of a solution
   * with b ≥ 0, and of every ratio within a block of the null vector, however ill-conditioned the
   * matrix is. Results near underflow are not covered.
   *
   * <p>Each entry of L stands for one update of one row, which leaves that row's rates within five
   * roundings of their exact values. By the matrix-tree theorem a solution is a ratio of two sums
   * of positive terms with one factor from each row, so it moves by at most ten (O'Cinneide, 1993).
   * The right-hand side and the substitutions add at most five for each entry.
   */
  public double errorBound() {
    double roundings = 32.0 * (entries() + rows());
    return isExact && isNormal
        ? Math.expm1(roundings * WideSum.ROUNDOFF)
        : Double.POSITIVE_INFINITY;
  }
}
