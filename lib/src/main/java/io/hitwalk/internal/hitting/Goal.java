package io.hitwalk.internal.hitting;

import java.io.Serializable;

/** What a solver is asked for, beside the targets. */
public final class Goal implements Serializable {

  /** The bound on the relative error to reach. */
  public final double tolerance;

  public final long maxSweeps;

  /** Whether {@link Times#states} is wanted. */
  public final boolean stateTimes;

  /** Whether {@link Times#deviation} and {@link Times#conditional} are wanted. */
  public final boolean moments;

  public Goal(double tolerance, long maxSweeps, boolean stateTimes, boolean moments) {
    this.tolerance = tolerance;
    this.maxSweeps = maxSweeps;
    this.stateTimes = stateTimes;
    this.moments = moments;
  }
}
