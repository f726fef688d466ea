package io.hitwalk.internal.chain;

import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.linalg.krylov.BiCgStab;
import io.hitwalk.internal.linalg.krylov.Iteration;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.linalg.krylov.Richardson;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the {@link Iteration} for each cycle of an {@link IterativeRefinement}. It affects only
 * the speed: no choice here can make a bound wrong.
 *
 * <ul>
 *   <li>BiCGStab starts with no preconditioner, and gets the {@link BlockLu} factors once it proves
 *       slow.
 *   <li>A small chain with rare steps gets the {@link DirectSolver} instead.
 *   <li>After two fruitless cycles Jacobi takes one, and the last try has no preconditioner again.
 * </ul>
 */
final class MethodSchedule {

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
  record Cycle(Iteration iteration, long patience) {}

  private final Loop<Transitions> loop;
  private final TransitionMatrix matrix;
  private final boolean accelerated;
  private Stage elimination = Stage.NEVER;
  private @Nullable Shards<SparseLu> factors;
  private boolean askedForFactors;
  private boolean lastWasRough;
  private long seed;

  MethodSchedule(Loop<Transitions> loop, TransitionMatrix matrix, boolean accelerated) {
    this.loop = loop;
    this.matrix = matrix;
    this.accelerated = accelerated;
  }

  /** Takes up an equation. What earlier ones showed about the factors still holds. */
  void begin(Equation equation) {
    boolean eliminates = accelerated && !equation.isBalance() && matrix.wantsElimination();
    elimination = eliminates ? Stage.AFTER_ONE_CYCLE : Stage.NEVER;
    lastWasRough = false;
    if (accelerated && matrix.wantsFactorsAtOnce()) {
      askForFactors();
    }
  }

  /** The next cycle, given the most that were fruitless in a row for any column. */
  Cycle next(Equation equation, StateOperator operator, int fruitless) {
    if (!accelerated) {
      return new Cycle(jacobi(equation, operator), ConvergenceTest.ENDLESS);
    }
    if (lastWasRough && fruitless > 0) {
      factors = null;
    }
    lastWasRough = factors != null && !matrix.isSparse();
    long patience = lastWasRough ? StateTuning.ROUGH_PATIENCE : matrix.patience();
    boolean due = elimination == Stage.NEXT;
    elimination = elimination == Stage.AFTER_ONE_CYCLE ? Stage.NEXT : Stage.NEVER;
    return new Cycle(
        due
            ? DirectSolver.iteration(loop, equation.marks())
            : iteration(equation, operator, fruitless),
        patience);
  }

  private Iteration iteration(Equation equation, StateOperator operator, int fruitless) {
    if (fruitless == 2) {
      return jacobi(equation, operator);
    }
    Shards<SparseLu> inUse = fruitless < StateTuning.MAX_FRUITLESS - 1 ? factors : null;
    if (inUse == null) {
      return new BiCgStab(loop, operator, Preconditioner.IDENTITY, ++seed);
    }
    if (equation.classes() != null) {
      NullSpace.remove(loop, equation.unknown(), equation.classes());
    }
    return new BiCgStab(loop, operator, operator.preconditioner(inUse), ++seed);
  }

  /** Jacobi's method, which for a balance is the damped power iteration. */
  private Iteration jacobi(Equation equation, StateOperator operator) {
    return new Richardson(loop, operator, equation.isBalance() ? StateTuning.POWER_DAMPING : 1);
  }

  /** True if a cycle that has taken some sweeps should end now, for the sake of a better method. */
  boolean interrupts(ConvergenceTest cycle, long sweeps) {
    if (elimination == Stage.NEXT) {
      return sweeps >= StateTuning.SWEEPS_BEFORE_ELIMINATION;
    }
    if (!accelerated
        || askedForFactors
        || sweeps < StateTuning.SWEEPS_BEFORE_FACTORS
        || !cycle.isFarFromDone()) {
      return false;
    }
    askForFactors();
    return factors != null;
  }

  private void askForFactors() {
    if (!askedForFactors) {
      askedForFactors = true;
      factors = matrix.factors();
    }
  }
}
