package io.hitwalk.internal.graph;

import static io.hitwalk.testing.AttributedRows.COST;
import static io.hitwalk.testing.AttributedRows.TOLL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hitwalk.internal.graph.build.ChunkBuilder;
import io.hitwalk.internal.graph.build.PartitionedRows;
import io.hitwalk.internal.search.ComponentSizes;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.testing.AttributedRows;
import io.hitwalk.testing.UnreliableShards;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArcAttributeTest {
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void attributesFollowTheirArcsIntoBlocksAndSubgraphs(boolean directed, boolean weighted) {
    for (int blocks : new int[] {1, 2, 5, 16}) {
      for (long seed = 0; seed < 10; seed++) {
        AttributedRows rows = new AttributedRows(seed, directed, weighted);
        Shards<List<Chunk>> input = UnreliableShards.of(LocalShards.of(rows.parts, Team.SOLO));
        Graph graph = new PartitionedRows(input, blocks).assemble(rows.shape);
        rows.assertHeldBy(graph);
        rows.arcs.keySet().removeIf(arc -> arc.get(0) < AttributedRows.CORE);
        rows.assertHeldBy(ComponentSizes.keepLargest(graph, IdOrder.Plain.KEYS));
      }
    }
  }

  /** The block of one edge, whose rows have a weight and a cost in turn. */
  private static Block edge(GraphShape shape, double... weightsAndCosts) {
    ChunkBuilder builder = new ChunkBuilder(COST);
    for (int i = 0; i < weightsAndCosts.length; i += 2) {
      double[] cost = {weightsAndCosts[i + 1]};
      builder.edge(builder.node(1), builder.node(2), weightsAndCosts[i], cost);
    }
    return new PartitionedRows(LocalShards.of(List.of(List.of(builder.build())), Team.SOLO), 1)
        .assemble(shape)
        .blocks()
        .collect(block -> block)
        .get(0);
  }

  private static double mean(double... weightsAndCosts) {
    return edge(new GraphShape(true, true, false, COST), weightsAndCosts)
        .out
        .attributes
        .get(COST)[0];
  }

  @Test
  void theMeanIsAccurateAtAnyScale() {
    assertThat(mean(1, 10, 3, 2)).isEqualTo(4);
    assertThat(mean(0.3, 0.1)).isEqualTo(0.1);
    assertThat(mean(0.3, 0.1, 0.7, 0.1, 1.9, 0.1, 11, 0.1)).isEqualTo(0.1);
    assertThat(mean(1e300, 1e300, 1e300, 3e300)).isCloseTo(2e300, withinPercentage(1e-13));
    assertThat(mean(1e-300, 1e-300, 1e-300, 3e-300)).isCloseTo(2e-300, withinPercentage(1e-13));
    assertThat(mean(1e-30, 1e20, 1, 1)).isCloseTo(1 + 1e-10, withinPercentage(1e-13));
  }

  @Test
  void anAttributeCountsInTheDigestAndTheSizeOnlyIfTheShapeListsIt() {
    GraphShape plain = new GraphShape(false, true, false);
    GraphShape costed = new GraphShape(false, true, false, COST);
    assertThat(edge(plain, 2, 5).digest()).isEqualTo(edge(plain, 2, 6).digest());
    assertThat(List.of(edge(plain, 2, 5), edge(costed, 2, 5), edge(costed, 2, 6)))
        .map(Block::digest)
        .doesNotHaveDuplicates();
    assertThat(edge(costed, 2, 5).bytes() - edge(plain, 2, 5).bytes()).isEqualTo(2L * Double.BYTES);
  }

  @Test
  void aMissingAttributeIsAnError() {
    assertThatThrownBy(() -> edge(new GraphShape(false, false, false, TOLL), 1, 1))
        .hasMessage("The arcs carry no toll.");
    assertThatThrownBy(() -> new ChunkBuilder(COST).edge(0, 0, 1))
        .hasMessage("A row needs values for [cost].");
  }
}
