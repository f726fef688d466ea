package io.hitwalk.internal.layout;

import static io.hitwalk.internal.layout.MemoryModel.ceil;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.network.Network;
import io.hitwalk.internal.hitting.network.Worker;
import io.hitwalk.internal.result.Answerer;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.store.Checkpoints;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;

/** A task's share of a question in the replicated layout: a range of targets, solved in batches. */
final class TaskPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int TASKS_PER_SLOT = 16;

  /** Targets solved together over states: one vector register's worth. */
  private static final int STATE_WIDTH = 4;

  /** A task of the network form takes this many batches if it can, since one may be very short. */
  private static final int NETWORK_BATCHES = 4;

  private static final long TASK_RESULT_BYTES = 256L << 20;

  final int width;
  private final long targetsPerTask;

  /** How many tasks one JVM has memory for. */
  private final int seats;

  private final int threads;
  private final @Nullable Checkpoints checkpoints;
  private final boolean pressOn;
  private final boolean savesBatches;

  private TaskPlan(int width, long targetsPerTask, int seats, int threads, Attempt attempt) {
    this.width = width;
    this.targetsPerTask = targetsPerTask;
    this.seats = seats;
    this.threads = threads;
    this.checkpoints = attempt.checkpoints();
    this.pressOn = attempt.pressOn();
    this.savesBatches = attempt.savesBatches();
  }

  /**
   * Sizes batches to the memory at hand. Cores that get no task of their own lend a hand as
   * threads.
   */
  static TaskPlan of(
      Cluster cluster,
      Model model,
      HittingQuery question,
      @Nullable Network network,
      Attempt attempt) {
    GraphStatistics census = model.census();
    long targets = question.targets.count();
    long stateBytes = model.stateBytes(question);
    long rowBytes = question.goal.moments ? 40 : 24;
    long resident = model.residentBytes(question) + (network == null ? 0 : network.bytes());
    long perColumn =
        stateBytes * census.states()
            + rowBytes * census.nodes()
            + (network == null ? 0 : network.bytesPerColumn());
    long columns = new MemoryModel(cluster).replicatedColumns(resident, perColumn);

    int granule = network != null && columns >= Worker.WIDTH && targets > 2 ? Worker.WIDTH : 1;
    int seats = (int) Math.min(cluster.executorSlots(), columns / granule);
    long width = network == null ? STATE_WIDTH : granule;
    width = Math.min(width, columns / seats / granule * granule);
    width = Math.min(width, ceil(ceil(targets, cluster.slots()), granule) * granule);
    long longest = Math.max(census.nodes(), stateBytes > 0 ? census.states() : 0);
    width = Math.max(1, Math.min(width, Integer.MAX_VALUE / 2 / longest));
    width = granule > 1 ? width : Long.highestOneBit(width);

    long kept =
        rowBytes * question.selection.mostRows(census.nodes())
            + (question.goal.stateTimes ? Double.BYTES * census.states() : 0);
    long batches = ceil(ceil(targets, width), (long) TASKS_PER_SLOT * cluster.slots());
    if (granule > 1) {
      batches = Math.max(batches, Math.min(NETWORK_BATCHES, targets / width / cluster.slots()));
    }
    long perTask = width * Math.max(1, Math.min(batches, TASK_RESULT_BYTES / (width * kept + 1)));
    long spare = Math.min(cluster.executorSlots(), cluster.slots() / ceil(targets, perTask));
    int threads = (int) Math.max(spare, cluster.executorSlots() / seats);
    return new TaskPlan((int) width, perTask, seats, threads, attempt);
  }

  int tasks(long targets) {
    return Math.toIntExact(ceil(targets, targetsPerTask));
  }

  /** Runs inside a task. */
  List<BatchResult> solve(Replica replica, HittingQuery question, int task)
      throws InterruptedException {
    long from = task * targetsPerTask;
    long to = Math.min(question.targets.count(), from + targetsPerTask);
    Team team = Team.of(threads);
    Answerer answerer = replica.answerer(team);
    Semaphore room = replica.seats(seats);
    room.acquire();
    try {
      return Replica.only(
          Batches.resumeOrCompute(
              answerer,
              checkpoints,
              savesBatches,
              Batches.name(from, to),
              () ->
                  LocalShards.of(
                      List.of(solve(answerer, question, from, to, replica.monitor())), team)));
    } finally {
      room.release();
    }
  }

  private List<BatchResult> solve(
      Answerer answerer, HittingQuery question, long from, long to, Monitor heard) {
    TaskContext task = TaskContext.get();
    Monitor monitor =
        (sweeps, bound) -> {
          if (task.isInterrupted()) {
            throw new TaskKilledException("cancelled");
          }
          heard.progress(sweeps, bound);
        };
    List<BatchResult> harvests = new ArrayList<>();
    for (long first = from, end; first < to; first = end) {
      end = Batches.end(question, first, to, width);
      IterateSnapshots iterates =
          new IterateSnapshots(checkpoints, Batches.name(from, to) + "-from-" + first, false);
      BatchResult harvest =
          Replica.only(answerer.answer(question, first, end, monitor, iterates)).get(0);
      if (!harvests.isEmpty() && question.wantsAccess()) {
        // A task keeps one vector of access times, however many batches it has.
        BatchResult earlier = harvests.remove(harvests.size() - 1);
        harvests.add(earlier.withAccess(new double[0]));
        harvest = harvest.withAccess(ExecutionLayout.add(earlier.access, harvest.access));
      }
      harvests.add(harvest);
      if (!pressOn && SolveTotals.of(List.of(harvest)).failures() > 0) {
        break;
      }
    }
    return harvests;
  }
}
