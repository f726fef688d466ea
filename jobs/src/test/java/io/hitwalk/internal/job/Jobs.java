package io.hitwalk.internal.job;

import io.hitwalk.internal.option.DataSource;
import io.hitwalk.internal.option.Option;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.testing.TestSpark;
import java.util.List;
import java.util.function.Function;

/** Runs commands through the pipeline, where a test can step in. */
final class Jobs {
  private Jobs() {}

  static Pipeline pipeline(OptionValues graph) {
    return new Pipeline(
        TestSpark.session(), new GraphSpec(graph), new Progress.Listeners(line -> {}, line -> {}));
  }

  /** The options of a graph that has only its input. */
  static OptionValues input(Option<DataSource> input, Object name) {
    return OptionValues.NONE.with(input, DataSource.of(name.toString()));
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
