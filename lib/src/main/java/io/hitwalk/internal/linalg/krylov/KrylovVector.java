package io.hitwalk.internal.linalg.krylov;

import io.hitwalk.internal.loop.VectorName;

/** The vectors of an {@link Iteration}. Callers set or read the first four. */
public enum KrylovVector implements VectorName {
  /** The right-hand side at the start of a cycle, which the iteration then uses up. */
  RESIDUAL,
  /** The solution that the cycle has found, starting from zero. */
  CORRECTION,
  /** For BiCGStab and Richardson, each entry's weight in norms and inner products; empty for 1. */
  WEIGHT,
  /** For conjugate gradients, each row's weight in the residual's maximum norm. */
  ROW_SCALE,
  DIRECTION,
  DIRECTION_PRODUCT,
  RESIDUAL_PRODUCT,
  PRECONDITIONED_DIRECTION,
  PRECONDITIONED_RESIDUAL,
  SHADOW
}
