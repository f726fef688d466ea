package io.hitwalk.internal.hitting.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.network.local.LocalNetworkSolver;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.testing.Exact;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.StartedChain;
import io.hitwalk.testing.TestGraph;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** One component whose regions have weights up to 1e600 apart, against 700-digit arithmetic. */
class FarRegionsTest {
  /** Triangles in a row, each far lighter than the one before, whose light edge joins them. */
  private static TestGraph terraces(Random random) {
    int regions = 2 + random.nextInt(3);
    TestGraph graph = new TestGraph(2 * regions + 1, false, true);
    double power = random.nextDouble(300, 307);
    for (int first = 0; first + 2 < graph.n; first += 2) {
      for (int side = 0; side < 3; side++) {
        graph.add(
            first + side, first + (side + 1) % 3, random.nextDouble(1, 4) * Math.pow(10, power));
      }
      power -= random.nextDouble(100, 200);
    }
    return graph;
  }

  @Test
  void everySolverKeepsItsBound() {
    Random random = new Random(1);
    Goal goal = new Goal(1e-9, 2000, true, false);
    for (int trial = 0; trial < 8; trial++) {
      TestGraph graph = terraces(random);
      Batch batch = new Batch(new long[][] {{0}, {1, graph.n - 1}, {graph.n - 2}});
      List<Solved> answers =
          List.of(
              Solved.of(
                  LocalNetworkSolver.of(graph.block(), 1, 1, Team.SOLO)
                      .solve(Solved.request(batch, goal))),
              StartedChain.of(new MarkovChain(graph.graph(2), Downweighted.SIMPLE), true)
                  .solve(batch, goal, Solved.control(true), null),
              Solved.of(
                  Graphs.partitioned(graph.graph(2).blocks(), 1)
                      .solve(Solved.request(batch, goal))));
      for (int column = 0; column < batch.width(); column++) {
        Exact truth = new Exact(graph, 1, 700, batch.members[column]);
        for (Solved solved : answers) {
          Outcome outcome = solved.outcomes().get(column);
          String what = graph + ", column " + column + ", solver " + answers.indexOf(solved);
          truth.check(
              solved.mean(column),
              solved.column(times -> times.states, column),
              1,
              0,
              outcome.bound,
              what);
          // The network solver by itself has one double, and may give up in the partitioned layout.
          if (answers.indexOf(solved) == 0) {
            assertThat(outcome.converged()).as(what).isEqualTo(truth.longest() < 1e6);
          } else if (answers.indexOf(solved) == 1 && truth.longest() < 1e24) {
            assertThat(outcome.converged()).as(what).isTrue();
          }
        }
      }
    }
  }
}
