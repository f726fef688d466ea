package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.QueryOptions.ALLOW_UNCONVERGED;
import static io.hitwalk.internal.option.QueryOptions.ALL_TARGETS;
import static io.hitwalk.internal.option.QueryOptions.CHECKPOINT_DIR;
import static io.hitwalk.internal.option.QueryOptions.MAX_SWEEPS;
import static io.hitwalk.internal.option.QueryOptions.OUTPUT;
import static io.hitwalk.internal.option.QueryOptions.OUTPUT_FORMAT;
import static io.hitwalk.internal.option.QueryOptions.OVERWRITE;
import static io.hitwalk.internal.option.QueryOptions.RANDOM_TARGETS;
import static io.hitwalk.internal.option.QueryOptions.SEED;
import static io.hitwalk.internal.option.QueryOptions.TARGETS;
import static io.hitwalk.internal.option.QueryOptions.TARGETS_FILE;
import static io.hitwalk.internal.option.QueryOptions.TARGET_CHOICES;
import static io.hitwalk.internal.option.QueryOptions.TARGET_SETS;
import static io.hitwalk.internal.option.QueryOptions.TOLERANCE;

import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.option.Option;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.spark.Progress;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** One of the things that can be asked of a graph. */
public abstract class Command {
  static final List<Option<?>> ACCURACY =
      List.of(TOLERANCE, MAX_SWEEPS, ALLOW_UNCONVERGED, CHECKPOINT_DIR);
  static final List<Option<?>> TARGETING =
      List.of(ALL_TARGETS, TARGETS, TARGETS_FILE, RANDOM_TARGETS, SEED, TARGET_SETS);
  static final List<Option<?>> WRITING = List.of(OUTPUT, OUTPUT_FORMAT, OVERWRITE);

  private final String name;
  private final List<Option<?>> options;

  /**
   * @param options groups of the command's own options, in the summary's order
   */
  Command(String name, List<List<Option<?>>> options) {
    this.name = name;
    this.options = options.stream().flatMap(List::stream).toList();
  }

  /** Refuses bad and contradictory options. It needs no Spark. */
  public final void check(GraphSpec graph, OptionValues query) {
    Checks.require(
        query.count(TARGET_CHOICES) <= 1,
        "Give only one of --targets, --targets-file, --random-targets and --target-set.");
    checkOwn(graph, query.check(options));
  }

  void checkOwn(GraphSpec graph, OptionValues query) {}

  static void requireTargets(OptionValues query) {
    Checks.require(
        query.count(TARGET_CHOICES) > 0,
        "No targets were given. Use --targets a,b,c, --targets all, --targets-file, --random-targets or --target-set.");
  }

  /** Checks a query, and only then starts Spark and reads a graph that closes with the output. */
  public final Output runOnce(
      Supplier<SparkSession> spark,
      Progress.Listeners listeners,
      GraphSpec graph,
      OptionValues query) {
    check(graph, query);
    Pipeline pipeline = new Pipeline(spark.get(), graph, listeners);
    Output output = null;
    try {
      output = pipeline.run(this, query);
      output.alsoClose(pipeline::close);
      return output;
    } finally {
      if (output == null) {
        pipeline.close();
      }
    }
  }

  /** True if the command works through a solver, which may then spare it the edge states. */
  boolean usesSolver() {
    return false;
  }

  /** How to speak of the walks that the command takes in place of the graph's, if it does. */
  Optional<String> ownWalk() {
    return Optional.empty();
  }

  /** Computes the tables, and adds what it learns to the run's summary. */
  abstract List<ResultTable> run(Run run);

  public final String name() {
    return name;
  }

  public final List<Option<?>> options() {
    return options;
  }
}
