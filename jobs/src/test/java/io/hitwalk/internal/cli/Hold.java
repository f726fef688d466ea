package io.hitwalk.internal.cli;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Holds a local run for good in the phase that the property {@code hold.phase} names, once {@code
 * hold.after} of its tasks have ended, and says so on standard output.
 */
public final class Hold implements SparkPlugin, ExecutorPlugin {
  static final String HELD = "held";
  static final String STARTING = "starting";

  private final String phase = System.getProperty("hold.phase");
  private final AtomicInteger left = new AtomicInteger(Integer.getInteger("hold.after"));
  private final ThreadLocal<String> label = new ThreadLocal<>();

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return this;
  }

  @Override
  public void init(PluginContext context, Map<String, String> unused) {
    if (phase.equals(STARTING)) {
      hold();
    }
  }

  @Override
  public void onTaskStart() {
    label.set(String.valueOf(TaskContext.get().getLocalProperty("spark.job.description")));
  }

  @Override
  public void onTaskSucceeded() {
    if (label.get().startsWith("hitwalk: " + phase) && left.decrementAndGet() == 0) {
      hold();
    }
  }

  /** Deaf to interrupts, as a task in a long computation is. */
  private static void hold() {
    System.out.println(HELD);
    while (true) {
      Thread.interrupted();
      LockSupport.park();
    }
  }
}
