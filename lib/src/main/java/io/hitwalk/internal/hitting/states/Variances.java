package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.ChainSolver;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.equation.WideVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds each state's time z and its variance v, with a proved bound on the standard deviations.
 *
 * <p>With the w of {@link StepCosts}, the variance is 2w − z², less z if every step counts 1.
 * Subtracting magnifies the relative errors of z and w by at most K, the largest 2w/v. So both are
 * solved K times finer than the tolerance, in wide vectors if need be. A variance of 0 has no such
 * K, and is proved by {@link FixedTimes} instead.
 */
final class Variances {
  /** The first aim is this far below the tolerance, which does unless some time is nearly fixed. */
  static final double FIRST_MARGIN = 200;

  /** A later aim leaves this much room below the tolerance over K. */
  private static final double MARGIN = 16;

  /** While rounding hides the least variance, the aim falls by this factor. */
  private static final double DEEPER = 1e-10;

  /** Wide vectors allow no less. */
  private static final double MIN_AIM = 1e-43;

  /** These leave the longest walks a share of a variance that is far below one rounding. */
  private static final double FURTHER_STRETCHES = 60;

  /** Covers the products of errors, and that K itself is computed. */
  private static final double SECOND_ORDER = 1.01;

  private enum Maximum implements Reduction.Key {
    CANCELLATION,
    LONGEST,
    /** One over the least variance. */
    PRECISION
  }

  private final Loop<Transitions> loop;
  private final TransitionMatrix matrix;
  private final StepCosts costs;

  /** What is proved of one column: the relative errors of z and of w. */
  private static final class Column {
    double time = Double.POSITIVE_INFINITY;
    double second = Double.POSITIVE_INFINITY;
    boolean ofStoredRates;
    Outcome last = new Outcome(Outcome.Stop.CONVERGED, 0, -1);

    /** A column that had no sweep left stands as it was. */
    void take(ChainSolver.Solved z, ChainSolver.Solved w) {
      time = z.outcome().sweeps > last.sweeps ? z.outcome().bound : time;
      boolean solved = w.outcome().sweeps > z.outcome().sweeps;
      // With costs, the right-hand side of w has up to twice the error of the times.
      second = solved ? w.outcome().bound + 2 * time * (1 + w.outcome().bound) : second;
      ofStoredRates |= z.ofStoredRates() || w.ofStoredRates();
      last = new Outcome((z.outcome().converged() ? w : z).outcome().stop, 0, w.outcome().sweeps);
    }
  }

  Variances(ChainSolver solver, StepCosts costs) {
    loop = solver.loop;
    matrix = solver.matrix;
    this.costs = costs;
  }

  /** Leaves z and v in the loop. The bounds hold for the times and the deviations from nodes. */
  List<Outcome> solve(double tolerance) {
    loop.then((t, work) -> work.zeroed(StateVector.SECOND));
    Column[] columns = new Column[loop.width()];
    Arrays.setAll(columns, c -> new Column());
    for (double aim = tolerance / FIRST_MARGIN; ; ) {
      List<ChainSolver.Solved> times = costs.refineTimes(aim);
      List<ChainSolver.Solved> seconds = costs.refineSeconds(aim);
      loop.then((t, work) -> subtract(work));
      FixedTimes.settle(loop, costs.unitExponent());
      Reduction extremes = loop.finish((t, work) -> measure(work));
      List<Outcome> outcomes = new ArrayList<>();
      double next = aim;
      for (int c = 0; c < columns.length; c++) {
        columns[c].take(times.get(c), seconds.get(c));
        double k = Math.max(1, extremes.maxima(Maximum.CANCELLATION)[c]);
        double error = SECOND_ORDER * k * (columns[c].second + 2 * columns[c].time);
        double rest =
            rounding(
                columns[c],
                k,
                costs.sensitivity(
                    c,
                    k,
                    extremes.maxima(Maximum.LONGEST)[c],
                    extremes.maxima(Maximum.PRECISION)[c]));
        outcomes.add(columns[c].last.bounded(Outcome.boundFrom(error) + rest, tolerance));
        if (!outcomes.get(c).converged() && columns[c].last.converged()) {
          next = Math.min(next, error < 0.5 ? tolerance / (MARGIN * k) : DEEPER * aim);
        }
      }
      if (next == aim || aim == MIN_AIM) {
        loop.then((t, work) -> work.clear(StateVector.SECOND, new WideVector(StateVector.SECOND)));
        return outcomes;
      }
      aim = Math.max(next, MIN_AIM);
    }
  }

