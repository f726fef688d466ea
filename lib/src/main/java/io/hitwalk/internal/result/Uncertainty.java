package io.hitwalk.internal.result;

/**
 * The interval round a computed time in which the true time lies. Both ends grow with the time.
 *
 * <p>The solver's bound takes the first step as given. A node's time t is a mean over that step of
 * times between 0 and the horizon N, so a relative error δ in the step's probabilities moves t by
 * at most δ·min(t, N − t).
 *
 * @param bound the solver's relative error, below 1
 * @param firstStepError δ, below 1
 * @param horizon N, or infinity
 */
record Uncertainty(double bound, double firstStepError, double horizon) {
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
