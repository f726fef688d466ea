package io.hitwalk.internal.linalg.krylov;

/**
 * One cycle of an iterative method. Starting from zero, it seeks the {@link
 * KrylovVector#CORRECTION} d with A·d = r, where r is the {@link KrylovVector#RESIDUAL}. Each
 * column is a system of its own, and goes at its own pace.
 */
public interface Iteration {
  /** How many products with A a step takes. */
  default int productsPerStep() {
    return 1;
  }

  /**
   * Advances the columns that are running.
   *
   * @return each column's weighted maximum norm of the residual, as the recurrence has it; NaN once
   *     the column can go no further
   */
  double[] step(boolean[] running);

  /** Stops a column at the very point whose norm the last step returned. */
  default void settle(int column) {}

  /** Brings the correction up to date with the last step, at the cycle's end. */
  default void flush() {}
}
