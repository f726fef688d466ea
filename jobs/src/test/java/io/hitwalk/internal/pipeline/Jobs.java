package io.hitwalk.internal.pipeline;

import io.hitwalk.internal.job.GraphSpec;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.option.DataSource;
import io.hitwalk.internal.option.Option;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.table.ResultTable;
import io.hitwalk.testing.TestSpark;
import java.util.List;
import java.util.function.BiFunction;

/** Runs commands through the pipeline, where a test can step in. */
public final class Jobs {
  private Jobs() {}

  public static OpenGraph open(OptionValues graph) {
    return new OpenGraph(
        TestSpark.session(), new GraphSpec(graph), new Progress.Listeners(line -> {}, line -> {}));
  }

  /** The options of a graph that has only its input. */
  public static OptionValues input(Option<DataSource> input, Object name) {
    return OptionValues.NONE.with(input, DataSource.of(name.toString()));
  }

  public static List<ResultTable> tables(Command command, Run run, Pipeline pipeline) {
    return command.tables(run, pipeline);
  }

  /** A command that passes for another, and does what the test says. */
  public static Command inPlaceOf(Command real, BiFunction<Run, Pipeline, List<ResultTable>> work) {
    return new Command(real.name(), List.of(real.options())) {
      @Override
      protected List<ResultTable> tables(Run run, Pipeline pipeline) {
        return work.apply(run, pipeline);
      }
    };
  }
}
