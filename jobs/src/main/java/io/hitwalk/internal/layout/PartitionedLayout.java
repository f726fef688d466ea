package io.hitwalk.internal.layout;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.spark.SparkShards;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The graph is an RDD of blocks, and all of them work on one batch at a time. The driver runs the
 * iterations and holds only their scalars. A batch that dies with an executor starts again from its
 * last snapshot.
 */
public final class PartitionedLayout implements ExecutionLayout {
  /** A round costs tens of milliseconds before any work, so small graphs take wide batches. */
  private static final long ENTRIES_PER_TASK = 1 << 23;

  private static final int NARROWEST = 8;
  private static final int WIDEST = 1024;

  private final JavaSparkContext context;
  private final Cluster cluster;
  private final int partitions;
  private final Scope scope;

  /**
   * @param scope frees whatever is still stored when the graph is closed
   */
  public PartitionedLayout(JavaSparkContext context, Cluster cluster, int partitions, Scope scope) {
    this.context = context;
    this.cluster = cluster;
    this.partitions = partitions;
    this.scope = scope;
  }

  @Override
  public Shards<List<Chunk>> rowsOf(Input input) {
    return SparkShards.of(input.chunks().glom().<List<Chunk>>map(ArrayList::new), scope);
  }

  @Override
  public QueryResult runBatches(
      Problem problem, GraphStatistics graph, Problem.BatchTask task, Attempt attempt) {
    long targets = problem.query.targets.count();
    MemoryModel.Room room =
        new MemoryModel(cluster).partitionedRoom(graph, partitions, problem.footprint());
    long fits = room.columns();
    long spare = room.spareBytes();
    Problem.BatchTask roomy =
        (same, first, request) -> task.run(same, first, request.withSpareBytes(spare));
    long rows = problem.footprint().perState() > 0 ? graph.maxBlockStates() : graph.maxBlockNodes();
    long worthwhile = Math.max(NARROWEST, ENTRIES_PER_TASK / Math.max(1, rows));
    int width = (int) Math.min(Math.min(fits, targets), Math.min(worthwhile, WIDEST));
    long[] cuts =
        SavedRanges.of(attempt, fits)
            .cuts(targets, (from, to) -> problem.batchEnd(from, to, width));
    List<JavaRDD<Pair<Block, List<BatchResult>>>> parts = new ArrayList<>();
    SolveTotals totals = SolveTotals.sum(List.of());
    long rounds = 0;
    for (int at = 1; at < cuts.length && (attempt.pressOn() || totals.failures() == 0); at++) {
      Monitor monitor = attempt.progress().monitor(Batches.describe(totals, targets) + "; ");
      long before = scope.jobs();
      Shards<List<BatchResult>> results =
          runBatch(problem, roomy, cuts[at - 1], cuts[at], monitor, attempt);
      attempt.scope().onClose(results::free);
      totals = SolveTotals.sum(List.of(totals, Batches.totals(results)));
      rounds = Math.max(rounds, scope.jobs() - before);
      parts.add(SparkShards.rddOf(problem.blocks.with(results)));
    }
    @SuppressWarnings("unchecked")
    JavaRDD<Pair<Block, List<BatchResult>>>[] all = parts.toArray(JavaRDD[]::new);
    return new QueryResult(context.union(all), totals, width, rounds, problem.firstStep);
  }

  private Shards<List<BatchResult>> runBatch(
      Problem problem,
      Problem.BatchTask task,
      long from,
      long to,
      Monitor monitor,
      Attempt attempt) {
    String name = Batches.name(from, to);
    try (IterateSnapshots iterates =
        new IterateSnapshots(attempt.checkpoints(), name, !cluster.local())) {
      return iterates.retry(
          () ->
              Batches.resumeOrCompute(
                  problem.blocks,
                  attempt.checkpoints(),
                  attempt.savesBatches(),
                  name,
                  () -> problem.runBatch(task, from, to, problem.blocks.team(), monitor, iterates)),
          attempt);
    }
  }

  @Override
  public int tasksAtOnce() {
    return 1;
  }

  @Override
  public <V, R> List<R> run(V shared, int tasks, Task<V, R> task, Attempt attempt) {
    Monitor monitor = attempt.progress().monitor("");
    return IntStream.range(0, tasks)
        .mapToObj(index -> attempt.retry(() -> task.run(shared, index, monitor)))
        .toList();
  }

  @Override
  public <T, R> JavaRDD<R> slice(Shards<T> values, long rows, Slicer<T, R> slicer, Scope unused) {
    return SparkShards.rddOf(values).flatMap(value -> slicer.rows(value, 0, 1));
  }

  @Override
  public Shards<double[]> sumByBlock(JavaPairRDD<Integer, double[]> vectors) {
    return SparkShards.of(
            vectors.reduceByKey(new HashPartitioner(partitions), ExecutionLayout::add).values(),
            scope)
        .seal();
  }
}
