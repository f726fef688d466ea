package io.hitwalk.internal.job;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A small graph's nodes and edges, kept beside the tables so that the report can draw it. */
public final class GraphSketch {
  public static final String FILE = "_sketch.json";
  private static final int MAX_NODES = 300;
  private static final int MAX_EDGES = 3000;

  private GraphSketch() {}

  public static Optional<String> of(Graph graph) {
    boolean directed = graph.shape().directed;
    if (graph.statistics().nodes() > MAX_NODES || graph.statistics().edges(directed) > MAX_EDGES) {
      return Optional.empty();
    }
    List<Block> blocks = graph.blocks().collect(block -> block);
    List<Object> keys = new ArrayList<>();
    blocks.forEach(
        block -> IntStream.range(0, block.nodes()).forEach(node -> keys.add(block.id(node))));
    List<List<Integer>> edges = new ArrayList<>();
    for (Block block : blocks) {
      for (int node = 0; node < block.nodes(); node++) {
        for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
          if (directed || block.vertexOf(node) <= block.out.other[arc]) {
            edges.add(
                List.of(
                    (int) block.firstNode + node,
                    keys.indexOf(block.ids.get(block.out.other[arc]))));
          }
        }
      }
    }
    Map<String, Object> sketch = new LinkedHashMap<>();
    sketch.put("directed", directed);
    sketch.put("nodes", keys.stream().map(Object::toString).toList());
    sketch.put("edges", edges);
    return Optional.of(Json.of(sketch));
  }
}
