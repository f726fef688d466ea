package io.hitwalk.internal.layout;

import io.hitwalk.internal.spark.SparkSettings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The machines at hand.
 *
 * @param slots tasks that can run at once
 * @param executorSlots tasks that share one executor's heap
 */
public record Cluster(
    boolean local, int slots, int executorSlots, long executorHeap, long driverHeap) {
  /** The master {@code local-cluster[workers, cores of each, megabytes of each]}. */
  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*(\\d+)\\s*,\\s*(\\d+)\\s*,.*");

  /**
   * Asks the scheduler for its slots. Spark's {@code defaultParallelism} is no count of them, since
   * {@code spark.default.parallelism} overrides it.
   */
  public static Cluster of(JavaSparkContext context) {
    SparkContext spark = context.sc();
    long heap = Runtime.getRuntime().maxMemory();
    int slots =
        spark.maxNumConcurrentTasks(spark.resourceProfileManager().defaultResourceProfile());
    if (spark.isLocal()) {
      return new Cluster(true, Math.max(1, slots), Math.max(1, slots), heap, heap);
    }
    // The driver is listed among the executors.
    int executors = spark.statusTracker().getExecutorInfos().length - 1;
    return of(context.getConf(), executors, slots, (long) spark.executorMemory() << 20, heap);
  }

  /** The executors that have registered, or those that were asked for if they are more. */
  static Cluster of(
      SparkConf conf, int executors, int registeredSlots, long executorHeap, long driverHeap) {
    SparkSettings settings = new SparkSettings(conf);
    String master = conf.get("spark.master");
    Matcher localCluster = LOCAL_CLUSTER.matcher(master);
    int workerCores = localCluster.matches() ? Integer.parseInt(localCluster.group(2)) : 0;
    int executorCores = settings.executorCores().orElse(workerCores);
    int executorSlots =
        Math.max(
            1,
            executorCores > 0
                ? slots(executorCores, settings)
                : registeredSlots / Math.max(1, executors));

    // A standalone master reads only spark.cores.max, and other managers only the instances.
    int askedSlots;
    if (workerCores > 0) {
      int all = Integer.parseInt(localCluster.group(1)) * (workerCores / executorCores);
      int allowed = settings.maxCores().orElse(Integer.MAX_VALUE) / executorCores;
      askedSlots = Math.min(all, allowed) * executorSlots;
    } else if (master.startsWith("spark://")) {
      int cores = settings.maxCores().orElse(0);
      askedSlots =
          executorCores > 0 ? cores / executorCores * executorSlots : slots(cores, settings);
    } else {
      askedSlots = settings.executorInstances().orElse(0) * executorSlots;
    }
    int slots = Math.max(1, Math.max(askedSlots, registeredSlots));
    return new Cluster(false, slots, executorSlots, executorHeap, driverHeap);
  }

  private static int slots(int cores, SparkSettings settings) {
    return BigDecimal.valueOf(cores).divide(settings.taskCpus(), 0, RoundingMode.FLOOR).intValue();
  }

  /** How to give the tasks more heap. */
  String moreHeap() {
    return local
        ? "give the JVM more heap (HITWALK_JAVA_OPTS=-Xmx..., or --driver-memory)"
        : "raise --executor-memory and --driver-memory";
  }
}
