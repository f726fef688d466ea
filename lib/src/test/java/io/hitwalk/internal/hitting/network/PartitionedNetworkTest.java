package io.hitwalk.internal.hitting.network;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.hitting.network.local.LocalNetworkSolver;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.testing.Exact;
import io.hitwalk.testing.KeptSnapshots;
import io.hitwalk.testing.Scattered;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.TestGraph;
import io.hitwalk.testing.UnreliableShards;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PartitionedNetworkTest {
  private static double[] joined(Solution solution, Shards.Fn<Times, double[]> part) {
    return solution.times().collect(part).stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** Checks every column against the truth for each goal, and says how they ended. */
  private static Set<Stop> checkBounds(
      TestGraph graph, double alpha, int precision, Random random, Goal... goals) {
    Batch batch = Graphs.everyNodeAndSets(graph.n, random);
    Exact[] truth = new Exact[batch.width()];
    Arrays.setAll(truth, column -> new Exact(graph, alpha, precision, batch.members[column]));
    Shards<Block> blocks = graph.unreliableGraph(1 + random.nextInt(graph.n + 2)).blocks();
    int stored = UnreliableShards.storedBeside(blocks);
    PartitionedNetworkSolver network = Graphs.partitioned(blocks, alpha);
    Set<Stop> stops = EnumSet.noneOf(Stop.class);
    for (Goal goal : goals) {
      Solution solution = network.solve(Solved.request(batch, goal));
      double[] mean = joined(solution, times -> times.mean);
      double[] states = joined(solution, times -> times.states);
      for (int column = 0; column < batch.width(); column++) {
        Outcome outcome = solution.outcomes().get(column);
        String what = graph + " " + alpha + " in " + blocks.count() + ", column " + column;
        truth[column].check(mean, states, batch.width(), column, outcome.bound, what);
        assertThat(outcome.sweeps).as(what).isBetween(1L, Math.min(goal.maxSweeps, 400));
        assertThat(outcome.converged()).as(what).isEqualTo(outcome.bound <= goal.tolerance);
        stops.add(outcome.stop);
      }
      solution.close();
    }
    network.close();
    assertThat(UnreliableShards.storedBeside(blocks)).isEqualTo(stored);
    return stops;
  }

  private static Goal goal(double tolerance, long maxSweeps) {
    return new Goal(tolerance, maxSweeps, true, false);
  }

  @Test
  void trueErrorNeverExceedsTheBound() {
    Random random = new Random(1);
    for (int trial = 0; trial < 70; trial++) {
      boolean weighted = trial % 4 == 0;
      double alpha = weighted ? 1 : Graphs.ALPHAS[trial % Graphs.ALPHAS.length];
      TestGraph graph = TestGraph.random(random, false, weighted);
      assertThat(checkBounds(graph, alpha, 40, random, goal(1e-10, 1000)))
          .containsExactly(Stop.CONVERGED);
      assertThat(checkBounds(graph, alpha, 40, random, goal(0.05, 1 + random.nextInt(6))))
          .isSubsetOf(Stop.CONVERGED, Stop.CAPPED);
    }
  }

  @Test
  void chainsAcrossBlocksAreExact() {
    Random random = new Random(2);
    for (double alpha : Graphs.ALPHAS) {
      for (TestGraph graph :
          List.of(
              Graphs.subdivided(random),
              TestGraph.cycle(3 + random.nextInt(6)),
              TestGraph.path(5).add(0, 0).add(4, 4),
              TestGraph.of(8, 0, 1, 1, 2, 2, 0, 3, 4, 3, 3, 4, 4, 5, 6, 6, 6))) {
        assertThat(checkBounds(graph, alpha, 40, random, goal(1e-10, 1000)))
            .containsExactly(Stop.CONVERGED);
      }
    }
  }

  @Test
  void wildWeightsAreNeverWrong() {
    Random random = new Random(3);
    Set<Stop> stops = EnumSet.noneOf(Stop.class);
    for (int trial = 0; trial < 30; trial++) {
      TestGraph shape = TestGraph.random(random, false, false);
      TestGraph graph = Graphs.weighted(shape, trial % 2 == 0 ? -130 : 0, 15, random);
      stops.addAll(checkBounds(graph, 1, 200, random, goal(1e-6, 100_000)));
    }
    assertThat(stops).containsExactlyInAnyOrder(Stop.CONVERGED, Stop.OUT_OF_REACH);
  }

  @Test
  void agreesWithTheReplicatedLayoutOnALargerGraph() {
    TestGraph graph = Graphs.expander(3000, 2000, new Random(4));
    Batch batch = Graphs.singles(5, 1, 2999, 8, 13, 21, 34, 55);
    Goal goal = new Goal(1e-7, 200, false, false);
    Solution whole =
        LocalNetworkSolver.of(graph.block(), 0, 8, Team.SOLO).solve(Solved.request(batch, goal));
    Solution parts =
        Graphs.partitioned(graph.graph(7).blocks(), 0).solve(Solved.request(batch, goal));
    assertThat(parts.outcomes()).allMatch(Outcome::converged);
    double[] expected = joined(whole, times -> times.mean);
    double[] actual = joined(parts, times -> times.mean);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).isCloseTo(expected[i], withinPercentage(2e-5));
    }
  }

  @Test
  void eachBlockOfAMeshIsFactored() {
    TestGraph grid = Graphs.grid(120, 1);
    PartitionedNetworkSolver network = Graphs.partitioned(grid.graph(3).blocks(), 0);
    assertThat(network.preconditioner())
        .isEqualTo("sparse Cholesky in each block, and sparse Cholesky on their interface");
    int centre = 60 * 120 + 60;
    Solution solution = network.solve(Solved.request(Graphs.singles(centre), goal(1e-6, 12)));
    assertThat(solution.outcomes()).allMatch(Outcome::converged);
    assertThat(joined(solution, times -> times.mean)[centre])
        .isCloseTo(2.0 * grid.edges.size() / 4, withinPercentage(1e-4));
  }

  /** A factor that ignored the sets would take several times as many sweeps. */
  @Test
  void aLargeSetIsGroundedInAFactorOfItsOwn() {
    Random random = new Random(5);
    TestGraph graph = Graphs.grid(60, 1);
    // Chains that the sets cut, and a component that only one of them reaches.
    TestGraph chained = TestGraph.of(graph.n + 300);
    chained.edges.addAll(graph.edges);
    for (int node = graph.n; node < chained.n; node++) {
      chained.add(
          node,
          node % 10 > 0 ? node - 1 : node < graph.n + 280 ? random.nextInt(graph.n) : node + 9);
    }
    long[][] sets = {
      random.longs(400, 0, chained.n).toArray(), {17}, random.longs(300, 0, graph.n).toArray()
    };
    Batch batch =
        new Batch(
            Arrays.stream(sets)
                .map(set -> Arrays.stream(set).distinct().sorted().toArray())
                .toArray(long[][]::new));
    assertAgreesWithOneBlock(chained, chained.unreliableGraph(4), batch, 14);
  }

  private static void assertAgreesWithOneBlock(
      TestGraph graph, Graph parts, Batch batch, int sweeps) {
    Solved whole =
        Solved.of(
            LocalNetworkSolver.of(graph.block(), 0, 1, Team.SOLO)
                .solve(Solved.request(batch, goal(1e-7, 1000))));
    Solved solved =
        Solved.of(
            Graphs.partitioned(parts.blocks(), 0).solve(Solved.request(batch, goal(1e-7, sweeps))));
    assertThat(solved.outcomes()).allMatch(Outcome::converged);
    for (int column = 0; column < batch.width(); column++) {
      assertClose(whole.mean(column), solved.mean(column), 2e-7, 0, column);
      assertClose(
          whole.column(t -> t.states, column),
          solved.column(t -> t.states, column),
          2e-7,
          0,
          column);
    }
  }

  @Tag("slow")
  @Test
  void anExpanderWhoseInterfaceNoTaskCanTakeKeepsToItsDiagonal() {
    TestGraph graph = Graphs.expander(60_000, 1_000_000, new Random(6));
    Graph parts = graph.graph(3);
    assertThat(Graphs.partitioned(parts.blocks(), 0).preconditioner()).isEqualTo("diagonal");
    assertAgreesWithOneBlock(graph, parts, new Batch(new long[][] {{5}, {8, 13}, {59_999}}), 18);
  }

  /** With the diagonal, the ladders would take over a thousand sweeps. */
  @Tag("slow")
  @Test
  void ifSuchAGraphAlsoHasSlowPartsEachBlockIsFactoredAlone() {
    Random random = new Random(7);
    TestGraph graph = TestGraph.of(70_000);
    graph.edges.addAll(Graphs.expander(60_000, 1_050_000, random).edges);
    for (int node = 60_000; node < graph.n; node += 2) {
      int before = node % 200 == 0 || random.nextInt(200) == 0 ? random.nextInt(59_999) : node - 2;
      graph.add(node, node + 1).add(node, before).add(node + 1, before + 1);
    }
    Graph parts = Scattered.partitioned(Scattered.shuffled(graph, new Random(8)).graph(6));
    assertThat(Graphs.partitioned(parts.blocks(), 0).preconditioner())
        .isEqualTo("approximate Cholesky in each block");
    Solved solved =
        Solved.of(
            Graphs.partitioned(parts.blocks(), 0)
                .solve(Solved.request(Graphs.singles(5), goal(1e-7, 300))));
    assertThat(solved.outcomes()).allMatch(Outcome::converged);
    Block whole = Scattered.shuffled(graph, new Random(8)).block();
    assertClose(
        (double) whole.states() / whole.out.degree(5),
        Scattered.byNode(parts, solved.mean(0))[5],
        1e-7,
        0,
        "Kac's lemma");
  }

  @Test
  void aLargeVolumeIsFactoredApproximately() {
    TestGraph graph = Graphs.grid(28, 28);
    Graph parts = graph.graph(3);
    assertThat(Graphs.partitioned(parts.blocks(), 0).preconditioner())
        .contains("approximate Cholesky in each block");
    assertAgreesWithOneBlock(graph, parts, Graphs.singles(11_111), 70);
  }

  @Test
  void aSolveGoesOnFromItsSnapshotAndTrustsNothingInIt() {
    TestGraph graph = Graphs.grid(9, 1);
    Batch batch = Graphs.singles(0, 40);
    PartitionedNetworkSolver network = Graphs.partitioned(graph.unreliableGraph(3).blocks(), 0);
    KeptSnapshots snapshots = new KeptSnapshots();
    SolverControl control = new SolverControl(Acceleration.KRYLOV, 200, Monitor.NONE, snapshots);
    Solution first = network.solve(Solved.request(batch, goal(1e-6, 200), control));
    assertThat(first.outcomes()).allMatch(outcome -> outcome.sweeps > 4);
    Solution again = network.solve(Solved.request(batch, goal(1e-6, 200), control));
    assertThat(again.outcomes()).allMatch(outcome -> outcome.converged() && outcome.sweeps == 1);

    double[][] blocks = snapshots.saved.get("potentials");
    Arrays.fill(blocks[0], 1234);
    blocks[0][5] = Double.NaN;
    blocks[1] = new double[0];
    Solution mended = network.solve(Solved.request(batch, goal(1e-6, 200), control));
    assertThat(mended.outcomes()).allMatch(Outcome::converged);
    for (Solution solution : List.of(again, mended)) {
      for (int column = 0; column < 2; column++) {
        new Exact(graph, 0, 40, batch.members[column])
            .check(
                joined(solution, times -> times.mean),
                joined(solution, times -> times.states),
                2,
                column,
                solution.outcomes().get(column).bound,
                "resumed");
      }
    }
  }

  @Test
  void aCancelledSolveLeavesNothingStored() {
    Shards<Block> blocks = Graphs.grid(5, 1).unreliableGraph(3).blocks();
    PartitionedNetworkSolver network = Graphs.partitioned(blocks, 0);
    int stored = UnreliableShards.storedBeside(blocks);
    Monitor cancel =
        (sweeps, bound) -> {
          throw new IllegalStateException("cancelled");
        };
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                network.solve(
                    Solved.request(
                        Graphs.singles(0),
                        goal(1e-6, 100),
                        new SolverControl(Acceleration.KRYLOV, 100, cancel, Snapshots.NONE))));
    assertThat(UnreliableShards.storedBeside(blocks)).isEqualTo(stored);
  }
}
