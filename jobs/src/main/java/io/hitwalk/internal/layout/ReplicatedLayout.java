package io.hitwalk.internal.layout;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.spark.SharedValue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * The graph is one block, built on the driver and shared with every executor. Each task takes a
 * range of targets to the end, with no shuffle, and Spark's own lineage recovers a lost one.
 */
public final class ReplicatedLayout implements ExecutionLayout {
  private static final long ROWS_PER_SLICE = 2_000_000;

  private final JavaSparkContext context;
  private final Cluster cluster;

  public ReplicatedLayout(JavaSparkContext context, Cluster cluster) {
    this.context = context;
    this.cluster = cluster;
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
      Problem problem, GraphStatistics graph, Problem.BatchTask task, Attempt attempt) {
    long targets = problem.query.targets.count();
    TaskPlan plan = TaskPlan.of(cluster, problem, graph, attempt);
    Latest latest = new Latest();
    SharedValue<Replica> replica =
        new SharedValue<>(context, new Replica(problem, latest), attempt.scope());
    JavaRDD<List<BatchResult>> results =
        indices(plan.tasks())
            .map(index -> plan.run(replica.get(), task, index))
            .setName("hitwalk results")
            .persist(StorageLevel.MEMORY_AND_DISK());
    attempt.scope().onClose(() -> unpersist(results));
    SolveTotals totals = await(results, targets, attempt, latest);
    return new QueryResult(
        results.map(some -> new Pair<>(replica.get().problem.blocks.only(), some)),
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

  private JavaRDD<Integer> indices(int count) {
    return context.parallelize(new ArrayList<>(IntStream.range(0, count).boxed().toList()), count);
  }

  /** Waits for the tasks, tells the user how they stand, and stops them once one has failed. */
  private SolveTotals await(
      JavaRDD<List<BatchResult>> results, long targets, Attempt attempt, Latest latest) {
    CollectionAccumulator<SolveTotals> finished = context.sc().collectionAccumulator();
    JavaFutureAction<List<SolveTotals>> job =
        results
            .map(
                some -> {
                  SolveTotals totals = SolveTotals.of(some);
                  finished.add(totals);
                  return totals;
                })
            .collectAsync();
    try {
      while (true) {
        try {
          return SolveTotals.sum(job.get(1, TimeUnit.SECONDS));
        } catch (TimeoutException stillRunning) {
          SolveTotals soFar = SolveTotals.sum(finished.value());
          if (soFar.failures() > 0 && !attempt.pressOn()) {
            return soFar;
          }
          attempt
              .progress()
              .update(() -> Batches.describe(soFar, targets) + latest.describe(attempt.progress()));
        }
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException("A task failed: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while solving.", e);
    } finally {
      if (!job.isDone()) {
        job.cancel(false);
      }
    }
  }

  @Override
  public int tasksAtOnce() {
    return cluster.slots();
  }

  @Override
  public <V, R> List<R> run(V shared, int tasks, Task<V, R> task, Attempt attempt) {
    try (Scope scope = new Scope()) {
      SharedValue<V> value = new SharedValue<>(context, shared, scope);
      List<Integer> all = new ArrayList<>(IntStream.range(0, tasks).boxed().toList());
      return context
          .parallelize(all, Math.min(tasks, TaskPlan.TASKS_PER_SLOT * cluster.slots()))
          .map(index -> task.run(value.get(), index, Monitor.NONE))
          .collect();
    }
  }

  @Override
  public <T, R> JavaRDD<R> slice(Shards<T> values, long rows, Slicer<T, R> slicer, Scope scope) {
    SharedValue<T> value = new SharedValue<>(context, values.only(), scope);
    int slices = (int) Math.max(1, Math.min(MemoryModel.ceil(rows, ROWS_PER_SLICE), 10_000));
    return indices(slices).flatMap(slice -> slicer.rows(value.get(), slice, slices));
  }

  @Override
  public Shards<double[]> sumByBlock(JavaPairRDD<Integer, double[]> vectors) {
    JavaRDD<double[]> values = vectors.values();
    int groups = Math.min(cluster.slots(), 8);
    return LocalShards.of(List.of(values.coalesce(groups).reduce(ExecutionLayout::add)), Team.SOLO);
  }
}
