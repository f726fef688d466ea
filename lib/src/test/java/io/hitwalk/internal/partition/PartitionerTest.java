package io.hitwalk.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.graph.VertexHalo;
import io.hitwalk.internal.graph.build.Relocation;
import io.hitwalk.internal.hitting.network.Graphs;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.testing.Scattered;
import io.hitwalk.testing.TestGraph;
import io.hitwalk.testing.UnreliableShards;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionerTest {
  private static final int SIDE = 80;

  private static TestGraph mesh() {
    return Scattered.shuffled(Graphs.grid(SIDE, 1), new Random(1));
  }

  private static GraphStatistics moved(Graph graph, Partitioner partitioner) {
    return Relocation.of(graph, partitioner.owners(graph)).statistics();
  }

  /** Squares would cut 2 · 80 · (√blocks − 1) edges. Small tasks make it coarsen where it lies. */
  @ParameterizedTest
  @CsvSource({"4, 1000000", "4, 2000", "9, 2000", "16, 1000000", "16, 3000"})
  void aMeshWithHashedIdsIsCutNearlyAsSquaresWouldCutIt(int blocks, int taskEdges) {
    GraphStatistics moved = moved(mesh().graph(blocks), new Partitioner(taskEdges));
    assertThat(moved.cutArcs() / 2.0).isLessThan(1.6 * 2 * SIDE * (Math.sqrt(blocks) - 1));
    assertThat((double) moved.maxBlockStates()).isLessThan(1.1 * moved.states() / blocks);
  }

  @Test
  void tasksThatRunLateAndTwiceGiveTheSameBlocksAndLeaveNothingStored() {
    TestGraph mesh = Scattered.shuffled(Graphs.grid(30, 1), new Random(2));
    Graph unreliable = mesh.unreliableGraph(3);
    int stored = UnreliableShards.storedBeside(unreliable.blocks());
    Shards<int[]> owners = new Partitioner(1000).owners(unreliable);
    assertThat(owners.collect(own -> own))
        .containsExactlyElementsOf(new Partitioner(1000).owners(mesh.graph(3)).collect(own -> own));
    owners.free();
    assertThat(UnreliableShards.storedBeside(unreliable.blocks())).isEqualTo(stored);
  }

  @Test
  void whatWouldNotRepayIsSkipped() {
    assertThat(new Partitioner().owners(Graphs.expander(12_000, 100_000, new Random(3)).graph(4)))
        .isNull();
    assertThat(new Partitioner().owners(TestGraph.path(5000).graph(4))).isNull();
    assertThat(new Partitioner().owners(TestGraph.complete(15).graph(4))).isNull();
    assertThat(new Partitioner().owners(Scattered.partitioned(mesh().graph(4)))).isNull();
  }

  @Test
  void nodesWithNoArcsDoNotCrowdTheOthersIntoOneBlock() {
    TestGraph graph = TestGraph.of(40_000);
    Scattered.shuffled(Graphs.grid(20, 1), new Random(4))
        .edges
        .forEach(edge -> graph.add(100 * edge.source(), 100 * edge.target()));
    Graph moved = Scattered.partitioned(graph.graph(4));
    assertThat(moved.isScattered()).isTrue();
    assertThat(moved.statistics().maxBlockStates()).isLessThan(moved.statistics().states() / 3);
    assertThat(moved.blocks().collect(Block::nodes)).allMatch(nodes -> nodes < 15_000);
  }

  @Test
  void separateComponentsAreDealtOutWhole() {
    TestGraph triangles = TestGraph.of(3000);
    for (int node = 0; node < triangles.n; node++) {
      triangles.add(node, node - node % 3 + (node + 1) % 3);
    }
    GraphStatistics moved =
        moved(Scattered.shuffled(triangles, new Random(5)).graph(7), new Partitioner(500));
    assertThat(moved.cutArcs()).isZero();
    assertThat((double) moved.maxBlockStates()).isLessThan(1.1 * moved.states() / 7);
  }

  @Test
  void coarserLevelsStayEvenOverTheBlocks() {
    Shards<VertexHalo> halos =
        Graphs.expander(40_000, 80_000, new Random(6)).graph(16).blocks().map(VertexHalo::new);
    Shards<CoarseGraph> level =
        halos.zip(VertexHalo.places(halos), (halo, places) -> CoarseGraph.of(halo.block, places));
    long arcs = level.sum(graph -> new long[] {graph.totalSize()})[0];
    for (int step = 0; step < 2; step++) {
      level = Coarsening.of(level, arcs / 16 / 64).coarse();
      List<Long> sizes = level.collect(CoarseGraph::totalSize);
      assertThat(sizes.stream().mapToLong(size -> size).sum()).isEqualTo(arcs);
      assertThat(sizes).allMatch(size -> size < 1.5 * arcs / 16);
    }
  }
}
