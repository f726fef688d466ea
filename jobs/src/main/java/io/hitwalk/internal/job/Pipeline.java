package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.GraphOptions.LAYOUT;
import static io.hitwalk.internal.option.GraphOptions.PARTITIONS;
import static io.hitwalk.internal.option.QueryOptions.OUTPUT;
import static io.hitwalk.internal.option.QueryOptions.OUTPUT_FORMAT;
import static io.hitwalk.internal.option.QueryOptions.OVERWRITE;

import io.hitwalk.OutputFormat;
import io.hitwalk.internal.layout.Cluster;
import io.hitwalk.internal.layout.ExecutionLayout;
import io.hitwalk.internal.layout.MemoryModel;
import io.hitwalk.internal.layout.PartitionedLayout;
import io.hitwalk.internal.layout.ReplicatedLayout;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.spark.JobFailures;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Progress.Phase;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.store.OutputFolder;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline: read → build the edge blocks → a {@link Command}, which for hitting times is π̂ →
 * solve → lift → write. A graph is read and built once and then serves any number of commands, one
 * at a time.
 */
public final class Pipeline implements AutoCloseable {
  private final SparkSession spark;
  private final GraphSpec spec;
  private final Progress.Listeners listeners;

  /** Owns the blocks and all that is derived from them. */
  private final Scope graphScope = new Scope();

  /** Owns the results that are still open. */
  private final Scope results = new Scope();

  private @Nullable Prepared prepared;
  private boolean closed;

  public Pipeline(SparkSession spark, GraphSpec spec, Progress.Listeners listeners) {
    this.spark = spark;
    this.spec = spec;
    this.listeners = listeners;
  }

  /** Reads and builds the graph now, rather than for the first command. */
  public synchronized void prepare() {
    explained(
        () ->
            JobFailures.retry(() -> prepared(new HitCommand(), OptionValues.NONE), this::discard));
  }

  /**
   * Runs a command that has been {@link Command#check checked}, and writes its output if it has
   * one.
   */
  public synchronized Output run(Command command, OptionValues query) {
    if (closed) {
      throw new IllegalStateException("This graph has been closed.");
    }
    return explained(() -> JobFailures.retry(() -> attempt(command, query), this::recover));
  }

  private Output attempt(Command command, OptionValues query) {
    Scope scope = new Scope();
    Runnable cleanup = scope::close;
    results.onClose(cleanup);
    scope.onClose(() -> results.forget(cleanup));
    Output output = null;
    try (OutputFolder folder = claim(query)) {
      Run run = new Run(spark, spec, prepared(command, query), command, query, scope, listeners);
      List<ResultTable> tables = run.progress.labelled(command.name(), () -> command.run(run));
      if (folder != null) {
        run.progress.during(
            Phase.WRITE, "writing " + query.get(OUTPUT), () -> write(folder, tables, run));
      }
      String summary = Json.of(run.summary(tables));
      if (folder != null) {
        folder.commit(summary);
      }
      run.removeCheckpoints();
      output = new Output(tables, summary, run.progress.notices(), scope);
      return output;
    } finally {
      if (output == null) {
        scope.close();
      }
    }
  }

  private @Nullable OutputFolder claim(OptionValues query) {
    if (!query.has(OUTPUT)) {
      return null;
    }
    return OutputFolder.claim(
        spark.sessionState().newHadoopConf(),
        query.get(OUTPUT),
        query.get(OVERWRITE),
        spec.inputs(query));
  }

  private static OutputFolder write(OutputFolder folder, List<ResultTable> tables, Run run) {
    for (ResultTable table : tables) {
      table.write(folder, run.query.get(OUTPUT_FORMAT) == OutputFormat.CSV);
    }
    GraphSketch.of(run.built.graph())
        .ifPresent(sketch -> folder.writeFile(GraphSketch.FILE, sketch));
    return folder;
  }

  /** The graph, whose layout is chosen for the needs of the first command. */
  private Prepared prepared(Command command, OptionValues query) {
    if (prepared == null) {
      Progress progress = new Progress(spark.sparkContext(), listeners);
      try (Input input =
          progress.during(Phase.READ, "reading " + spec.source.name(), () -> spec.read(spark))) {
        listeners.progress().accept(Assumptions.headline(spec, command, input));
        input.notices().forEach(notice -> progress.notice("%s", notice));
        Assumptions.noteProbabilities(spec, command, input, progress);
        LoadedGraph built =
            progress.during(
                Phase.BUILD,
                "building the edge blocks",
                () ->
                    build(input, SolverChoice.columnBytes(spec, command, query, input), progress));
        prepared = new Prepared(built, new MarkovChain(built.graph(), built.walk), progress);
      } finally {
        if (prepared == null) {
          graphScope.close();
        }
      }
    }
    return prepared;
  }

  private LoadedGraph build(Input input, long columnBytes, Progress progress) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    MemoryModel sizing = new MemoryModel(Cluster.of(context));
    MemoryModel.Plan plan =
        sizing.plan(
            MemoryModel.Size.of(input),
            spec.options.get(LAYOUT),
            spec.options.has(PARTITIONS) ? spec.options.get(PARTITIONS) : 0,
            columnBytes);
    if (plan.replicated() && spec.options.has(PARTITIONS)) {
      progress.notice(
          "--partitions has no effect, since the layout is replicated. Add --layout partitioned to use it.");
    }
    if (sizing.spills(plan)) {
      progress.notice(
          "One target needs about %s on each executor, which is more than it has. Vectors will spill to disk, which is slow; more executors or memory would help.",
          MemoryModel.bytes(plan.heapBytes()));
    }
    ExecutionLayout layout =
        plan.replicated()
            ? new ReplicatedLayout(context, sizing.cluster())
            : new PartitionedLayout(context, sizing.cluster(), plan.partitions(), graphScope);
    return new LoadedGraph(spec, input, layout, plan, progress);
  }

  /** After a loss that smaller steps could not make good, starts again from the input. */
  private void recover() {
    listeners
        .notices()
        .accept("Executors were lost with every copy of some blocks. Building the graph again.");
    discard();
  }

  private void discard() {
    results.close();
    graphScope.close();
    prepared = null;
  }

  /** Lets hitwalk's own exceptions out of Spark's wrappers, and names a full disk. */
  private static <R> R explained(Supplier<R> work) {
    try {
      return work.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      RuntimeException clear =
          JobFailures.ownCause(e).or(() -> OutputFolder.diskFull(e)).orElse(null);
      if (clear != null) {
        throw clear;
      }
      throw e;
    }
  }

  /** Frees the graph and every result of it. */
  @Override
  public synchronized void close() {
    closed = true;
    discard();
  }
}
