package io.hitwalk.internal.linalg.krylov;

import io.hitwalk.internal.loop.VectorName;

/** An approximate inverse M⁻¹ of a {@link LinearOperator}. */
public interface Preconditioner {
  Preconditioner IDENTITY = (r, z) -> r;

  /**
   * Adds the steps for M⁻¹r to the loop's round. They may exchange between blocks.
   *
   * @return the vector that holds the result, which is z unless r itself will do
   */
  VectorName apply(VectorName r, VectorName z);
}
