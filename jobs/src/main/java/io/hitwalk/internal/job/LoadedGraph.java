package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.GraphOptions.DEAD_ENDS;
import static io.hitwalk.internal.option.GraphOptions.LARGEST_COMPONENT;
import static io.hitwalk.internal.option.GraphOptions.LAYOUT;
import static io.hitwalk.internal.option.GraphOptions.PARTITIONS;
import static io.hitwalk.internal.option.GraphOptions.SELF_LOOPS;
import static io.hitwalk.internal.option.GraphOptions.SMOOTHING;

import io.hitwalk.DeadEnds;
import io.hitwalk.Layout;
import io.hitwalk.SelfLoops;
import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.graph.ArcAttribute;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.graph.Ids;
import io.hitwalk.internal.graph.build.PartitionedRows;
import io.hitwalk.internal.graph.build.Relocation;
import io.hitwalk.internal.hitting.solvers.ColumnBytes;
import io.hitwalk.internal.hitting.solvers.Solvers;
import io.hitwalk.internal.layout.Cluster;
import io.hitwalk.internal.layout.ExecutionLayout;
import io.hitwalk.internal.layout.MemoryModel;
import io.hitwalk.internal.layout.PartitionedLayout;
import io.hitwalk.internal.layout.ReplicatedLayout;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.partition.Partitioner;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.rows.Costs;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.search.ComponentSizes;
import io.hitwalk.internal.search.Pruning;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Observed;
import io.hitwalk.internal.walk.WalkModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Rows made into a graph and a walk, with a count of everything that changed on the way. It also
 * holds what the queries of one graph share: the chain, its solvers, and π̂ once one of them has
 * needed it.
 */
public final class LoadedGraph {
  public final ExecutionLayout layout;
  public final MemoryModel.Plan plan;
  public final IdType idType;
  final Map<String, Object> inputFacts;

  /** The unit of every time: "steps", or that of the costs. */
  public final String timeUnit;

  public final WalkModel walk;
  public final MarkovChain chain;
  public final Solvers solvers;

  /** The notices and timings of reading and building. */
  public final Progress progress;

  private final boolean asVersion1;

  /** How many blocks release 1.0 would have made. */
  private final int version1Blocks;

  private Graph graph;

  /** Each block's rows, if the walk is an observed one. */
  private @Nullable Shards<List<Chunk>> trigrams;

  private MarkovChain.@Nullable Start start;
  private double startTolerance;

  /** The ids as they stood before each option that removed nodes, newest first. */
  final List<Pair<String, Shards<Ids>>> removals = new ArrayList<>();

  private final Map<String, Object> changes = new LinkedHashMap<>();

  /**
   * @param asVersion1 true for the blocks that release 1.0 made, which its checkpoints need
   * @param scope owns the blocks
   */
  public LoadedGraph(
      SparkSession spark,
      GraphSpec spec,
      Input input,
      ColumnBytes column,
      boolean asVersion1,
      Progress progress,
      Scope scope) {
    this.progress = progress;
    this.asVersion1 = asVersion1;

    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Cluster cluster = Cluster.of(context);
    MemoryModel memory = new MemoryModel(cluster);
    MemoryModel.Size size = MemoryModel.Size.of(input);
    Layout asked = spec.options.get(LAYOUT);
    int partitions = spec.options.has(PARTITIONS) ? spec.options.get(PARTITIONS) : 0;
    MemoryModel.Plan version1 = memory.plan(size, asked, partitions, column, true);
    version1Blocks = version1.partitions();
    plan = asVersion1 ? version1 : memory.plan(size, asked, partitions, column, false);
    notePlan(memory, spec);
    layout =
        plan.replicated()
            ? new ReplicatedLayout(context, cluster, plan.tight())
            : new PartitionedLayout(context, cluster, plan.partitions(), scope);
    idType = input.idType();
    inputFacts = input.facts();
    timeUnit = input.timeUnit();

    assemble(spec, input);
    partition();
    trim(spec);
    walk =
        trigrams == null ? spec.walk(idType) : new Observed(trigrams, spec.options.get(SMOOTHING));
    chain = new MarkovChain(graph, walk);
    solvers = solversOf(chain);
  }

  public Solvers solversOf(MarkovChain some) {
    return new Solvers(some, plan.tight() ? Acceleration.KRYLOV : Acceleration.NODE_FORM);
  }

  /** True if the blocks are those of release 1.0: as many, and each a range of ids. */
  public boolean isAsVersion1() {
    return plan.partitions() == version1Blocks && !graph.isScattered();
  }

  private void notePlan(MemoryModel memory, GraphSpec spec) {

    if (plan.replicated() && spec.options.has(PARTITIONS)) {
      progress.notice(
          "--partitions has no effect, since the layout is replicated. Add --layout partitioned to use it.");
    }
    if (plan.tight()) {
      progress.notice(
          "A whole copy of the graph barely fits, which leaves no room for the node form or for batches. More heap would be faster.");
    }
    if (memory.spills(plan)) {
      progress.notice(
          "One target needs about %s on each executor, which is more than it has. Vectors will spill to disk, which is slow; more executors or memory would help.",
          MemoryModel.bytes(plan.heapBytes()));
    }
  }

