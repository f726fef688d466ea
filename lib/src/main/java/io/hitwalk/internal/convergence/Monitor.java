package io.hitwalk.internal.convergence;

/** Hears from a solver once in every iteration. It may throw to cancel the work. */
public interface Monitor {
  Monitor NONE = (sweeps, residual) -> {};

  /**
   * Reports the work so far. It states no bound, since only a finished solve has one.
   *
   * @param residual an estimate of the worst scaled residual; 0 or infinite where there is none,
   *     and NaN if the work goes in rounds that are not sweeps
   */
  void progress(long sweeps, double residual);
}
