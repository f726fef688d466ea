package io.hitwalk.internal.pipeline;

import static io.hitwalk.internal.option.QueryOptions.HORIZON;
import static io.hitwalk.internal.option.QueryOptions.MOMENTS;
import static io.hitwalk.internal.option.QueryOptions.SOLVER;
import static io.hitwalk.internal.option.QueryOptions.TOLERANCE;

import io.hitwalk.Solver;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.job.SolverChoice;
import io.hitwalk.internal.layout.QueryResult;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.stationary.StationaryReport;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the user and the summary how a run's solves went, and stops at one that fell short. */
public final class SolveReport {
  /** A stall is put down to the steps if some are rarer than this. */
  private static final double SUSPECT_STEP = 1e-8;

  private final Run run;
  private final OptionValues options;
  private SolveTotals all = SolveTotals.sum(List.of());
  private @Nullable StationaryReport stationary;
  private final Set<String> solvers = new LinkedHashSet<>();

  SolveReport(Run run) {
    this.run = run;
    this.options = run.query;
  }

  /**
   * Stops at a π̂ that cannot be trusted, unless told to go on. Returns its part of the summary.
   */
  public Map<String, @Nullable Object> check(StationaryReport report) {
    stationary = report;
    if (report.problem() != null) {
      run.unconverged(
          "The stationary distribution did not converge in %d sweeps: %s. Try --first-step weights, which does without it for single targets, or a higher --max-sweeps."
              .formatted(report.sweeps(), report.problem()));
    }
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("method", report.method());
    facts.put("closed_classes", report.closedClasses());
    facts.put("sweeps", report.sweeps());
    facts.put("residual", report.residual());
    run.findings.put("stationary", facts);
    return facts;
  }

  public boolean isStationarySound() {
    return stationary == null || stationary.problem() == null;
  }

  /** The number of closed classes, or 0 if π̂ was not needed. */
  public long closedClasses() {
    return stationary == null ? 0 : stationary.closedClasses();
  }

  /** Stops at targets that did not converge, unless told to go on. */
  void check(SolveTotals totals, Method method, HittingQuery query, MarkovChain chain) {
    if (totals.failures() > 0) {
      run.unconverged(failure(totals, method, query, chain));
    }
    noteInfinities(totals, chain);
  }

  void announce(SolverChoice.Choice choice) {
    if (options.has(HORIZON) && options.get(SOLVER) == Solver.BICGSTAB) {
      run.progress.notice(
          "--solver bicgstab has no effect with --horizon, which takes one plain sweep for each step.");
    }
    if (!solvers.add(choice.solver())) {
      return;
    }
    GraphStatistics statistics = run.graph.statistics();
    run.tell.accept(
        String.format(
            Locale.ROOT,
            "%,d nodes and %,d edges; solver %s (%s); layout %s (%s)",
            statistics.nodes(),
            statistics.edges(run.graph.shape().directed),
            choice.solver(),
            choice.reason(),
            run.loaded.plan.layout(),
            run.loaded.plan.reason()));
  }

  void record(SolverChoice.Choice choice, String preconditioner, QueryResult solved) {
    all = SolveTotals.sum(List.of(all, solved.totals()));
    run.findings.put("solver", String.join(", ", solvers));
    run.findings.put("solver_reason", choice.reason());
    if (!preconditioner.isEmpty()) {
      run.findings.put("preconditioner", preconditioner);
    }
    run.findings.put("targets", solved.totals().targets());
    run.findings.put("batch_width", solved.width());
    run.findings.put("sweeps", all.mostSweeps());
    run.findings.put("sweeps_of_all_targets", all.allSweeps());
    run.findings.put("error_bound", all.worstBound());
  }

  private String failure(SolveTotals totals, Method method, HittingQuery query, MarkovChain chain) {
    List<Pair<String, Outcome>> failures = totals.firstFailures();
    String named =
        failures.stream()
            .map(
                f ->
                    String.format(
                        Locale.ROOT,
                        "'%s' (bound %.1e after %,d sweeps)",
                        f.first,
                        f.second.bound,
                        f.second.sweeps))
            .collect(Collectors.joining(", "));
    long untried = query.targets.count() - totals.targets();
    return String.format(
        Locale.ROOT,
        "The tolerance %s was not reached for %s %s%s%s. %s",
        options.get(TOLERANCE),
        totals.failures() == 1 ? "target" : "targets",
        named,
        totals.failures() > failures.size()
            ? " and " + (totals.failures() - failures.size()) + " more"
            : "",
        untried > 0 ? "; " + untried + " others were left unsolved" : "",
        failures.stream()
            .map(f -> remedy(f.second.stop, method, query.goal, chain))
            .distinct()
            .collect(Collectors.joining(" ")));
  }

  private static String remedy(Outcome.Stop stop, Method method, Goal goal, MarkovChain chain) {
    if (stop == Outcome.Stop.CAPPED) {
      return "The work was capped: raise --max-sweeps, or "
          + switch (method) {
            case JACOBI -> "use --solver auto.";
            case HORIZON -> "shorten --horizon.";
            case BICGSTAB, NETWORK -> "loosen --tolerance.";
          };
    }
    if (stop == Outcome.Stop.OUT_OF_REACH) {
      return "The times are too large to certify to that tolerance in doubles, where rounding alone costs about 2e-15 times the longest: loosen --tolerance, or use a --horizon that is short enough.";
    }
    double least = method.usesStates(goal) ? chain.matrix().leastProbability : 1;
    return "The solver stalled"
        + (least < SUSPECT_STEP
            ? String.format(
                Locale.ROOT,
                ", and with steps as rare as %.0e the times may be too large to certify in doubles",
                least)
            : "")
        + ": use --horizon, which always finishes, or loosen --tolerance.";
  }

  private void noteInfinities(SolveTotals totals, MarkovChain chain) {
    double pairs = (double) totals.targets() * chain.graph().statistics().nodes();
    if (totals.finitePairs() >= pairs / 2) {
      return;
    }
    long sinks = chain.graph().statistics().sinks();
    String why;
    if (run.spec.isObserved() && !chain.walk().takesEveryTurn()) {
      why =
          "some observed routes are never seen to lead on to the targets. --smoothing 1 lets every arc be taken";
    } else if (!chain.graph().shape().directed && chain.walk().takesEveryTurn()) {
      why =
          "most nodes are in other components than the targets. --largest-component keeps the largest alone";
    } else {
      why =
          "the walk can end "
              + (sinks > 0 ? "at one of " + sinks + " sinks, or " : "")
              + "in a part that it never leaves. --largest-component keeps the largest strongly connected part";
    }
    run.progress.notice(
        "%.1f%% of the times are infinite, because %s; %s the time of the walks that do arrive; --horizon gives finite times.",
        100 * (1 - totals.finitePairs() / pairs),
        why,
        options.get(MOMENTS) ? "conditional_time is" : "--moments adds");
  }
}
