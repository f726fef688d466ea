package io.hitwalk.internal.command;

import static io.hitwalk.internal.option.QueryOptions.TOLERANCE;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.TargetMeans;
import io.hitwalk.internal.hitting.network.inversion.NetworkInversion;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.job.SolverChoice;
import io.hitwalk.internal.layout.QueryResult;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.pipeline.Pipeline;
import io.hitwalk.internal.progress.TimeLeft;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.TargetSummary;
import io.hitwalk.internal.resume.RunCheckpoints;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress.Phase;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.table.ResultTable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The mean times to every node, for one walk after another. They come from a selected inverse where
 * there is one, and a sample of them is then checked against certified solves. The nodes that it
 * leaves without a bound, or else all nodes, are solved for.
 */
final class EveryNode {
  private static final String INVERSION = "selected inversion";
  private static final String SOLVES = "a solve for each node";

  /** No higher tolerance than this is suggested. */
  private static final double LOOSEST = 1e-3;

  /** The time for more solves than this is always forecast. */
  private static final int MANY = 256;

  /** A walk's means, and the π̂ that goes with them. */
  record Found(TargetMeans means, Shards<Equilibrium> equilibrium) {}

  private final Run run;
  private final Pipeline pipeline;
  private final InverseCheck check;

  /** What the summary says of all walks so far. */
  private final Set<String> methods = new LinkedHashSet<>();

  private final Set<String> reasons = new LinkedHashSet<>();
  private long solvedNodes;

  private double worstBound;

  EveryNode(Run run, Pipeline pipeline) {
    this.run = run;
    this.pipeline = pipeline;
    check = new InverseCheck(run);
  }

  /**
   * @param all a query for all nodes as targets, which keeps no times
   */
  Found means(MarkovChain chain, HittingQuery all) {
    Checks.require(
        all.targets.count() < Integer.MAX_VALUE / 2,
        "%s cannot take all of %,d nodes as targets. Use hit with --random-targets.",
        run.command,
        all.targets.count());
    pipeline.nameCheckpoints(all::addTo);
    SolverChoice.Choice choice = SolverChoice.choose(chain.walk(), run.query, run.graph.shape());
    String obstacle = obstacle(chain, choice, all);
    if (obstacle == null) {
      pipeline.report.announce(choice);
      try {
        TargetMeans means = invert(chain);
        methods.add(INVERSION);
        reasons.add("this walk is an electrical network, and a complete factor fits");
        return complete(means, chain, all);
      } catch (NetworkInversion.Unfit unfit) {
        obstacle = unfit.reason;
      }
    }
    methods.add(SOLVES);
    if (reasons.add(obstacle)) {
      run.tell("There is no selected inverse, since %s.", obstacle);
    }
    TargetMeans means = new TargetMeans((int) all.targets.count());
    boolean forecast = all.stationaryTimes || all.targets.count() > MANY;
    return summarised(means, solve(chain, forecast ? all.withForecast() : all, means));
  }

  private @Nullable String obstacle(
      MarkovChain chain, SolverChoice.Choice choice, HittingQuery all) {
    if (choice.method() != Method.NETWORK) {
      return SolverChoice.whyNotNetwork(chain.walk(), run.query, run.graph.shape());
    }
    if (!run.loaded.plan.replicated()) {
      return "that needs the replicated layout";
    }
    return !all.stationaryTimes && RunCheckpoints.mayBeOfVersion1(run.spark, run.query)
        ? "the checkpoints may hold the solves of an earlier release"
        : null;
  }

  private TargetMeans invert(MarkovChain chain) {
    Shards<Block> blocks = run.graph.blocks();
    double alpha = chain.walk().simpleShare().orElseThrow();
    double bytes = Runtime.getRuntime().maxMemory() / 2.0;
    NetworkInversion plan =
        run.progress.during(
            Phase.SOLVE,
            "ordering the network",
            () -> NetworkInversion.of(blocks.only(), alpha, bytes, blocks.team()));
    long began = System.nanoTime();
    DoubleConsumer progress =
        done -> run.progress.update(() -> describe(done, (System.nanoTime() - began) / 1e9));
    return run.progress.during(
        Phase.SOLVE, "inverting the network", () -> plan.run(blocks.team(), progress));
  }

