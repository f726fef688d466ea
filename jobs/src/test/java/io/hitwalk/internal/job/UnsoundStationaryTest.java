package io.hitwalk.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hitwalk.internal.stationary.StationaryReport;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnsoundStationaryTest {
  @TempDir Path checkpoints;

  @ParameterizedTest
  @CsvSource({"replicated, false", "replicated, true", "partitioned, false", "partitioned, true"})
  void aStrictRerunTakesBatchesOnlyIfTheirFirstStepWasSound(String layout, boolean sound) {
    GraphSpec graph = new GraphSpec(GraphSpec.Kind.EXAMPLE, "cycle:5");
    graph.layout = layout;
    // With no solve of its own for π̂, the run goes by the report that it is given below.
    graph.firstStep = "weights";
    QuerySpec query = new QuerySpec();
    query.targets = List.of("1");
    query.horizon = 3L;
    query.checkpointDir = checkpoints.toString();
    query.allowUnconverged = true;
    Command hit = new HitCommand();
    Command killed =
        Jobs.inPlaceOf(
            hit,
            run -> {
              run.accept(new StationaryReport("given", 1, 1, 1, sound ? null : "it stalled"));
              hit.run(run);
              throw new IllegalStateException("killed");
            });
    try (Pipeline pipeline = Jobs.pipeline(graph)) {
      assertThatThrownBy(() -> pipeline.run(killed, query)).hasMessage("killed");
      query.allowUnconverged = false;
      try (Output output = pipeline.run(hit, query)) {
        assertThat(output.notices().toString().contains("1 finished batches")).isEqualTo(sound);
      }
    }
  }
}
