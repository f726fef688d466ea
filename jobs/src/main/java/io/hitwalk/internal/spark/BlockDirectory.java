package io.hitwalk.internal.spark;

import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.HealthTracker;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.BlockManagerMessages.GetLocationsMultipleBlockIds;
import org.apache.spark.storage.BlockManagerMessages.GetPeers;

/**
 * What the driver knows of executors and their blocks. It sends the block manager's messages
 * itself, since the methods that wrap them have other signatures on Scala 2.12 than on 2.13.
 */
record BlockDirectory(SparkContext context) {
  /** Spark lists the fallback storage of decommissioning as an executor with this id. */
  private static final String FALLBACK = "fallback";

  /** The executors that take blocks and tasks: not those being decommissioned, or excluded. */
  List<BlockManagerId> executors() {
    List<BlockManagerId> peers =
        ScalaInterop.list(ask(new GetPeers(context.env().blockManager().blockManagerId())));
    return peers.stream().filter(e -> !e.executorId().equals(FALLBACK) && !isExcluded(e)).toList();
  }

  private boolean isExcluded(BlockManagerId executor) {
    if (context.taskScheduler() instanceof TaskSchedulerImpl scheduler
        && scheduler.healthTrackerOpt().isDefined()) {
      HealthTracker health = scheduler.healthTrackerOpt().get();
      synchronized (scheduler) { // The scheduler's lock guards the tracker.
        return health.isExecutorExcluded(executor.executorId())
            || health.isNodeExcluded(executor.host());
      }
    }
    return false;
  }

  /** Whether the scheduler can give an executor tasks. This sends no message. */
  boolean isRunning(BlockManagerId executor) {
    return !(context.taskScheduler() instanceof TaskSchedulerImpl scheduler)
        || scheduler.isExecutorAlive(executor.executorId());
  }

  /** For each block, where its copies are. */
  List<List<BlockManagerId>> locations(List<? extends BlockId> blocks) {
    Object reply = ask(new GetLocationsMultipleBlockIds(blocks.toArray(BlockId[]::new)));
    return ScalaInterop.list(reply).stream().map(ScalaInterop::<BlockManagerId>list).toList();
  }

  private Object ask(Object message) {
    var master = context.env().blockManager().master().driverEndpoint();
    return master.askSync(message, ScalaInterop.anyTag());
  }
}
