package io.hitwalk.internal.chain;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.linalg.krylov.Iteration;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves {@link Equation}s over edge states by iterative refinement, in any layout.
 *
 * <p>It alternates a certifying sweep, which gives the true residual and the proved bound, with a
 * cycle of an {@link Iteration} that seeks a correction. So whatever a cycle does, be it drift,
 * breakdown or divergence, the bound that is reported is that of the values that are returned. A
 * {@link MethodSchedule} chooses each cycle's iteration.
 */
public final class IterativeRefinement {

  private final Loop<Transitions> loop;
  private final TransitionMatrix matrix;
  private final SolverControl control;
  private final int width;
  private final long[] sweeps;
  private final MethodSchedule schedule;

  public IterativeRefinement(
      Loop<Transitions> loop, TransitionMatrix matrix, SolverControl control) {
    this.loop = loop;
    this.matrix = matrix;
    this.control = control;
    this.width = loop.width();
    this.sweeps = new long[width];
    this.schedule = new MethodSchedule(loop, matrix, control.accelerated());
  }

  /** Counts the sweeps that another solver took for the same columns, towards the same cap. */
  public void countEarlier(List<Outcome> outcomes) {
    Arrays.setAll(sweeps, column -> sweeps[column] + outcomes.get(column).sweeps);
  }

  /**
   * Improves the unknown's vector until each column's ρ is at most its aim, or cannot get there. A
   * column that has no sweep left is capped, with an infinite ρ.
   *
   * @param aim what to strive for
   * @param accept what counts as converged if the aim is out of reach; at least the aim
   */
  public List<Outcome> solve(Equation equation, double aim, double accept) {
    boolean[] spent = new boolean[width];
    for (int c = 0; c < width; c++) {
      spent[c] = sweeps[c] >= control.maxSweeps();
    }
    if (IntStream.range(0, width).allMatch(c -> spent[c])) {
      return IntStream.range(0, width).mapToObj(this::untried).toList();
    }
    resume(equation);
    StateOperator operator = new StateOperator(loop, equation);
    schedule.begin(equation);
    @Nullable Stop[] stops = new Stop[width];
    int[] fruitless = new int[width];
    double[] best = new double[width];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    double floor = equation.isRelative() && !equation.isBalance() ? 1 : 0;
    boolean[] reachedGoal = new boolean[width];
    for (int cycle = 0; ; cycle++, floor *= StateTuning.DESCENT) {
      ResidualBound residual = ResidualBound.measure(loop, operator, equation, floor);
      boolean[] open = new boolean[width];
      int mostFruitless = 0;
      for (int c = 0; c < width; c++) {
        if (stops[c] == null && !spent[c]) {
          sweeps[c]++;
          // While small entries are still coming into view, the bound says nothing of progress.
          boolean descending =
              equation.isRelative()
                  && reachedGoal[c]
                  && residual.bound()[c] > StateTuning.DESCENDING_BOUND;
          boolean improved =
              residual.bound()[c] < best[c] / 2
                  || (descending && cycle < StateTuning.MAX_DESCENT_CYCLES);
          fruitless[c] = improved ? 0 : fruitless[c] + 1;
          best[c] = Math.min(best[c], residual.bound()[c]);
          stops[c] = stopReason(equation, residual, c, aim, accept, fruitless[c]);
          open[c] = stops[c] == null;
          mostFruitless = Math.max(mostFruitless, open[c] ? fruitless[c] : 0);
        }
      }
      if (IntStream.range(0, width).noneMatch(c -> open[c])) {
        loop.then(
            (t, work) -> {
              work.clear(KrylovVector.values());
              work.clear(StateOperator.Vector.OUTFLOW);
            });
        return IntStream.range(0, width)
            .mapToObj(c -> spent[c] ? untried(c) : outcome(stops[c], residual, c, accept))
            .toList();
      }

      MethodSchedule.Cycle method = schedule.next(equation, operator, mostFruitless);
      ConvergenceTest next = new ConvergenceTest(residual, open, aim, accept, method.patience());
      if (run(next, method.iteration(), equation)) {
        Arrays.fill(fruitless, -1);
      }
      reachedGoal = next.reachedGoal();
    }
  }

  /** Takes a balance through some sweeps with next to no damping, so that entries can fall fast. */
  public void powerSweeps(Equation balance, int count) {
    StateOperator operator = new StateOperator(loop, balance);
    // One sweep is left for the residual.
    for (int sweep = 0; sweep < count && sweeps[0] + 1 < control.maxSweeps(); sweep++) {
      operator.send(balance.unknown());
      loop.finish(
          (t, work) -> {
            double[] x = work.edit(balance.unknown());
            double[] inflow = work.inbox();
            Arrays.setAll(x, state -> inflow[state] + 0x1p-20 * x[state]);
          });
      sweeps[0]++;
    }
  }

