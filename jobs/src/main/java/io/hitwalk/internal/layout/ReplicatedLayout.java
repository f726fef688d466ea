package io.hitwalk.internal.layout;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.layout.TaskPlan.TaskResult;
import io.hitwalk.internal.progress.Tally;
import io.hitwalk.internal.progress.TimeLeft;
import io.hitwalk.internal.progress.WatchedJob;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Slices;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.spark.SharedValue;
import io.hitwalk.internal.write.Receipt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The graph is one block, built on the driver and shared with every executor. Each task takes a
 * range of targets to the end, with no shuffle, and Spark's own lineage recovers a lost one.
 */
public final class ReplicatedLayout implements ExecutionLayout {
  /** A table of the whole graph gets a task for so many rows, up to some number of tasks. */
  private static final long ROWS_PER_SLICE = 2_000_000;

  private static final int MAX_SLICES = 10_000;

  /** The driver receives one whole vector from each task that adds vectors up, so they are few. */
  private static final int MAX_PARTIAL_SUMS = 8;

  /** Marks the job that may write. A later one may solve a lost task again, but must not. */
  private static final String WRITING = "spark.hitwalk.writing";

  private final JavaSparkContext context;
  private final Cluster cluster;
  private final boolean tight;

  /**
   * @param tight as in {@link MemoryModel.Plan}
   */
  public ReplicatedLayout(JavaSparkContext context, Cluster cluster, boolean tight) {
    this.context = context;
    this.cluster = cluster;
    this.tight = tight;
  }

  private Team driverTeam() {
    return Team.of(cluster.local() ? cluster.slots() : Integer.MAX_VALUE);
  }

  @Override
  public Shards<List<Chunk>> rowsOf(Input input) {
    return LocalShards.of(List.of(ChunkFetcher.all(context, input)), driverTeam());
  }

  @Override
  public QueryResult runBatches(
      Problem problem,
      GraphStatistics graph,
      Problem.BatchTask task,
      @Nullable BatchWriter writer,
      Attempt attempt) {
    long targets = problem.query.targets.count();
    SavedRanges saved = SavedRanges.of(attempt, Long.MAX_VALUE);
    TaskPlan plan =
        TaskPlan.of(
            cluster, tight, problem, graph, saved, writer == null ? 0 : writer.files, attempt);
    Latest latest = new Latest();
    SharedValue<Replica> replica =
        new SharedValue<>(context, new Replica(problem, latest), attempt.scope());
    WatchedJob job = new WatchedJob(context, attempt.scope());
    long began = System.nanoTime();
    BatchWriter.Round round = writer != null && plan.writes ? writer.nextRound() : null;
    attempt.progress().countAsWriting(System.nanoTime() - began);
    JavaRDD<TaskResult> results =
        indices(plan.tasks, plan.tasks)
            .map(
                index -> {
                  boolean writing = TaskContext.get().getLocalProperty(WRITING) != null;
                  return plan.run(replica.get(), task, index, writing ? round : null, job);
                })
            .setName("hitwalk results")
            .persist(StorageLevel.MEMORY_AND_DISK());
    attempt.scope().onClose(() -> unpersist(results));
    attempt
        .timeLeft()
        .begin(targets, saved.finishedTargets(), Math.min(plan.tasks, cluster.slots()));
    SolveTotals totals = await(job, results, plan.writes ? writer : null, targets, attempt, latest);
    if (!cluster.local() && (attempt.pressOn() || totals.failures() == 0)) {
      // What a lost executor held is solved again now, in parallel, and not by a table's few tasks.
      results.count();
    }
    return new QueryResult(
        results.map(some -> new Pair<>(replica.get().problem.blocks.only(), some.batches)),
        totals,
        plan.width,
        0,
        problem.firstStep);
  }

  /** The newest progress report of any task. */
  private static final class Latest implements Monitor {
    private record Report(long sweeps, double residual) {}

    private volatile @Nullable Report last;

    @Override
    public void progress(long sweeps, double residual) {
      last = new Report(sweeps, residual);
    }

    String describe(Progress progress) {
      Report report = last;
      return report == null ? "" : "; " + progress.describe(report.sweeps, report.residual);
    }
  }