  /** Sorts the rows into blocks, and accounts for those that make no edge of their own. */
  private void assemble(GraphSpec spec, Input input) {
    GraphShape shape =
        GraphShape.of(
            input.directed(),
            input.weighted(),
            spec.options.get(SELF_LOOPS) == SelfLoops.DROP,
            input.hasCosts());
    Shards<List<Chunk>> chunks = layout.rowsOf(input);
    long[] unused = chunks.sum(some -> countUnused(some, shape));
    PartitionedRows rows = new PartitionedRows(chunks, plan.partitions());
    graph = rows.assemble(shape);
    trigrams = spec.isObserved() ? rows.chunks() : null;
    GraphStatistics read = graph.statistics();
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
    if (input.hasCosts()) {
      checkMeanCosts(input.costSource());
    }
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

  /** A mean can lie below the range of costs, though every row's cost is 0 or within it. */
  private void checkMeanCosts(String source) {
    long[] invalid =
        graph
            .blocks()
            .sum(
                block ->
                    new long[] {
                      Arrays.stream(block.out.attributes.get(ArcAttribute.COST))
                          .filter(cost -> !Costs.isValid(cost))
                          .count()
                    });
    Checks.require(
        invalid[0] == 0,
        "The mean cost of %s is out of range. %s: rescale %s.",
        Messages.count(invalid[0], "arc"),
        Costs.RANGE,
        source);
  }

  /** Moves the nodes to blocks that follow the graph, if that repays. */
  private void partition() {
    Graph before = graph;
    Shards<int[]> owners = asVersion1 ? null : new Partitioner().owners(before);
    if (owners == null) {
      return;
    }
    graph = Relocation.of(before, owners);
    if (trigrams != null) {
      Shards<List<Chunk>> old = trigrams;
      trigrams = Relocation.trigrams(before, owners, old);
      old.free();
    }
    owners.free();
    before.free();
  }

  /** Applies --largest-component, and then --dead-ends. */
  private void trim(GraphSpec spec) {
    if (spec.options.get(LARGEST_COMPONENT)) {
      reduce(
          "--largest-component",
          "outside_largest_component",
          whole -> ComponentSizes.keepLargest(whole, idType.order()));
    }
    if (spec.options.get(DEAD_ENDS) == DeadEnds.PRUNE) {
      reduce("--dead-ends prune", "pruned", Pruning::of);
    }
    Checks.require(
        spec.options.get(DEAD_ENDS) != DeadEnds.FAIL || graph.statistics().deadEnds() == 0,
        "The graph has %,d dead ends, such as %s, where the only way on is back. Use --dead-ends backtrack or --dead-ends prune.",
        graph.statistics().deadEnds(),
        String.valueOf(graph.statistics().firstDeadEnd()));
  }

  private void reduce(String option, String key, UnaryOperator<Graph> reduction) {
    Graph before = graph;
    graph = reduction.apply(before);
    removals.add(0, new Pair<>(option, before.blocks().map((Block block) -> block.ids).seal()));
    before.free();
    boolean directed = graph.shape().directed;
    long nodes = before.statistics().nodes() - graph.statistics().nodes();
    long edges = before.statistics().edges(directed) - graph.statistics().edges(directed);
    Checks.require(
        graph.statistics().states() > 0,
        "%s leaves no edges, since the graph has no cycle. Leave the option out.",
        option);
    changes.put("nodes_" + key, nodes);
    changes.put("edges_" + key, edges);
    if (nodes + edges > 0) {
      progress.notice(
          "%s removed %s and %s.",
          option, Messages.count(nodes, "node"), Messages.count(edges, "edge"));
      partition();
    }
  }

  public Graph graph() {
    return graph;
  }

  /**
   * π̂ for a tolerance: an earlier one if that was sound and at least as strict, else a new one.
   */
  public MarkovChain.Start start(double tolerance, Supplier<MarkovChain.Start> compute) {
    boolean sound = start != null && (start.report() == null || start.report().problem() == null);
    if (start == null || !sound || tolerance < startTolerance) {
      MarkovChain.Start fresh = compute.get();
      if (start != null) {
        start.blocks().free();
      }
      start = fresh;
      startTolerance = tolerance;
    }
    return start;
  }

  /** The summary's account of the graph. */
  public Map<String, Object> facts() {
    GraphStatistics statistics = graph.statistics();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("nodes", statistics.nodes());
    facts.put("edges", statistics.edges(graph.shape().directed));
    facts.put("states", statistics.states());
    facts.put("directed", graph.shape().directed);
    facts.put("weighted", graph.shape().weighted);
    facts.put("self_loops", statistics.loops());
    facts.put("dead_ends", statistics.deadEnds());
    facts.put("sinks", statistics.sinks());
    facts.put("max_degree", statistics.maxDegree());
    facts.put("line_graph_arcs", statistics.lineArcs());
    facts.putAll(changes);
    return facts;
  }
}
