package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.RowKernels;
import java.io.Serializable;

/**
 * A factor whose two substitutions can be run apart. Rows that were not eliminated pass through
 * both, so a caller can solve for them in between. A transposed solve takes one column.
 */
public interface TriangularFactor extends Serializable {
  int rows();

  /** The entries off the diagonal that a solve reads. */
  long entries();

  long bytes();

  /** The first substitution, from b to y, which may be the same array. */
  void forward(RowKernels kernels, double[] b, double[] y, boolean transposed);

  /** The second, in place. */
  void backward(RowKernels kernels, double[] y, boolean transposed);
}
