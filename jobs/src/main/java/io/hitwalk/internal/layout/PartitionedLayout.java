package io.hitwalk.internal.layout;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.network.PartitionedNetwork;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.Answerer;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.JobFailures;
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
  private static final long ENTRIES_PER_TASK = 8_000_000;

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
  public Answers answer(Model model, HittingQuery question, Attempt attempt) {
    Shards<Block> blocks = model.chain().graph().blocks();
    int width = width(model, question);
    long targets = question.targets.count();
    List<JavaRDD<Pair<Block, List<BatchResult>>>> parts = new ArrayList<>();
    SolveTotals tally = SolveTotals.sum(List.of());
    String preconditioner = "";
    try (Scope setup = new Scope()) {
      Answerer.NetworkSolver network = null;
      if (question.method == HittingQuery.Method.NETWORK) {
        PartitionedNetwork form =
            JobFailures.retry(
                () -> PartitionedNetwork.of(blocks, model.alpha()), attempt::noteLoss);
        setup.onClose(form::free);
        network = form::solve;
        preconditioner = JobFailures.retry(form::preconditioner, attempt::noteLoss);
      }
      Answerer answerer =
          new Answerer(
              blocks, model.start(), question.usesStates() ? model.edges() : null, network);
      for (long from = 0, to;
          from < targets && (attempt.pressOn() || tally.failures() == 0);
          from = to) {
        to = Batches.end(question, from, targets, width);
        Monitor monitor = attempt.progress().monitor(Batches.describe(tally, targets) + "; ");
        Shards<List<BatchResult>> harvests = solve(answerer, question, from, to, monitor, attempt);
        attempt.scope().onClose(harvests::free);
        tally = SolveTotals.sum(List.of(tally, Batches.tally(harvests)));
        parts.add(SparkShards.rddOf(blocks.with(harvests)));
      }
    }
    @SuppressWarnings("unchecked")
    JavaRDD<Pair<Block, List<BatchResult>>>[] all = parts.toArray(JavaRDD[]::new);
    return new Answers(context.union(all), tally, width, preconditioner);
  }

  private int width(Model model, HittingQuery question) {
    GraphStatistics census = model.census();
    // The network form's messages go along the arcs too.
    long perState = Math.max(model.stateBytes(question), 2L * Double.BYTES);
    long perNode = question.method == HittingQuery.Method.NETWORK ? MemoryModel.NETWORK_COLUMN : 24;
    long fits =
        new MemoryModel(cluster)
            .partitionedColumns(
                model.residentBytes(question),
                perState * census.states() + perNode * census.nodes(),
                perState * census.maxBlockStates() + perNode * census.nodes() / partitions,
                (question.method == HittingQuery.Method.HORIZON ? 2 : 1) * census.maxBlockStates());
    long worthwhile = Math.max(NARROWEST, ENTRIES_PER_TASK / Math.max(1, census.maxBlockStates()));
    return (int) Math.min(Math.min(fits, worthwhile), Math.min(WIDEST, question.targets.count()));
  }

  private Shards<List<BatchResult>> solve(
      Answerer answerer,
      HittingQuery question,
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
                  answerer,
                  attempt.checkpoints(),
                  attempt.savesBatches(),
                  name,
                  () -> answerer.answer(question, from, to, monitor, iterates)),
          attempt);
    }
  }

  @Override
  public int tasksAtOnce() {
    return 1;
  }

  @Override
  public <R> List<R> run(Model model, int tasks, Task<R> task, Attempt attempt) {
    Monitor monitor = attempt.progress().monitor("");
    return IntStream.range(0, tasks)
        .mapToObj(
            index ->
                JobFailures.retry(() -> task.run(model.edges(), index, monitor), attempt::noteLoss))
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
