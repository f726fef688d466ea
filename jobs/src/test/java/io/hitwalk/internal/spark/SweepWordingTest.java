package io.hitwalk.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.TestGraph;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SweepWordingTest {
  private long seconds;
  private final SweepWording wording = new SweepWording(() -> seconds * 1_000_000_000);

  @Test
  void aResidualThatStaysIsPointedOut() {
    for (; seconds < 20; seconds++) {
      assertThat(wording.of(10 * seconds, 0.5)).doesNotContain("no progress");
      // Another solve goes on beside it.
      assertThat(wording.of(10 * seconds, Math.pow(0.1, seconds))).doesNotContain("no progress");
    }
    assertThat(wording.of(200, 0.5))
        .isEqualTo("sweep 200, residual about 5.0e-01; no progress for 20 s");
    assertThat(wording.of(210, 0.2)).doesNotContain("no progress");
  }

  @Test
  void batchesThatStartFromOneResidualAreNotStuck() {
    for (; seconds < 100; seconds++) {
      assertThat(wording.of(1 + 30 * (seconds % 4), 1)).doesNotContain("no progress");
    }
  }

  @Test
  void noLineStatesAFigureThatIsNotKnown() {
    List<String> lines = new ArrayList<>();
    Monitor monitor = (sweeps, residual) -> lines.add(wording.of(sweeps, residual));
    Shards<Block> blocks = TestGraph.bipartite(3, 4).graph(2).blocks();
    PartitionedNetworkSolver.of(blocks, Components.of(blocks), 0)
        .solve(
            Solved.request(
                Solved.batch(new int[] {0}),
                new Goal(1e-6, 100, false, false),
                new SolverControl(Acceleration.KRYLOV, 100, monitor, Snapshots.NONE)))
        .close();
    monitor.progress(7, Double.POSITIVE_INFINITY);
    assertThat(lines)
        .allMatch(line -> line.matches("sweep \\d+(, residual about [1-9]\\.\\de[-+]\\d+)?"))
        .anyMatch(line -> line.contains("residual"));
  }
}
