package io.hitwalk.internal.layout;

import static io.hitwalk.internal.layout.MemoryModel.ceil;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.progress.Tally;
import io.hitwalk.internal.progress.WatchedJob;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Slices;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.store.Checkpoints;
import io.hitwalk.internal.write.Receipt;
import io.hitwalk.internal.write.TaskFiles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;

/**
 * A task's share of a query in the replicated layout: a range of targets, solved in batches. A task
 * that writes its times may take several ranges, and holds the times of one at a time.
 */
final class TaskPlan implements Serializable {

  /** Enough tasks that cores finish together, though some targets take longer than others. */
  static final int TASKS_PER_SLOT = 16;

  /** A task takes this many batches of lanes if it can, since one may be very short. */
  private static final int LANE_BATCHES = 4;

  /**
   * It takes more, up to so many states in all its lanes, since a task costs as much as a few
   * million.
   */
  private static final long LANE_STATES = 1L << 26;

  /** A range's times are held in the heap and stored as one block, so they are kept to this. */
  private static final long TASK_RESULT_BYTES = 256L << 20;

  /** What a task leaves stored. */
  static final class TaskResult implements Serializable {
    final List<BatchResult> batches = new ArrayList<>();
    Tally tally = Tally.NONE;

    /** Null unless the task has written its times. */
    @Nullable Receipt receipt;

    TaskResult withoutBatches() {
      TaskResult small = new TaskResult();
      small.tally = tally;
      small.receipt = receipt;
      return small;
    }
  }

  final int width;
  final int tasks;

  /** True if the tasks write their times, and keep only the rest. */
  final boolean writes;

  /** Where each range starts, and then where the last one ends. */
  private final long[] cuts;

  /** How many tasks one JVM has memory for. */
  private final int tasksPerJvm;

  private final int threads;
  private final @Nullable Checkpoints checkpoints;
  private final boolean pressOn;
  private final boolean savesBatches;

  private TaskPlan(
      int width, long[] cuts, int writers, int tasksPerJvm, int threads, Attempt attempt) {
    this.writes = writers > 0;
    this.tasks = writes ? writers : cuts.length - 1;
    this.width = width;
    this.cuts = cuts;
    this.tasksPerJvm = tasksPerJvm;
    this.threads = threads;
    this.checkpoints = attempt.checkpoints();
    this.pressOn = attempt.pressOn();
    this.savesBatches = attempt.savesBatches();
  }

  /**
   * Sizes batches to the memory at hand. Cores that get no task of their own join the others as
   * threads.
   *
   * @param tight as in {@link MemoryModel.Plan}
   * @param files how many files the tasks could fill; 0 if they must keep their times
   */
  static TaskPlan of(
      Cluster cluster,
      boolean tight,
      Problem problem,
      GraphStatistics graph,
      SavedRanges saved,
      long files,
      Attempt attempt) {
    HittingQuery query = problem.query;
    Footprint solver = problem.footprint();
    long targets = query.targets.count();
    long rowBytes =
        query.goal.moments ? MemoryModel.RESULT_ROW_WITH_MOMENTS : MemoryModel.RESULT_ROW;
    long perColumn =
        solver.perState() * graph.states() + (solver.perNode() + rowBytes) * graph.nodes();
    long columns =
        new MemoryModel(cluster)
            .replicatedColumns(graph.bytes() + solver.shared(), perColumn, tight);

    // A batch's width: what the kernels like, if memory allows, every slot gets work and arrays
    // fit.
    int granule = columns >= solver.lanes() && targets > 2 ? solver.lanes() : 1;
    int tasksPerJvm = (int) Math.min(cluster.executorSlots(), columns / granule);
    long width = solver.lanes() == 1 ? Problem.VECTOR_WIDTH : granule;
    width = Math.min(width, columns / tasksPerJvm / granule * granule);
    width = Math.min(width, ceil(ceil(targets, cluster.slots()), granule) * granule);
    long longest = Math.max(graph.nodes(), solver.perState() > 0 ? graph.states() : 0);
    width = Math.max(1, Math.min(width, Integer.MAX_VALUE / 2 / longest));
    width = granule > 1 ? width : Long.highestOneBit(width);

    // A range's length, in whole batches.
    long kept =
        rowBytes * query.selection.mostRows(graph.nodes())
            + (query.goal.stateTimes ? Double.BYTES * graph.states() : 0);
    long batches = ceil(ceil(targets, width), (long) TASKS_PER_SLOT * cluster.slots());
    if (granule > 1) {
      long worthwhile = Math.max(LANE_BATCHES, LANE_STATES / (width * graph.states() + 1));
      batches =
          Math.max(batches, Math.min(worthwhile, ceil(ceil(targets, width), cluster.slots())));
    }
    long perTask = width * Math.max(1, Math.min(batches, TASK_RESULT_BYTES / (width * kept + 1)));
    long spare = Math.min(cluster.executorSlots(), cluster.slots() / ceil(targets, perTask));
    int threads = (int) Math.max(spare, cluster.executorSlots() / tasksPerJvm);
    long[] cuts = saved.cuts(targets, (from, to) -> Math.min(to, from + perTask));
    int writers = Math.min(cuts.length - 1, TASKS_PER_SLOT * cluster.slots());
    return new TaskPlan(
        (int) width, cuts, files >= writers ? writers : 0, tasksPerJvm, threads, attempt);
  }

