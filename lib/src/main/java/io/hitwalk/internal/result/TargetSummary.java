package io.hitwalk.internal.result;

import io.hitwalk.internal.convergence.Outcome;
import java.io.Serializable;

/** What is known of one target as a whole. */
public final class TargetSummary implements Serializable {

  public final double returnTime;

  /** The mean over all nodes, the target's own included. */
  public final double meanTime;

  public final long finiteSources;
  public final double meanFiniteTime;
  public final Outcome outcome;

  TargetSummary(
      double returnTime,
      double meanTime,
      long finiteSources,
      double meanFiniteTime,
      Outcome outcome) {
    this.returnTime = returnTime;
    this.meanTime = meanTime;
    this.finiteSources = finiteSources;
    this.meanFiniteTime = meanFiniteTime;
    this.outcome = outcome;
  }
}
