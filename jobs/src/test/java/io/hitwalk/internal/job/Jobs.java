package io.hitwalk.internal.job;

import io.hitwalk.internal.spark.Progress;
import io.hitwalk.testing.TestSpark;
import java.util.List;
import java.util.function.Function;

/** Runs commands through the pipeline, where a test can step in. */
final class Jobs {
  private Jobs() {}

  static Pipeline pipeline(GraphSpec graph) {
    return new Pipeline(
        TestSpark.session(), graph.checked(), new Progress.Listeners(line -> {}, line -> {}));
  }

  /** A command that passes for another, and does what the test says. */
  static Command inPlaceOf(Command real, Function<Run, List<ResultTable>> work) {
    return new Command(real.name(), List.of(real.options())) {
      @Override
      List<ResultTable> run(Run run) {
        return work.apply(run);
      }
    };
  }
}
