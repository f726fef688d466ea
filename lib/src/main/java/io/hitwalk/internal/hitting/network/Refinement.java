package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.hitting.Goal;
import org.jspecify.annotations.Nullable;

/** One target's way through rounds of iteration, each of which ends with a fresh residual. */
final class Refinement {
  /** After this many iterations a round ends anyway, to see whether they still help. */
  static final int LONGEST_ROUND = 2000;

  private final double tolerance;
  private final long maxSweeps;
  private double bound = Double.POSITIVE_INFINITY;
  private long sweeps;
  private @Nullable Stop stop;

  Refinement(Goal goal) {
    tolerance = goal.tolerance;
    maxSweeps = goal.maxSweeps;
  }

  boolean isDone() {
    return stop != null;
  }

  /**
   * Counts the coming iteration for each target that takes part, and says whether any does. A lane
   * stops here if its target is done, or has one sweep left, which its fresh residual needs.
   */
  static boolean countIteration(Refinement[] targets, Recurrence recurrence) {
    boolean any = false;
    for (int lane = 0; lane < targets.length; lane++) {
      Refinement target = targets[lane];
      if (target.isDone() || target.sweeps + 1 >= target.maxSweeps) {
        recurrence.stop(lane);
      } else if (recurrence.isActive(lane)) {
        target.sweeps++;
        any = true;
      }
    }
    return any;
  }

  /**
   * Takes the bound that a fresh residual gave, and decides whether to go on.
   *
   * @param finished whether the round's own residual got as small as it was meant to, or could
   */
  void certify(double fresh, boolean finished) {
    sweeps++;
    // A tenth of the tolerance is left for the rounding in turning potentials into times.
    if (fresh <= 0.9 * tolerance) {
      stop = Stop.CONVERGED;
    } else if (sweeps >= maxSweeps) {
      stop = Stop.CAPPED;
    } else if (!(fresh < bound / 2)) {
      stop = finished ? Stop.OUT_OF_REACH : Stop.STALLED;
    }
    bound = fresh;
  }

  /** The outcome, given the relative error that reading the times out has added. */
  Outcome outcome(double readout) {
    // The last factor covers the rounding of the bound itself, and of sums of up to 2³¹ weights.
    double total = (bound + readout) / (1 - readout) * (1 + 1e-6);
    if (!(readout < 1 && total >= 0)) {
      total = Double.POSITIVE_INFINITY;
    }
    Stop failure = stop == null || stop == Stop.CONVERGED ? Stop.OUT_OF_REACH : stop;
    return new Outcome(total <= tolerance ? Stop.CONVERGED : failure, total, sweeps);
  }
}
