package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.GraphOptions.DEAD_ENDS;
import static io.hitwalk.internal.option.GraphOptions.LARGEST_COMPONENT;
import static io.hitwalk.internal.option.GraphOptions.SELF_LOOPS;
import static io.hitwalk.internal.option.GraphOptions.SMOOTHING;

import io.hitwalk.DeadEnds;
import io.hitwalk.SelfLoops;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.graph.Ids;
import io.hitwalk.internal.layout.ExecutionLayout;
import io.hitwalk.internal.layout.MemoryModel;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.search.ComponentSizes;
import io.hitwalk.internal.search.Pruning;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.walk.Observed;
import io.hitwalk.internal.walk.WalkModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Rows made into a graph and a walk, with a count of everything that changed on the way. */
final class LoadedGraph {
  final ExecutionLayout layout;
  final MemoryModel.Plan plan;
  final IdType idType;
  final Map<String, Object> inputFacts;
  final WalkModel walk;
  private Graph graph;

  /** The ids as they stood before each option that removed nodes, newest first. */
  final List<Pair<String, Shards<Ids>>> removals = new ArrayList<>();

  private final Map<String, Object> changes = new LinkedHashMap<>();

  LoadedGraph(
      GraphSpec spec,
      Input input,
      ExecutionLayout layout,
      MemoryModel.Plan plan,
      Progress progress) {
    this.layout = layout;
    this.plan = plan;
    idType = input.idType();
    inputFacts = input.facts();
    GraphShape shape =
        new GraphShape(
            input.directed(), input.weighted(), spec.options.get(SELF_LOOPS) == SelfLoops.DROP);
    Shards<List<Chunk>> chunks = layout.rowsOf(input);
    long[] unused = chunks.sum(some -> countUnused(some, shape));
    Graph.Rows rows = new Graph.Rows(chunks, plan.partitions());
    graph = rows.assemble(shape);
    walk = walk(spec, rows);
    GraphStatistics read = graph.census();
    Checks.require(
        read.badWeights() == null,
        "%s Rescale the weights, or use --unweighted.",
        String.valueOf(read.badWeights()));
    Checks.require(
        read.states() > 0,
        "%s has no edges: %,d rows have weight zero and %,d are dropped loops. Check the input and --weight-column.",
        spec.source.name(),
        unused[0],
        unused[1]);
    changes.put("zero_weight_rows", unused[0]);
    changes.put("dropped_self_loop_rows", unused[1]);
    changes.put(
        "repeated_rows", input.edgeRows() - unused[0] - unused[1] - read.edges(shape.directed));
    if (unused[0] > 0) {
      progress.notice("%,d rows have weight zero, and so are no edges.", unused[0]);
    }
    if (idType.equals(IdType.TEXT)) {
      Assumptions.noteLookAlikes(graph, progress);
    }
    if (spec.options.get(LARGEST_COMPONENT)) {
      reduce(
          "--largest-component",
          "outside_largest_component",
          whole -> ComponentSizes.keepLargest(whole, idType.order()),
          progress);
    }
    if (spec.options.get(DEAD_ENDS) == DeadEnds.PRUNE) {
      reduce("--dead-ends prune", "pruned", Pruning::of, progress);
    }
    Checks.require(
        spec.options.get(DEAD_ENDS) != DeadEnds.FAIL || graph.census().deadEnds() == 0,
        "The graph has %,d dead ends, such as %s, where the only way on is back. Use --dead-ends backtrack or --dead-ends prune.",
        graph.census().deadEnds(),
        String.valueOf(graph.census().firstDeadEnd()));
  }

  /** Rows of weight zero, and loops that are dropped. */
  private static long[] countUnused(List<Chunk> chunks, GraphShape shape) {
    long[] counts = new long[2];
    for (Chunk chunk : chunks) {
      for (int row = 0; row < chunk.edgeRows(); row++) {
        if (chunk.weight(row) == 0) {
          counts[0]++;
        } else if (shape.dropLoops && chunk.edges[2 * row] == chunk.edges[2 * row + 1]) {
          counts[1]++;
        }
      }
    }
    return counts;
  }

  private WalkModel walk(GraphSpec spec, Graph.Rows rows) {
    if (spec.isObserved()) {
      return new Observed(rows.chunks(), spec.options.get(SMOOTHING));
    }
    return spec.walk(idType);
  }

  private void reduce(
      String option, String key, UnaryOperator<Graph> reduction, Progress progress) {
    Graph before = graph;
    graph = reduction.apply(before);
    removals.add(0, new Pair<>(option, before.blocks().map((Block block) -> block.ids).seal()));
    before.free();
    boolean directed = graph.shape().directed;
    long nodes = before.census().nodes() - graph.census().nodes();
    long edges = before.census().edges(directed) - graph.census().edges(directed);
    Checks.require(
        graph.census().states() > 0,
        "%s leaves no edges, since the graph has no cycle. Leave the option out.",
        option);
    changes.put("nodes_" + key, nodes);
    changes.put("edges_" + key, edges);
    if (nodes + edges > 0) {
      progress.notice("%s removed %,d nodes and %,d edges.", option, nodes, edges);
    }
  }

  Graph graph() {
    return graph;
  }

  /** The summary's account of the graph. */
  Map<String, Object> facts() {
    GraphStatistics census = graph.census();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("nodes", census.nodes());
    facts.put("edges", census.edges(graph.shape().directed));
    facts.put("states", census.states());
    facts.put("directed", graph.shape().directed);
    facts.put("weighted", graph.shape().weighted);
    facts.put("self_loops", census.loops());
    facts.put("dead_ends", census.deadEnds());
    facts.put("sinks", census.sinks());
    facts.put("max_degree", census.maxDegree());
    facts.put("line_graph_arcs", census.lineArcs());
    facts.putAll(changes);
    return facts;
  }
}