  private void unpersist(JavaRDD<?> rdd) {
    if (!context.sc().isStopped()) {
      rdd.unpersist(false);
    }
  }

  private JavaRDD<Integer> indices(int count, int partitions) {
    return context.parallelize(
        new ArrayList<>(IntStream.range(0, count).boxed().toList()), partitions);
  }

  /** Waits for the tasks, tells the user how they stand, and stops them once one has failed. */
  private SolveTotals await(
      WatchedJob job,
      JavaRDD<TaskResult> results,
      @Nullable BatchWriter writer,
      long targets,
      Attempt attempt,
      Latest latest) {
    Progress progress = attempt.progress();
    JavaRDD<TaskResult> reports =
        results.map(
            result -> {
              job.finish(TaskContext.getPartitionId(), result.tally);
              return result.withoutBatches();
            });
    Predicate<Tally> goOn =
        soFar -> {
          attempt.timeLeft().update(soFar);
          progress.update(
              () ->
                  Batches.describe(soFar.totals, targets, attempt.timeLeft())
                      + latest.describe(progress));
          return attempt.pressOn() || job.ended().totals.failures() == 0;
        };
    long began = System.nanoTime();
    List<TaskResult> all;
    context.setLocalProperty(WRITING, "true");
    try {
      all = job.collect(reports, goOn).orElse(null);
    } finally {
      context.setLocalProperty(WRITING, null);
    }
    if (all == null) {
      return job.ended().totals;
    }
    Tally tally = Tally.sum(all.stream().map(result -> result.tally).toList());
    attempt.timeLeft().update(tally);
    if (writer != null) {
      List<Receipt> receipts =
          all.stream().map(result -> result.receipt).filter(Objects::nonNull).toList();
      writer.accept(receipts);
      double share = receipts.stream().mapToDouble(receipt -> receipt.nanos).sum() / tally.nanos();
      progress.countAsWriting((long) (share * (System.nanoTime() - began)));
    }
    return tally.totals;
  }

  @Override
  public int tasksAtOnce() {
    return cluster.slots();
  }

  @Override
  public <V, R> List<R> run(V shared, int tasks, Task<V, R> task, Attempt attempt) {
    try (Scope scope = new Scope()) {
      SharedValue<V> value = new SharedValue<>(context, shared, scope);
      WatchedJob job = new WatchedJob(context, scope);
      JavaRDD<R> results =
          indices(tasks, Math.min(tasks, TaskPlan.TASKS_PER_SLOT * cluster.slots()))
              .map(
                  index -> {
                    long began = System.nanoTime();
                    R result = task.run(value.get(), index, Monitor.NONE);
                    job.finish(index, Tally.of(1, System.nanoTime() - began));
                    return result;
                  });
      TimeLeft timeLeft = attempt.timeLeft();
      timeLeft.begin(tasks, 0, Math.min(tasks, cluster.slots()));
      Predicate<Tally> goOn =
          soFar -> {
            timeLeft.update(soFar);
            attempt.progress().update(() -> Batches.describe(soFar.done(), tasks, timeLeft));
            return true;
          };
      return job.collect(results, goOn).orElseThrow();
    }
  }

  @Override
  public <T, R> JavaRDD<R> slice(
      Shards<T> values, long rows, Items<T> items, Slicer<T, R> slicer, Scope scope) {
    SharedValue<T> value = new SharedValue<>(context, values.only(), scope);
    int slices = (int) Math.max(1, Math.min(MemoryModel.ceil(rows, ROWS_PER_SLICE), MAX_SLICES));
    return indices(slices, slices)
        .flatMap(
            slice -> {
              int count = items.count(value.get());
              return slicer.rows(
                  value.get(),
                  Slices.start(count, slice, slices),
                  Slices.start(count, slice + 1, slices));
            });
  }

  @Override
  public Shards<double[]> sumByBlock(JavaPairRDD<Integer, double[]> vectors) {
    JavaRDD<double[]> values =
        vectors.values().coalesce(Math.min(cluster.slots(), MAX_PARTIAL_SUMS));
    return LocalShards.of(List.of(values.reduce(ExecutionLayout::add)), Team.SOLO);
  }
}