  private Outcome untried(int column) {
    return new Outcome(Stop.CAPPED, Double.POSITIVE_INFINITY, sweeps[column]);
  }

  private Outcome outcome(@Nullable Stop stop, ResidualBound residual, int column, double accept) {
    double bound = residual.bound()[column];
    Stop reason = stop == null || stop == Stop.CONVERGED ? Stop.STALLED : stop;
    return new Outcome(bound <= accept ? Stop.CONVERGED : reason, bound, sweeps[column]);
  }

  /** Why a column stops here, or null if it goes on. */
  private @Nullable Stop stopReason(
      Equation equation,
      ResidualBound residual,
      int column,
      double aim,
      double accept,
      int fruitless) {
    double bound = residual.bound()[column];
    double rounding = residual.rounding()[column];
    if (bound <= aim) {
      return Stop.CONVERGED;
    }
    // Where the scale is b, x ≤ (1 + ρ)z, so the true solution's rounding is at least this.
    boolean hopeless = equation.scale() == null && rounding / (1 + bound) > accept;
    if (hopeless
        || bound
            <= (fruitless > 0 ? StateTuning.NEAR_ROUNDING : StateTuning.AT_ROUNDING) * rounding) {
      return Stop.OUT_OF_REACH;
    }
    // A further cycle needs one step and a certifying sweep.
    if (sweeps[column] + (control.accelerated() ? 3 : 2) > control.maxSweeps()) {
      return Stop.CAPPED;
    }
    return fruitless
            >= (bound <= accept
                ? StateTuning.MAX_FRUITLESS_IF_ACCEPTABLE
                : StateTuning.MAX_FRUITLESS)
        ? Stop.STALLED
        : null;
  }

  /**
   * Runs one cycle and applies its correction. Returns true if it was cut short for the sake of a
   * better method, which does not count as fruitless.
   */
  private boolean run(ConvergenceTest cycle, Iteration iteration, Equation equation) {
    boolean switching = false;
    for (long done = 0; cycle.isRunning(); ) {
      double[] norms = iteration.step(cycle.running);
      done += iteration.productsPerStep();
      switching = schedule.interrupts(cycle, done);
      for (int c = 0; c < width; c++) {
        if (cycle.running[c]) {
          sweeps[c] += iteration.productsPerStep();
          boolean capped = sweeps[c] + iteration.productsPerStep() + 1 > control.maxSweeps();
          if (cycle.ends(c, norms[c], done, capped || switching)) {
            iteration.settle(c);
          }
        }
      }
      control.monitor().progress(Arrays.stream(sweeps).max().orElse(0), cycle.worstNorm());
      if (control.snapshots().isDue()) {
        save(equation, cycle.sound());
      }
    }
    iteration.flush();
    boolean[] sound = cycle.sound();
    loop.then((t, work) -> corrected(work, equation, sound, work.edit(equation.unknown())));
    return switching;
  }

  /** The unknown plus the sound columns' corrections, kept finite and not negative. */
  private static double[] corrected(
      Workspace work, Equation equation, boolean[] sound, double[] into) {
    double[] x = work.get(equation.unknown());
    double[] correction = work.get(KrylovVector.CORRECTION);
    for (int at = 0; at < x.length; ) {
      for (int column = 0; column < sound.length; column++, at++) {
        double sum = x[at] + correction[at];
        // A balance must stay positive: an entry that cancels is known only to be small.
        double least = equation.isBalance() ? 0x1p-52 * x[at] : 0;
        double kept = Math.max(equation.isBalance() ? Math.abs(sum) : sum, least);
        into[at] = sound[column] && Double.isFinite(sum) ? kept : x[at];
      }
    }
    return into;
  }

  private void save(Equation equation, boolean[] sound) {
    Shards<Pair<Integer, double[]>> iterate =
        loop.view(
            (t, work) ->
                new Pair<>(
                    t.block.index, corrected(work, equation, sound, new double[work.size()])));
    control.snapshots().save(equation.name(), iterate);
  }

  private void resume(Equation equation) {
    Shards<double[]> saved = control.snapshots().load(equation.name(), matrix.blocks());
    if (saved != null) {
      loop.then(
          saved,
          (t, work, iterate) -> {
            double[] x = work.edit(equation.unknown());
            for (int at = 0; at < x.length && iterate.length == x.length; at++) {
              x[at] = (work.marks[at] & equation.marks()) != 0 ? iterate[at] : x[at];
            }
          });
      loop.finish();
    }
  }
}
