package io.hitwalk.internal.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.BlockManagerId;
import scala.collection.immutable.Seq;

/** Tasks without input or result, each of which prefers one executor. It may run elsewhere. */
final class ExecutorTasksRdd extends RDD<Object> {
  interface Work extends Runnable, Serializable {}

  record Task(BlockManagerId executor, Work work) implements Serializable {}

  private record Part(int index, Task task) implements Partition {}

  private final transient List<Task> tasks;

  private ExecutorTasksRdd(SparkContext context, List<Task> tasks) {
    super(parent(context), ScalaInterop.anyTag());
    this.tasks = tasks;
  }

  /** Of the two constructors of an RDD, only the one with a parent links on both Scalas. */
  private static RDD<Object> parent(SparkContext context) {
    return context.emptyRDD(ScalaInterop.anyTag());
  }

  static void run(SparkContext context, List<Task> tasks) {
    if (!tasks.isEmpty()) {
      new ExecutorTasksRdd(context, tasks).count();
    }
  }

  /** Executors in the form that Spark takes for preferred locations. */
  static Seq<String> locations(List<BlockManagerId> executors) {
    return ScalaInterop.seq(
        executors.stream().map(e -> "executor_" + e.host() + "_" + e.executorId()).toList());
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    return ScalaInterop.seq(List.of());
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, tasks.size())
        .mapToObj(index -> new Part(index, tasks.get(index)))
        .toArray(Partition[]::new);
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return locations(List.of(((Part) partition).task.executor));
  }

  @Override
  public scala.collection.Iterator<Object> compute(Partition partition, TaskContext context) {
    ((Part) partition).task.work.run();
    return ScalaInterop.iterator(Collections.emptyIterator());
  }
}
