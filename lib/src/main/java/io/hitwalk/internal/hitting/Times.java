package io.hitwalk.internal.hitting;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One block's answers for one batch. Entry {@code node * width + column} is about the first visit
 * <em>after</em> the start, so at a target itself it is about the return.
 */
public final class Times implements Serializable {

  /** The mean time; infinite where the walk may never arrive. */
  public final double[] mean;

  /** The chance of arriving, or null if it is 1 where the mean is finite and 0 elsewhere. */
  public final double @Nullable [] probability;

  /** The time's standard deviation, if moments were asked for. */
  public final double @Nullable [] deviation;

  /** The mean time of the walks that arrive, NaN if none does, if moments were asked for. */
  public final double @Nullable [] conditional;

  /**
   * If asked for, at {@code state * width + column}, the mean number of further steps from a state:
   * 0 on the arcs into the target.
   */
  public final double @Nullable [] states;

  public Times(
      double[] mean,
      double @Nullable [] probability,
      double @Nullable [] deviation,
      double @Nullable [] conditional,
      double @Nullable [] states) {
    this.mean = mean;
    this.probability = probability;
    this.deviation = deviation;
    this.conditional = conditional;
    this.states = states;
  }
}
