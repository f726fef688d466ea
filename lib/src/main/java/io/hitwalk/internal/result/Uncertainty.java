package io.hitwalk.internal.result;

import java.io.Serializable;

/**
 * The interval round a computed time in which the true time lies. Both ends grow with the time.
 *
 * <p>The solver's bound takes the first step as given. A node's time t is a mean over that step of
 * times between 0 and the horizon N, so a relative error δ in the step's probabilities moves t by
 * at most δ·min(t, N − t).
 */
final class Uncertainty implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double bound;
  private final double firstStepError;
  private final double horizon;

  /**
   * @param bound the solver's relative error, below 1
   * @param firstStepError δ, below 1
   * @param horizon N, or infinity
   */
  Uncertainty(double bound, double firstStepError, double horizon) {
    this.bound = bound;
    this.firstStepError = firstStepError;
    this.horizon = horizon;
  }

  double low(double time) {
    return (time - ofFirstStep(time)) / (1 + bound);
  }

  double high(double time) {
    return (time + ofFirstStep(time)) / (1 - bound);
  }

  private double ofFirstStep(double time) {
    return time < horizon ? firstStepError * Math.min(time, horizon - time) : 0;
  }
}
