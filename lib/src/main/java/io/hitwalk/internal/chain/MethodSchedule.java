package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the {@link Iteration} for each of a {@link IterativeRefinement}'s cycles. It affects only
 * the speed: no choice here can make a bound wrong.
 *
 * <ul>
 *   <li>BiCGStab starts bare, and gets the {@link SparseLu}s once it proves slow.
 *   <li>A small chain with rare steps gets {@link Direct} elimination instead.
 *   <li>After two fruitless cycles Jacobi takes a turn, and the last turn is bare again.
 * </ul>
 */
final class MethodSchedule {
  /** After this many cycles in a row that fail to halve the bound, nothing is left to try. */
  static final int TURNS = 5;

  /** By this many sweeps an expander, which needs no factor and would fill one in, is half done. */
  private static final int BEFORE_FACTORS = 60;

  /** How long a factor that only approximates the walk at hubs may go without progress. */
  private static final int ROUGH_PATIENCE = 120;

  private static final int BEFORE_ELIMINATION = 100;

  /** How far the current equation has come towards elimination. */
  private enum Stage {
    AFTER_ONE_CYCLE,
    NEXT,
    NEVER
  }

  /**
   * One cycle's method.
   *
   * @param patience how many sweeps without progress it sits out
   */
  record Turn(Iteration iteration, long patience) {}

  private final Loop<Transitions> loop;
  private final TransitionMatrix dynamics;
  private final boolean accelerated;
  private Stage elimination = Stage.NEVER;
  private @Nullable Shards<SparseLu> factors;
  private boolean askedForFactors;
  private boolean lastWasRough;
  private long seed;

  MethodSchedule(Loop<Transitions> loop, TransitionMatrix dynamics, boolean accelerated) {
    this.loop = loop;
    this.dynamics = dynamics;
    this.accelerated = accelerated;
  }

  /** Takes up an equation. What earlier ones showed about the factors still holds. */
  void begin(Equation equation) {
    boolean eliminates = accelerated && !equation.transposed && dynamics.wantsElimination();
    elimination = eliminates ? Stage.AFTER_ONE_CYCLE : Stage.NEVER;
    lastWasRough = false;
    if (accelerated && dynamics.wantsFactorsAtOnce()) {
      askForFactors();
    }
  }

  /** The next cycle, given how many in a row were fruitless for the unluckiest column. */
  Turn next(Equation equation, StateOperator operator, int fruitless) {
    if (!accelerated) {
      return new Turn(new Richardson(loop, operator, equation), ConvergenceTest.ENDLESS);
    }
    if (lastWasRough && fruitless > 0) {
      factors = null;
    }
    lastWasRough = factors != null && !dynamics.isSparse();
    long patience = lastWasRough ? ROUGH_PATIENCE : dynamics.patience();
    boolean due = elimination == Stage.NEXT;
    elimination = elimination == Stage.AFTER_ONE_CYCLE ? Stage.NEXT : Stage.NEVER;
    return new Turn(
        due ? new Direct(loop, equation) : iteration(equation, operator, fruitless), patience);
  }

  private Iteration iteration(Equation equation, StateOperator operator, int fruitless) {
    if (fruitless == 2) {
      return new Richardson(loop, operator, equation);
    }
    Shards<SparseLu> inUse = fruitless < TURNS - 1 ? factors : null;
    if (inUse != null) {
      if (equation.transposed) {
        NullSpace.remove(loop, equation);
      }
      operator.attach(inUse);
    }
    return new BiCgStab(loop, operator, inUse != null, ++seed);
  }

  /** True if a cycle that has taken some sweeps should end now, for the sake of a better method. */
  boolean interrupts(ConvergenceTest cycle, long sweeps) {
    if (elimination == Stage.NEXT) {
      return sweeps >= BEFORE_ELIMINATION;
    }
    if (!accelerated || askedForFactors || sweeps < BEFORE_FACTORS || !cycle.isFarFromDone()) {
      return false;
    }
    askForFactors();
    return factors != null;
  }

  private void askForFactors() {
    if (!askedForFactors) {
      askedForFactors = true;
      factors = dynamics.factors();
    }
  }
}
