package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.GraphOptions.FIRST_STEP;
import static io.hitwalk.internal.option.QueryOptions.ALLOW_UNCONVERGED;
import static io.hitwalk.internal.option.QueryOptions.CHECKPOINT_DIR;
import static io.hitwalk.internal.option.QueryOptions.TOLERANCE;

import io.hitwalk.FirstStep;
import io.hitwalk.errors.NotConvergedException;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.layout.Attempt;
import io.hitwalk.internal.layout.IterateSnapshots;
import io.hitwalk.internal.layout.Model;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.option.QueryOptions;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Progress.Phase;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.stationary.StationaryReport;
import io.hitwalk.internal.store.Checkpoints;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One run of one command: what it works on, the steps that commands share, and its summary. */
final class Run {
  final SparkSession spark;
  final JavaSparkContext context;
  final GraphSpec spec;
  final LoadedGraph built;
  final MarkovChain chain;
  final Command command;
  final OptionValues query;
  final Scope scope;
  final Progress progress;

  /** Tells the user something that is not worth a notice in the summary. */
  final Consumer<String> tell;

  /** What the command adds to the summary. */
  final Map<String, @Nullable Object> findings = new LinkedHashMap<>();

  final Map<String, Object> graphFindings = new LinkedHashMap<>();

  private @Nullable StationaryReport stationary;
  private final Prepared prepared;
  private @Nullable Resuming resuming;

  Run(
      SparkSession spark,
      GraphSpec spec,
      Prepared prepared,
      Command command,
      OptionValues query,
      Scope scope,
      Progress.Listeners listeners) {
    this.spark = spark;
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.spec = spec;
    this.prepared = prepared;
    this.built = prepared.built;
    this.chain = prepared.chain;
    this.command = command;
    this.query = query;
    this.scope = scope;
    this.tell = listeners.progress();
    this.progress = new Progress(spark.sparkContext(), listeners);
    progress.include(prepared.progress);
    findings.put("solver", null);
    findings.put("sweeps", 0);
    findings.put("error_bound", null);
    findings.put("converged", true);
  }

  /** Builds a chain's step matrix, if that has not been done. */
  void buildSteps(MarkovChain someChain) {
    progress.during(Phase.BUILD, "building the step probabilities", someChain::dynamics);
  }

  /** The surroundings for answering a question. A run may ask the same one of several chains. */
  Attempt attempt(MarkovChain someChain, HittingQuery question) {
    return attempt(someChain, question, question::addTo);
  }

  /**
   * The surroundings for a command that solves only for π̂.
   *
   * @param request as in {@link JobDigest#of}
   */
  Attempt attempt(Consumer<Digest> request) {
    return attempt(chain, null, request);
  }

  private Attempt attempt(
      MarkovChain someChain, @Nullable HittingQuery question, Consumer<Digest> request) {
    if (resuming == null && query.has(CHECKPOINT_DIR)) {
      resuming = new Resuming(this, query.get(CHECKPOINT_DIR), JobDigest.of(this, request));
    }
    Checkpoints store = resuming == null ? null : resuming.open(someChain, question);
    return new Attempt(
        scope, progress, store, query.get(ALLOW_UNCONVERGED), /* savesBatches= */ true);
  }

  /**
   * A chain with its first steps, after solving for π̂ if they or the command need it.
   *
   * @param needsProbabilities true if the command itself reads π̂
   */
  Model model(MarkovChain someChain, boolean needsProbabilities, Attempt attempt) {
    boolean lifted = spec.options.get(FIRST_STEP) == FirstStep.EQUILIBRIUM;
    boolean shared = someChain.equals(chain) && (lifted || needsProbabilities);
    Function<SolverControl, MarkovChain.Start> solve =
        effort ->
            lifted || needsProbabilities
                ? someChain.start(lifted, query.get(TOLERANCE), effort)
                : someChain.startByWeight();
    if (!someChain.isNetwork()) {
      buildSteps(someChain);
    }
    MarkovChain.Start start =
        shared
            ? prepared.start(query.get(TOLERANCE), () -> stationary(solve, attempt, false))
            : stationary(solve, attempt, false);
    if (!shared) {
      scope.onClose(start.blocks()::free);
    }
    if (start.report() != null) {
      accept(start.report())
          .put("nodes_leaving_by_weights", lifted ? start.leavingByWeight() : null);
    }
    return new Model(someChain, start.blocks());
  }

  /** Runs a solve for π̂, with snapshots and progress. */
  <R> R stationary(Function<SolverControl, R> solve, Attempt attempt, boolean isTheResult) {
    boolean onExecutors = !built.plan.replicated() && !context.isLocal();
    try (IterateSnapshots iterates =
        new IterateSnapshots(attempt.checkpoints(), "stationary", onExecutors)) {
      SolverControl effort =
          new SolverControl(
              true,
              QueryOptions.stationarySweepCap(query, isTheResult),
              progress.monitor(""),
              iterates);
      return progress.during(
          Phase.STATIONARY,
          "finding the stationary distribution",
          () -> iterates.retry(() -> solve.apply(effort), attempt));
    }
  }

  /**
   * Stops at a π̂ that cannot be trusted, unless told to go on. Returns its part of the summary.
   */
  Map<String, @Nullable Object> accept(StationaryReport report) {
    stationary = report;
    if (report.problem() != null) {
      unconverged(
          "The stationary distribution did not converge in %d sweeps: %s. Try --first-step weights, which does without it for single targets, or a higher --max-sweeps."
              .formatted(report.sweeps(), report.problem()));
    }
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("method", report.method());
    facts.put("closed_classes", report.closedClasses());
    facts.put("sweeps", report.sweeps());
    facts.put("residual", report.residual());
    findings.put("stationary", facts);
    return facts;
  }

  /** Fails, or with --allow-unconverged warns and marks the run. */
  void unconverged(String message) {
    if (!query.get(ALLOW_UNCONVERGED)) {
      throw new NotConvergedException(message + " --allow-unconverged writes what there is.");
    }
    progress.notice("Warning: %s", message);
    findings.put("converged", false);
  }

  boolean isStationarySound() {
    return stationary == null || stationary.problem() == null;
  }

  /** The number of closed classes, or 0 if π̂ was not needed. */
  long closedClasses() {
    return stationary == null ? 0 : stationary.closedClasses();
  }

  void removeCheckpoints() {
    if (resuming != null) {
      resuming.remove();
    }
  }

  Map<String, @Nullable Object> summary(List<ResultTable> tables) {
    Map<String, @Nullable Object> options = spec.options.summary(GraphSpec.OPTIONS);
    options.putAll(query.summary(command.options()));
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("format_version", Version.FORMAT);
    summary.put("version", Version.program());
    summary.put("command", command.name());
    summary.put("options", options);
    summary.put("input", built.inputFacts);
    Map<String, Object> graph = built.facts();
    graph.putAll(graphFindings);
    summary.put("graph", graph);
    summary.put("walk", built.walk.describe());
    summary.put("layout", built.plan.layout());
    summary.put("layout_reason", built.plan.reason());
    summary.put("partitions", built.plan.partitions());
    summary.putAll(findings);
    summary.put("tables", tables.stream().map(ResultTable::name).toList());
    summary.put("notices", progress.notices());
    summary.put("seconds", progress.seconds());
    return summary;
  }
}
