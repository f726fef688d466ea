package io.hitwalk.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.TestGraph;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void noLineStatesAFigureThatIsNotKnown() {
    List<String> lines = new ArrayList<>();
    Monitor monitor = (sweeps, residual) -> lines.add(Progress.describe(sweeps, residual));
    PartitionedNetworkSolver.of(TestGraph.bipartite(3, 4).graph(2).blocks(), 0)
        .solve(
            Solved.request(
                Solved.batch(new int[] {0}),
                new Goal(1e-6, 100, false, false),
                new SolverControl(true, 100, monitor, Snapshots.NONE)))
        .close();
    monitor.progress(7, Double.POSITIVE_INFINITY);
    assertThat(lines)
        .allMatch(line -> line.matches("sweep \\d+(, residual about [1-9]\\.\\de[-+]\\d+)?"))
        .anyMatch(line -> line.contains("residual"));
  }
}
