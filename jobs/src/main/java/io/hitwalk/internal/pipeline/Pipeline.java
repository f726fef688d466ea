package io.hitwalk.internal.pipeline;

import static io.hitwalk.internal.option.GraphOptions.FIRST_STEP;
import static io.hitwalk.internal.option.QueryOptions.ALLOW_UNCONVERGED;
import static io.hitwalk.internal.option.QueryOptions.CHECKPOINT_DIR;
import static io.hitwalk.internal.option.QueryOptions.TOLERANCE;

import io.hitwalk.FirstStep;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.hitting.solvers.Solvers;
import io.hitwalk.internal.job.Assumptions;
import io.hitwalk.internal.job.GraphSketch;
import io.hitwalk.internal.job.GraphSpec;
import io.hitwalk.internal.job.Json;
import io.hitwalk.internal.job.LoadedGraph;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.job.SolverChoice;
import io.hitwalk.internal.layout.Attempt;
import io.hitwalk.internal.layout.BatchWriter;
import io.hitwalk.internal.layout.IterateSnapshots;
import io.hitwalk.internal.layout.Problem;
import io.hitwalk.internal.layout.QueryResult;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.progress.TimeLeft;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.ResultCollector;
import io.hitwalk.internal.resume.RunCheckpoints;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Progress.Phase;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.store.Checkpoints;
import io.hitwalk.internal.store.OutputFolder;
import io.hitwalk.internal.table.Output;
import io.hitwalk.internal.table.ResultTable;
import io.hitwalk.internal.table.TimeTables;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * One run of one command, step by step:
 *
 * <pre>
 *   read → build → π̂ → solve → lift → write
 * </pre>
 *
 * <p>{@link #load} reads and builds, once for each {@link OpenGraph}. A {@link Command} then makes
 * its tables from the steps that it needs, and {@link #execute} writes them.
 */
public final class Pipeline {
  public final SolveReport report;
  private final Run run;
  private final TimeLeft timeLeft = new TimeLeft(System::nanoTime);

  /** Where times may go as soon as they are solved; null if the caller will read them. */
  private final @Nullable OutputFolder onlyFolder;

  private @Nullable RunCheckpoints checkpoints;

  private Pipeline(Run run, @Nullable OutputFolder onlyFolder) {
    this.run = run;
    this.onlyFolder = onlyFolder;
    report = new SolveReport(run);
  }

  /**
   * Read → build: the edge blocks, in the layout that suits a command.
   *
   * @param scope owns the blocks
   */
  static LoadedGraph load(
      SparkSession spark,
      GraphSpec spec,
      Command command,
      OptionValues query,
      Progress.Listeners listeners,
      Scope scope) {
    Progress progress = new Progress(spark.sparkContext(), listeners);
    try (Input input =
        progress.during(Phase.READ, "reading " + spec.source.name(), () -> spec.read(spark))) {
      listeners.progress().accept(Assumptions.headline(spec, command.ownWalk(), input));
      input.notices().forEach(notice -> progress.notice("%s", notice));
      input.dropOuts().ifPresent(notice -> progress.notice("%s", notice));
      Assumptions.noteProbabilities(spec, command.ownWalk(), input, progress);
      return progress.during(
          Phase.BUILD,
          "building the edge blocks",
          () ->
              new LoadedGraph(
                  spark,
                  spec,
                  input,
                  SolverChoice.columnBytes(spec, command.usesSolver(), query, input),
                  RunCheckpoints.mayBeOfVersion1(spark, query),
                  progress,
                  scope));
    }
  }

  /**
   * Makes a command's tables, and writes them if there is a folder.
   *
   * @param onlyWritten true if the caller reads no table, but for its preview
   */
  static Output execute(
      Run run, Command command, @Nullable OutputFolder folder, boolean onlyWritten) {
    Pipeline pipeline = new Pipeline(run, onlyWritten ? folder : null);
    List<ResultTable> made =
        run.progress.labelled(command.name(), () -> command.tables(run, pipeline));
    List<ResultTable> tables = folder == null ? made : pipeline.write(made, folder);
    String summary = Json.of(run.summary(tables.stream().map(ResultTable::name).toList()));
    if (folder != null) {
      folder.commit(summary);
    }
    if (pipeline.checkpoints != null) {
      pipeline.checkpoints.remove();
    }
    return new Output(tables, summary, run.progress.notices(), run.scope);
  }

  /** The times of one walk. A run may ask for those of several. */
  public QueryResult hittingTimes(MarkovChain chain, HittingQuery query) {
    return solveAll(chain, query, null);
  }

  /**
   * The same, with tables of the times. If they are large and only written, that happens during the
   * solve, and the result then has no times.
   */
  public TimeTables.Solved hittingTimes(
      MarkovChain chain, HittingQuery query, List<BatchWriter.Table> tables) {
    try (TimeTables times = new TimeTables(run, query, tables, onlyFolder)) {
      return times.finish(solveAll(chain, query, times.writer));
    }
  }

  /** π̂ → solve → lift. */
  private QueryResult solveAll(
      MarkovChain chain, HittingQuery query, @Nullable BatchWriter writer) {
    SolverChoice.Choice choice = chooseSolver(chain, query);
    Attempt attempt =
        query.role == HittingQuery.Role.SAMPLE
            ? Attempt.ofSample(run.scope, run.progress)
            : attempt(chain, query, query::addTo);
    if (choice.method() == Method.NODES && !query.targets.avoids()) {
      // The solve needs the node form with or without π̂, which then shares it.
      run.progress.during(
          Phase.SOLVE,
          "setting up the node form",
          () -> attempt.retry(() -> chain.edgeChain().matrix.nodeForm()));
    }

    Shards<Equilibrium> firstStep = firstStep(chain, query.needsStationary(), attempt);

    // A rerun with more sweeps may find a better π̂, and must then solve the batches again.
    Attempt solving = report.isStationarySound() ? attempt : attempt.withoutSavingBatches();
    QueryResult result =
        run.progress.during(
            Phase.SOLVE,
            "solving (%s, %s)".formatted(choice.solver(), run.loaded.plan.layout()),
            () -> solve(chain, choice, query, firstStep, writer, solving));
    report.check(result.totals(), choice.method(), query);
    return result;
  }

  private SolverChoice.Choice chooseSolver(MarkovChain chain, HittingQuery query) {
    SolverChoice.Choice choice = SolverChoice.choose(chain.walk(), run.query, run.graph.shape());
    if (choice.method().usesStates(query.goal)) {
      choice = SolverChoice.confirm(choice, run.query, transitionMatrix(chain).hasTwoRates);
    }
    choice = choice.within(run.loaded.plan);
    report.announce(choice);
    return choice;
  }

  /** A chain's P̂, which is built when it is first asked for. */
  public TransitionMatrix transitionMatrix(MarkovChain chain) {
    return run.progress.during(Phase.BUILD, "building the step probabilities", chain::matrix);
  }

  /**
   * π̂: a chain's first steps, after solving for π̂ if they or the command need it.
   *
   * @param needsStationary true if the command itself reads π̂
   */
  public Shards<Equilibrium> firstStep(
      MarkovChain chain, boolean needsStationary, Attempt attempt) {
    boolean lifted =
        run.spec.options.get(FIRST_STEP) == FirstStep.EQUILIBRIUM && chain.teleport() == 0;
    boolean solves = lifted || needsStationary;
    SolveReport.Use use = needsStationary ? SolveReport.Use.AVERAGES : SolveReport.Use.FIRST_STEP;
    double tolerance = run.query.get(TOLERANCE);
    if (!chain.isNetwork()) {
      transitionMatrix(chain);
    }
    Supplier<MarkovChain.Start> compute =
        () ->
            stationary(
                control -> solves ? chain.start(lifted, tolerance, control) : chain.startByWeight(),
                use,
                attempt);
    boolean shared = solves && chain.equals(run.loaded.chain);
    MarkovChain.Start start = shared ? run.loaded.start(tolerance, compute) : compute.get();
    if (!shared) {
      run.scope.onClose(start.blocks()::free);
    }
    if (start.report() != null) {
      report
          .check(start.report(), use)
          .put("nodes_leaving_by_weights", lifted ? start.leavingByWeight() : null);
    }
    return start.blocks();
  }

  /** Runs a solve for π̂, with snapshots and progress. */
  public <R> R stationary(Function<SolverControl, R> solve, SolveReport.Use use, Attempt attempt) {
    boolean onExecutors = !run.loaded.plan.replicated() && !run.context.isLocal();
    try (IterateSnapshots iterates =
        new IterateSnapshots(attempt.checkpoints(), "stationary", onExecutors)) {
      SolverControl control =
          new SolverControl(
              run.loaded.plan.tight() ? Acceleration.KRYLOV : SolverChoice.forStationary(run.query),
              use.sweepCap(run.query),
              run.progress.monitor(""),
              iterates);
      return run.progress.during(
          Phase.STATIONARY,
          "finding the stationary distribution",
          () -> iterates.retry(() -> solve.apply(control), attempt));
    }
  }

  /** Solve: sets up a solver, and has the layout run {@link #solveBatch} for all targets. */
  private QueryResult solve(
      MarkovChain chain,
      SolverChoice.Choice choice,
      HittingQuery query,
      Shards<Equilibrium> firstStep,
      @Nullable BatchWriter writer,
      Attempt attempt) {
    Solvers solvers =
        chain.equals(run.loaded.chain) ? run.loaded.solvers : run.loaded.solversOf(chain);
    try (HittingSolver solver =
        attempt.retry(
            () ->
                solvers.create(
                    choice.method(),
                    firstStep,
                    query.goal,
                    query.targets.count(),
                    query.targets.avoided,
                    query.horizon))) {
      String preconditioner = attempt.retry(solver::preconditioner);
      Problem problem =
          new Problem(run.graph.blocks(), firstStep, report.startError(), solver, query);
      if (query.isForecast) {
        Forecast.tell(run, problem, Pipeline::solveBatch);
      }
      QueryResult result =
          run.loaded.layout.runBatches(
              problem, run.graph.statistics(), Pipeline::solveBatch, writer, attempt);
      report.record(choice, preconditioner, result);
      return result;
    }
  }

  /** Solve → lift for one batch, in a task or on the driver. It keeps what the tables need. */
  private static Shards<List<BatchResult>> solveBatch(
      Problem problem, long first, SolveRequest request) {
    try (Solution solution = problem.solver.solve(request)) {
      return ResultCollector.collect(
          problem.blocks, problem.firstStep, problem.query, first, solution, problem.startError);
    }
  }

  /** Write: the tables that were not written during the solve, and the sketch of a small graph. */
  private List<ResultTable> write(List<ResultTable> tables, OutputFolder folder) {
    return run.writing(
        () -> {
          List<ResultTable> written =
              tables.stream().map(table -> table.write(run, folder)).toList();
          GraphSketch.of(run).ifPresent(sketch -> folder.writeFile(OutputFolder.SKETCH, sketch));
          return written;
        });
  }

  /** Says how often {@link #hittingTimes} will be called, so that the time left covers all. */
  public void expectSolves(int count) {
    timeLeft.expectSolves(count);
  }

  /** Says what the command asks, which names its checkpoints. Only the first call counts. */
  public void nameCheckpoints(Consumer<Digest> request) {
    if (checkpoints == null && run.query.has(CHECKPOINT_DIR)) {
      checkpoints = new RunCheckpoints(run, run.query.get(CHECKPOINT_DIR), request);
    }
  }

  /**
   * The checkpoints and progress of the work on one chain.
   *
   * @param query null for a command that solves only for π̂
   * @param request adds what the command asks to the digest that names its checkpoints
   */
  public Attempt attempt(
      MarkovChain chain, @Nullable HittingQuery query, Consumer<Digest> request) {
    nameCheckpoints(request);
    Checkpoints store = checkpoints == null ? null : checkpoints.open(chain, query);
    return new Attempt(
        run.scope,
        run.progress,
        timeLeft,
        store,
        run.query.get(ALLOW_UNCONVERGED),
        /* savesBatches= */ true);
  }
}
