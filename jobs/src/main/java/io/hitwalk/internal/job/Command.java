package io.hitwalk.internal.job;

import java.util.List;
import java.util.Optional;

/** One of the things that can be asked of a graph. */
public abstract class Command {
  static final List<String> ACCURACY =
      List.of("tolerance", "max-sweeps", "allow-unconverged", "checkpoint-dir");
  static final List<String> TARGETS =
      List.of("targets", "targets-file", "random-targets", "seed", "target-set");

  private final String name;
  private final List<String> options;

  /**
   * @param options groups of the query options that the command has, beside those of the output
   */
  Command(String name, List<List<String>> options) {
    this.name = name;
    this.options = options.stream().flatMap(List::stream).toList();
  }

  /** Refuses bad and contradictory options. It needs no Spark. */
  public final void check(GraphSpec graph, QuerySpec query) {
    query.check();
    checkOwn(graph, query);
  }

  void checkOwn(GraphSpec graph, QuerySpec query) {}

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

  final String name() {
    return name;
  }

  final List<String> options() {
    return options;
  }
}
