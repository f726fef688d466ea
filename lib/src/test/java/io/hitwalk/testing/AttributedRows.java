package io.hitwalk.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.ArcAttribute;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.graph.build.ChunkBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.assertj.core.data.Offset;

/**
 * Random edge rows with a cost and a toll, and the plain map of arcs that they must become. The
 * rows have repeats, loops and zero weights.
 */
public final class AttributedRows {
  public static final ArcAttribute COST = ArcAttribute.averaged("cost");
  public static final ArcAttribute TOLL = ArcAttribute.averaged("toll");

  /** The nodes from this number on are the largest component, and have no edge to the others. */
  public static final int CORE = 3;

  private static final int NODES = 11;
  private static final int CHUNKS = 3;
  private static final int ROWS_PER_CHUNK = 20;

  public final GraphShape shape;

  /** One chunk in each part. All weights of the first are 1. */
  public final List<List<Chunk>> parts = new ArrayList<>();

  /** For each source and target, the sums of weight, weight × cost and weight × toll. */
  public final Map<List<Long>, double[]> arcs = new HashMap<>();

  public AttributedRows(long seed, boolean directed, boolean weighted) {
    Random random = new Random(seed);
    // The shape lists the attributes in another order than the chunks do.
    shape = new GraphShape(directed, weighted, seed % 2 == 1, TOLL, COST);
    for (int part = 0; part < CHUNKS; part++) {
      ChunkBuilder builder = new ChunkBuilder(COST, TOLL);
      for (int node = CORE; part == 0 && node < NODES; node++) {
        add(builder, node, node + 1 < NODES ? node + 1 : CORE, 1, random);
      }
      for (int row = 0; row < ROWS_PER_CHUNK; row++) {
        int source = random.nextInt(NODES);
        int target = source < CORE ? random.nextInt(CORE) : random.nextInt(CORE, NODES);
        add(builder, source, target, part == 0 ? 1 : random.nextInt(5) * 0.3, random);
      }
      parts.add(new ArrayList<>(List.of(builder.build())));
    }
  }

  private void add(ChunkBuilder builder, long source, long target, double weight, Random random) {
    double[] values = {random.nextInt(4) * 0.7, random.nextDouble()};
    builder.edge(builder.node(source), builder.node(target), weight, values);
    if (weight == 0 || (shape.dropLoops && source == target)) {
      return;
    }
    double share = shape.weighted ? weight : 1;
    double[] sums = arcs.computeIfAbsent(List.of(source, target), arc -> new double[3]);
    sums[0] += share;
    sums[1] += share * values[0];
    sums[2] += share * values[1];
    if (!shape.directed) {
      arcs.put(List.of(target, source), sums);
    }
  }

  /** Checks that a graph has just the arcs of the map, and that an edge's two arcs are equal. */
  public void assertHeldBy(Graph graph) {
    Map<List<Object>, double[]> found = new HashMap<>();
    for (Block block : graph.blocks().collect(b -> b)) {
      double[] costs = block.out.attributes.get(COST);
      double[] tolls = block.out.attributes.get(TOLL);
      assertThat(costs).hasSize(block.out.arcs()).hasSameSizeAs(tolls);
      assertThat(block.out.weight).isSameAs(block.out.attributes.find(ArcAttribute.WEIGHT));
      for (int arc = 0; arc < block.out.arcs(); arc++) {
        Object source = block.id(Block.rangeOf(block.out.start, arc));
        double[] values = {block.out.weight(arc), costs[arc], tolls[arc]};
        assertThat(found.put(List.of(source, block.ids.get(block.out.other[arc])), values))
            .isNull();
      }
    }
    assertThat(found).hasSameSizeAs(arcs);
    arcs.forEach(
        (arc, sums) -> {
          double[] expected = {shape.weighted ? sums[0] : 1, sums[1] / sums[0], sums[2] / sums[0]};
          assertThat(found.get(arc)).as("%s", arc).containsExactly(expected, Offset.offset(1e-14));
          if (!shape.directed) {
            assertThat(found.get(arc)).isEqualTo(found.get(List.of(arc.get(1), arc.get(0))));
          }
        });
  }
}
