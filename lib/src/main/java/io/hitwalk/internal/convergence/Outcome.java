package io.hitwalk.internal.convergence;

import java.io.Serializable;

/** How the solve for one target ended. */
public final class Outcome implements Serializable {

  /** Why a solve stopped. Checkpoints store the names. */
  public enum Stop {
    CONVERGED,
    /** The cap on sweeps was reached. */
    CAPPED,
    /** More sweeps no longer helped. */
    STALLED,
    /** Rounding alone puts the bound above the tolerance. */
    OUT_OF_REACH
  }

  public final Stop stop;

  /** A proved bound on the relative error, rounding included. Never NaN. */
  public final double bound;

  /** Products with the matrix, of whichever form. */
  public final long sweeps;

  public Outcome(Stop stop, double bound, long sweeps) {
    this.stop = stop;
    this.bound = bound;
    this.sweeps = sweeps;
  }

  public boolean converged() {
    return stop == Stop.CONVERGED;
  }
}