  /**
   * What lifting and the stored rates add. The rates move z and w, which K magnifies. But T − z is
   * also a martingale up to the sum of z's residuals, which only the root of K magnifies.
   */
  private double rounding(Column column, double k, StepCosts.Sensitivity walks) {
    double lifting = Sweep.ROUNDING + 2 * WideSum.ROUNDOFF * Math.sqrt((double) matrix.states);
    if (!column.ofStoredRates) {
      return lifting;
    }
    double magnified =
        Math.min(
            4 * k * matrix.roundingOfRates(walks.stay()),
            2 * matrix.ratesInResidual(0) * walks.residuals()
                + 2 * matrix.roundingOfRates(Double.POSITIVE_INFINITY));
    return lifting + Math.min(magnified, ratesAlongWalks(walks.rarity(), walks.steps()));
  }

  /**
   * What the stored rates add where times are short, however nearly fixed. They change the
   * probability of a walk of m steps by at most m roundings. By Markov's inequality, at most 1/e of
   * the walks outlast each stretch of e times the longest mean. So after ln(K·stretch²) stretches,
   * and some more, those that are left have no part in a variance, which is at least 2/K in units
   * of the costliest step.
   */
  private double ratesAlongWalks(double k, double longest) {
    // The longest mean is known to within a third.
    double stretch = 5 * (longest + 1);
    double steps = stretch * (Math.log(k * stretch * stretch) + FURTHER_STRETCHES);
    double error = Math.expm1(matrix.ratesInResidual(steps));
    return error < 0.01 ? error : Double.POSITIVE_INFINITY;
  }

  private static void subtract(Workspace work) {
    WideVector.Entries time = new WideVector(StateVector.TIME).get(work);
    WideVector.Entries second = new WideVector(StateVector.SECOND).get(work);
    double[] variance = work.uninitialised(StateVector.VARIANCE);
    double linear = StepCosts.areIn(work) ? 0 : -1;
    work.forEachRange(
        (from, to, unused) -> {
          WideSum z = new WideSum();
          WideSum w = new WideSum();
          WideSum sum = new WideSum();
          for (int at = from * work.width; at < to * work.width; at++) {
            sum.clear().addProduct(2, second.get(at, w));
            sum.addProduct(linear, time.get(at, z));
            sum.addProduct(-1, z, z);
            variance[at] = work.marks[at] == Reachability.SURE ? Math.max(0, sum.value()) : 0;
          }
        });
  }

  /** Finds K and the longest time, and gives fixed times their variance of 0. */
  private static void measure(Workspace work) {
    double[] time = work.get(StateVector.TIME);
    double[] second = work.get(StateVector.SECOND);
    double[] variance = work.edit(StateVector.VARIANCE);
    double[] cancellation = work.reduction().maxima(Maximum.CANCELLATION);
    double[] longest = work.reduction().maxima(Maximum.LONGEST);
    double[] precision = work.reduction().maxima(Maximum.PRECISION);
    for (int at = 0; at < time.length; at++) {
      int column = at % work.width;
      longest[column] = Math.max(longest[column], time[at]);
      if (variance[at] == FixedTimes.FIXED) {
        variance[at] = 0;
      } else if (work.marks[at] == Reachability.SURE) {
        precision[column] = Math.max(precision[column], 1 / variance[at]);
        cancellation[column] =
            Math.max(
                cancellation[column],
                variance[at] > 0 ? 2 * second[at] / variance[at] : Double.POSITIVE_INFINITY);
      }
    }
  }
}
