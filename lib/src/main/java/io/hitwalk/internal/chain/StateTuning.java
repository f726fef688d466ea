package io.hitwalk.internal.chain;

/**
 * The thresholds of solves over edge states. They decide how fast a solve is and when it gives up.
 * None of them can make a bound wrong.
 */
final class StateTuning {
  // Refinement.

  /** After this many cycles in a row that fail to halve the bound, no method is left to try. */
  static final int MAX_FRUITLESS = 5;

  /** A bound that is already acceptable is worth only this many fruitless cycles. */
  static final int MAX_FRUITLESS_IF_ACCEPTABLE = 2;

  /** A bound within this factor of its own rounding cannot fall further. */
  static final double AT_ROUNDING = 1.1;

  /** The same after a fruitless cycle, when noise in the residual is the likely cause. */
  static final double NEAR_ROUNDING = 3;

  /** A relative solve attends to entries that are this much smaller in each cycle. */
  static final double DESCENT = 1e-8;

  /** While its bound is above this, small entries are still coming into view. */
  static final double DESCENDING_BOUND = 1e-3;

  /** Twice the cycles that the descent needs to cross the range of doubles. */
  static final int MAX_DESCENT_CYCLES = 80;

  // One cycle.

  /** A cycle aims at this share of what rounding leaves of the aim, since its recurrence drifts. */
  static final double CYCLE_MARGIN = 0.8;

  /** Nothing is gained by a residual below this share of its rounding. */
  static final double BELOW_ROUNDING = 0.02;

  /** A cycle reduces the residual at least this much, to repay its certifying sweep. */
  static final double SHALLOWEST_CYCLE = 0.1;

  /** A cycle's recurrence is not trusted over more than this reduction of the residual. */
  static final double DEEPEST_CYCLE = 1e-11;

  /** A norm counts as progress if it is below this share of the best so far. */
  static final double PROGRESS = 0.9;

  /** A correction that leaves the residual this much larger is thrown away. */
  static final double DIVERGED = 1e6;

  /** BiCGStab recovers from high peaks, but not from a residual that has grown this much. */
  static final double EXPLODED = 1e8 * DIVERGED;

  /** The power iteration's damping, which removes the periods of a chain. */
  static final double POWER_DAMPING = 0.5;

  // Preconditioning.

  /** By this many sweeps an expander, which needs no factor and would fill one in, is half done. */
  static final int SWEEPS_BEFORE_FACTORS = 60;

  /** Up to this many states, a round on Spark costs more than a factor that saves it. */
  static final int STATES_FACTORED_AT_ONCE = 200_000;

  /** A block with more states than this is not factored: the attempt alone would cost too much. */
  static final int MAX_FACTOR_STATES = 4_000_000;

  /** The most heap that making a factor takes for each state. It may take a third of all. */
  static final long FACTOR_SET_UP_BYTES = 900;

  /** Fill below this share of its row is dropped, which on roads leaves a dozen entries a state. */
  static final double DROP_TOLERANCE = 1e-3;

  /**
   * A factor leaks this much over the number of states. Times are about states over degree, so that
   * changes little.
   */
  static final double LEAK = 0.05;

  /** The multiplications for each state that a factor with approximated hubs may take. */
  static final long ROUGH_FACTOR_WORK = 800;

  /** How many sweeps such a factor may go without progress. */
  static final int ROUGH_PATIENCE = 120;

  // Exact elimination.

  /** A step below this probability can all but cut off a part of the chain. */
  static final double RARE_STEP = 1e-6;

  /** So many states can be brought to one task, and eliminated again for each target. */
  static final int MAX_DIRECT_STATES = 50_000;

  /** The sweeps in which iteration may finish first, as it does on most chains with rare steps. */
  static final int SWEEPS_BEFORE_ELIMINATION = 100;

  private StateTuning() {}

  /** True if so many steps among so many states are few enough to write down one by one. */
  static boolean isSparse(long steps, long states) {
    return steps <= 8 * states + 1_000_000;
  }

  /**
   * The multiplications that a factor of such steps may take: linear, but ample for small chains.
   */
  static long maxFactorWork(int states) {
    return 3000L * states + 300_000_000;
  }

  /** True if a node has far more steps than arcs, so that an extra vertex makes it sparser. */
  static boolean isHub(long in, long out) {
    return in * out > 3 * (in + out);
  }

  /**
   * The sweeps without progress that a cycle sits out. A small chain cannot need many, and where
   * there are rare steps a plateau more likely means times too long for doubles.
   */
  static long patience(long states, boolean rareSteps, boolean sparse) {
    return 40 + 2 * Math.min(states, !rareSteps ? 2000 : sparse ? 100 : 300);
  }

  /** The same once the residual is well within what is acceptable, after so many sweeps. */
  static long patienceIfAcceptable(long sweeps) {
    return 20 + sweeps / 8;
  }
}
