package io.hitwalk.internal.pipeline;

import static io.hitwalk.internal.option.QueryOptions.OUTPUT;
import static io.hitwalk.internal.option.QueryOptions.OVERWRITE;

import io.hitwalk.internal.job.GraphSpec;
import io.hitwalk.internal.job.LoadedGraph;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.resume.RunCheckpoints;
import io.hitwalk.internal.spark.JobFailures;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.store.OutputFolder;
import io.hitwalk.internal.table.Output;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A graph that is read and built once, and then runs the {@link Pipeline} for any number of
 * commands, one at a time. It owns their results, and starts again from the input after a loss.
 */
public final class OpenGraph implements AutoCloseable {
  private final SparkSession spark;
  private final GraphSpec spec;
  private final Progress.Listeners listeners;

  /** Owns the blocks and all that is derived from them. */
  private final Scope graphScope = new Scope();

  /** Owns the results that are still open. */
  private final Scope results = new Scope();

  private @Nullable LoadedGraph loaded;
  private boolean closed;

  public OpenGraph(SparkSession spark, GraphSpec spec, Progress.Listeners listeners) {
    this.spark = spark;
    this.spec = spec;
    this.listeners = listeners;
  }

  /** Reads and builds the graph now, for the needs of a command with its defaults. */
  public synchronized void prepare(Command command) {
    explained(() -> JobFailures.retry(() -> loaded(command, OptionValues.NONE), this::discard));
  }

  /**
   * Runs a command that has been {@link Command#check checked}, and writes its output if it has
   * one.
   */
  public Output run(Command command, OptionValues query) {
    return run(command, query, false);
  }

  /**
   * @param onlyWritten true if the caller reads no table, so that none need be kept
   */
  synchronized Output run(Command command, OptionValues query, boolean onlyWritten) {
    if (closed) {
      throw new IllegalStateException("This graph has been closed.");
    }
    return explained(
        () -> JobFailures.retry(() -> attempt(command, query, onlyWritten), this::recover));
  }

  private Output attempt(Command command, OptionValues query, boolean onlyWritten) {
    Scope scope = new Scope();
    Runnable cleanup = scope::close;
    results.onClose(cleanup);
    scope.onClose(() -> results.forget(cleanup));
    Output output = null;
    try (OutputFolder folder = claim(query)) {
      LoadedGraph graph = loaded(command, query);
      if (!graph.isAsVersion1() && RunCheckpoints.mayBeOfVersion1(spark, query)) {
        graph = Pipeline.load(spark, spec, command, query, listeners, scope);
      }
      Run run =
          new Run(spark, spec, graph, command.name(), command.options(), query, scope, listeners);
      output = Pipeline.execute(run, command, folder, onlyWritten);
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

  /** The graph, whose layout is chosen for the needs of the first command. */
  private LoadedGraph loaded(Command command, OptionValues query) {
    try {
      loaded =
          loaded != null
              ? loaded
              : Pipeline.load(spark, spec, command, query, listeners, graphScope);
      return loaded;
    } finally {
      if (loaded == null) {
        graphScope.close();
      }
    }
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
    loaded = null;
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
