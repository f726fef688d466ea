package io.hitwalk.internal.chain;

/**
 * One cycle of an iterative method. Starting from zero, it seeks the correction d with (I − Q)d =
 * r, where r is the residual in its register, for each column at its own pace.
 */
interface Iteration {
  int sweepsPerStep();

  /**
   * Advances the columns that are running.
   *
   * @return each column's weighted residual norm as the recurrence has it; NaN after a breakdown
   */
  double[] step(boolean[] running);

  /** Stops a column at the very point whose norm the last step returned. */
  default void settle(int column) {}

  /** Brings the correction's register up to date with the last step, at the cycle's end. */
  void flush();
}
