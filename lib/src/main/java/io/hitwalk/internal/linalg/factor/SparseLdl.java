package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;

/** A factor L D Lᵀ, stored as {@link CsrMatrix} describes. It is its own transpose. */
public final class SparseLdl implements TriangularFactor {
  private final CsrMatrix factor;

  public SparseLdl(CsrMatrix factor) {
    this.factor = factor;
  }

  @Override
  public int rows() {
    return factor.rows();
  }

  @Override
  public long entries() {
    return 2L * factor.entries();
  }

  @Override
  public long bytes() {
    return factor.bytes();
  }

  @Override
  public void forward(RowKernels kernels, double[] b, double[] y, boolean transposed) {
    System.arraycopy(b, 0, y, 0, rows() * kernels.width);
    kernels.scatter(factor, 0, rows(), y);
  }

  @Override
  public void backward(RowKernels kernels, double[] y, boolean transposed) {
    kernels.gather(factor, 0, rows(), y, y, y);
  }
}
