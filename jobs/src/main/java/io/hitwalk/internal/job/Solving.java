package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.QueryOptions.HORIZON;
import static io.hitwalk.internal.option.QueryOptions.MOMENTS;
import static io.hitwalk.internal.option.QueryOptions.SOLVER;
import static io.hitwalk.internal.option.QueryOptions.STATE_TIMES;
import static io.hitwalk.internal.option.QueryOptions.TOLERANCE;

import io.hitwalk.Solver;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.layout.Attempt;
import io.hitwalk.internal.layout.ExecutionLayout;
import io.hitwalk.internal.layout.Model;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.option.QueryOptions;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.Selection;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.result.Targets;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.spark.Progress.Phase;
import io.hitwalk.internal.stationary.MarkovChain;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The heart of every command that has hitting times: π̂ → solve → lift, and what came of it. */
final class Solving {
  /** The answers, with the model that they are for. */
  record Solved(Model model, ExecutionLayout.Answers answers) {}

  private final Run run;
  private final OptionValues query;
  private final List<SolveTotals> tallies = new ArrayList<>();
  private final Set<String> solvers = new LinkedHashSet<>();

  Solving(Run run) {
    this.run = run;
    this.query = run.query;
  }

  /**
   * Solves one walk for some targets. A run may do so for several walks.
   *
   * @param stateSources the keys of the nodes from which state times are kept, or null for all
   * @param access true to add up access times too, which needs all nodes as targets
   */
  Solved solve(
      MarkovChain chain,
      Targets targets,
      Selection selection,
      @Nullable List<Object> stateSources,
      boolean access) {
    SolverChoice.Choice choice = SolverChoice.choose(chain.walk(), query, chain.graph().shape());
    if (query.has(HORIZON) && query.get(SOLVER) == Solver.BICGSTAB) {
      run.progress.notice(
          "--solver bicgstab has no effect with --horizon, which takes one plain sweep for each step.");
    }
    HittingQuery question =
        new HittingQuery(
            chain.graph().census(),
            targets,
            selection,
            stateSources == null ? null : stateSources.toArray(),
            access,
            new Goal(
                query.get(TOLERANCE),
                QueryOptions.sweepCap(query),
                query.get(STATE_TIMES),
                query.get(MOMENTS)),
            choice.method(),
            query.has(HORIZON) ? query.get(HORIZON) : 0);
    if (solvers.add(choice.solver())) {
      announce(choice, chain);
    }
    if (question.usesStates()) {
      run.buildSteps(chain);
    }
    Attempt attempt = run.attempt(chain, question);
    Model model = run.model(chain, access || targets.areSets(), attempt);
    // A batch's bound takes π̂ as given, so it would hide a failure of π̂ from a rerun.
    Attempt solving = run.isStationarySound() ? attempt : attempt.withoutSavingBatches();
    ExecutionLayout.Answers answers =
        run.progress.during(
            Phase.SOLVE,
            "solving (%s, %s)".formatted(choice.solver(), run.built.plan.layout()),
            () -> run.built.layout.answer(model, question, solving));
    record(choice, answers);
    if (answers.tally().failures() > 0) {
      run.unconverged(failure(answers.tally(), question, chain));
    }
    noteInfinities(answers.tally(), chain);
    return new Solved(model, answers);
  }

  private void announce(SolverChoice.Choice choice, MarkovChain chain) {
    GraphStatistics census = chain.graph().census();
    run.tell.accept(
        String.format(
            Locale.ROOT,
            "%,d nodes and %,d edges; solver %s (%s); layout %s (%s)",
            census.nodes(),
            census.edges(chain.graph().shape().directed),
            choice.solver(),
            choice.reason(),
            run.built.plan.layout(),
            run.built.plan.reason()));
  }

  private void record(SolverChoice.Choice choice, ExecutionLayout.Answers answers) {
    tallies.add(answers.tally());
    SolveTotals all = SolveTotals.sum(tallies);
    run.findings.put("solver", String.join(", ", solvers));
    run.findings.put("solver_reason", choice.reason());
    if (!answers.preconditioner().isEmpty()) {
      run.findings.put("preconditioner", answers.preconditioner());
    }
    run.findings.put("targets", answers.tally().targets());
    run.findings.put("batch_width", answers.width());
    run.findings.put("sweeps", all.mostSweeps());
    run.findings.put("sweeps_of_all_targets", all.allSweeps());
    run.findings.put("error_bound", all.worstBound());
  }

  private String failure(SolveTotals tally, HittingQuery question, MarkovChain chain) {
    List<Pair<String, Outcome>> failures = tally.firstFailures();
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
    long untried = question.targets.count() - tally.targets();
    return String.format(
        Locale.ROOT,
        "The tolerance %s was not reached for %s %s%s%s. %s",
        query.get(TOLERANCE),
        tally.failures() == 1 ? "target" : "targets",
        named,
        tally.failures() > failures.size()
            ? " and " + (tally.failures() - failures.size()) + " more"
            : "",
        untried > 0 ? "; " + untried + " others were left unsolved" : "",
        failures.stream()
            .map(f -> remedy(f.second.stop, question, chain))
            .distinct()
            .collect(Collectors.joining(" ")));
  }

  private static String remedy(Outcome.Stop stop, HittingQuery question, MarkovChain chain) {
    if (stop == Outcome.Stop.CAPPED) {
      return "The work was capped: raise --max-sweeps, or "
          + switch (question.method) {
            case JACOBI -> "use --solver auto.";
            case HORIZON -> "shorten --horizon.";
            case BICGSTAB, NETWORK -> "loosen --tolerance.";
          };
    }
    if (stop == Outcome.Stop.OUT_OF_REACH) {
      return "The times are too large to certify to that tolerance in doubles, where rounding alone costs about 2e-15 times the longest: loosen --tolerance, or use a --horizon that is short enough.";
    }
    double least = question.usesStates() ? chain.dynamics().facts().leastProbability : 1;
    return "The solver stalled"
        + (least < 1e-8
            ? String.format(
                Locale.ROOT,
                ", and with steps as rare as %.0e the times may be too large to certify in doubles",
                least)
            : "")
        + ": use --horizon, which always finishes, or loosen --tolerance.";
  }

  private void noteInfinities(SolveTotals tally, MarkovChain chain) {
    double pairs = (double) tally.targets() * chain.graph().census().nodes();
    if (tally.finitePairs() >= pairs / 2) {
      return;
    }
    long sinks = chain.graph().census().sinks();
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
        100 * (1 - tally.finitePairs() / pairs),
        why,
        query.get(MOMENTS) ? "conditional_time is" : "--moments adds");
  }
}