  private static String describe(double done, double seconds) {
    return done < 0.01 || done > 0.99
        ? ""
        : String.format(
            Locale.ROOT,
            "%.0f%% done, %s left",
            100 * done,
            TimeLeft.about(seconds * (1 - done) / done));
  }

  /**
   * Checks a sample of the nodes that have a bound within the tolerance, and solves for the others.
   */
  Found complete(TargetMeans means, MarkovChain chain, HittingQuery all) {
    long[] unproved = means.unproved(run.query.get(TOLERANCE));
    long[] sample = check.sample(means);
    HittingQuery query = all.withStationaryTimes();
    QueryResult solved = null;
    if (sample.length > 0) {
      solved = pipeline.hittingTimes(chain, query.ofNodes(sample, HittingQuery.Role.SAMPLE));
      check.compare(means, sample, solved.summaries());
    }

    if (2 * unproved.length > means.bound.length) {
      methods.add(SOLVES);
      reasons.add("the selected inverse left most nodes without a bound within the tolerance");
    }
    if (solved == null || unproved.length > 0) {
      explain(means, unproved);
      HittingQuery rest = query.ofNodes(unproved, HittingQuery.Role.REST);
      solved = solve(chain, unproved.length > MANY ? rest.withForecast() : rest, means);
    }
    return summarised(means, solved);
  }

  /**
   * Takes each solve's values, unless it fell short and those that are there have the better bound.
   */
  private QueryResult solve(MarkovChain chain, HittingQuery query, TargetMeans means) {
    QueryResult solved = pipeline.hittingTimes(chain, query);
    List<TargetSummary> summaries = solved.summaries();
    ResultTable.requireSize("of means", query.targets.count(), summaries.size());
    solvedNodes += summaries.size();
    for (int i = 0; i < summaries.size(); i++) {
      TargetSummary own = summaries.get(i);
      int node = (int) query.targets.members(i)[0];
      double stationary =
          query.stationaryTimes ? Objects.requireNonNull(own.stationaryTime) : Double.NaN;
      if (!(means.bound[node] < own.outcome.bound)) {
        means.set(node, own.returnTime, own.meanTime, stationary, own.outcome.bound);
      }
    }
    return solved;
  }

  /** Says if a higher tolerance would spare many solves. */
  private void explain(TargetMeans means, long[] unproved) {
    DoubleSummaryStatistics loose =
        Arrays.stream(unproved)
            .mapToDouble(node -> means.bound[(int) node])
            .filter(bound -> bound <= LOOSEST)
            .summaryStatistics();
    if (loose.getCount() > MANY) {
      run.tell(
          "For %,d nodes the selected inverse proves less than the tolerance, so they are solved for. --tolerance 1e%d would spare that.",
          loose.getCount(), (int) Math.ceil(Math.log10(loose.getMax())));
    }
  }

  private Found summarised(TargetMeans means, QueryResult solved) {
    worstBound =
        Math.max(
            worstBound,
            Math.max(pipeline.report.startError(), Arrays.stream(means.bound).max().orElse(0)));
    run.findings.put("targets", means.bound.length);
    run.findings.put("error_bound", worstBound);
    run.findings.put("method", String.join("; ", methods));
    run.findings.put("method_reason", String.join("; ", reasons));
    run.findings.put("solved_nodes", solvedNodes);

    run.findings.put(
        "accuracy",
        "a proved bound for each node, from "
            + (methods.contains(INVERSION) ? "the inverse or from " : "")
            + "its own solve");
    check.summarise();

    return new Found(means, solved.equilibrium());
  }
}