  /**
   * Runs inside the Spark task that has an index.
   *
   * @param round null if the task is not to write, also because it makes good a lost result
   */
  TaskResult run(
      Replica replica,
      Problem.BatchTask batchTask,
      int index,
      BatchWriter.@Nullable Round round,
      WatchedJob job)
      throws InterruptedException {
    Semaphore permits = replica.permits(tasksPerJvm);
    permits.acquire();
    try {
      return new Work(replica, batchTask, index, job).run(round);
    } finally {
      permits.release();
    }
  }

  /** One attempt at one task. */
  private final class Work {
    private final Replica replica;
    private final Problem problem;
    private final Problem.BatchTask batchTask;
    private final int index;
    private final WatchedJob job;
    private final TaskResult result = new TaskResult();
    private long lastNote = System.nanoTime();

    Work(Replica replica, Problem.BatchTask batchTask, int index, WatchedJob job) {
      this.replica = replica;
      this.problem = replica.problem;
      this.batchTask = batchTask;
      this.index = index;
      this.job = job;
    }

    TaskResult run(BatchWriter.@Nullable Round round) {
      try (TaskFiles files = round == null ? null : round.job().open()) {
        int end = Slices.start(cuts.length - 1, index + 1, tasks);
        for (int at = Slices.start(cuts.length - 1, index, tasks); at < end; at++) {
          long before = result.tally.done();
          List<BatchResult> range = resumeOrSolve(cuts[at], cuts[at + 1]);
          if (hasFailed()) {
            return result;
          }
          if (round != null && files != null) {
            round.write(files, problem.blocks.only(), range);
          }
          Batches.append(result.batches, writes ? Batches.withoutTimes(range) : range);
          boolean resumed = result.tally.done() == before;
          note(resumed ? range : List.of(), resumed);
        }
        result.receipt = files == null ? null : files.commit();
        note(List.of(), false);
        return result;
      }
    }

    private boolean hasFailed() {
      return !pressOn && result.tally.totals.failures() > 0;
    }

    /** Counts some batches, and the time since the last ones. */
    private void note(List<BatchResult> batches, boolean resumed) {
      long now = System.nanoTime();
      result.tally = result.tally.plus(Tally.of(SolveTotals.of(batches), resumed, now - lastNote));
      lastNote = now;
      job.report(index, result.tally);
    }

    private List<BatchResult> resumeOrSolve(long from, long to) {
      return Batches.resumeOrCompute(
              problem.blocks,
              checkpoints,
              savesBatches,
              Batches.name(from, to),
              () -> LocalShards.of(List.of(solve(from, to)), Team.SOLO))
          .only();
    }

    private List<BatchResult> solve(long from, long to) {
      TaskContext task = TaskContext.get();
      Monitor monitor =
          (sweeps, residual) -> {
            if (task.isInterrupted()) {
              throw new TaskKilledException("cancelled");
            }
            replica.monitor().progress(sweeps, residual);
          };
      List<BatchResult> results = new ArrayList<>();
      for (long first = from, end; first < to && !hasFailed(); first = end) {
        end = problem.batchEnd(first, to, width);
        IterateSnapshots iterates =
            new IterateSnapshots(checkpoints, Batches.name(from, to) + "-from-" + first, false);
        SolveRequest request = problem.request(first, end, Team.of(threads), monitor, iterates);
        List<BatchResult> batch = batchTask.run(problem, first, request).only();
        Batches.append(results, batch);
        note(batch, false);
      }
      return results;
    }
  }
}
