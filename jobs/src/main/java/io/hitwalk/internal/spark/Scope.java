package io.hitwalk.internal.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/** Owns cached data and broadcasts, and frees what is left of them, newest first, when closed. */
public final class Scope implements AutoCloseable {
  private final Set<Runnable> cleanups = new LinkedHashSet<>();
  private final AtomicLong jobs = new AtomicLong();
  private @Nullable BlockPlacement placement;

  /** Where the shards that this scope owns are kept on a cluster. */
  synchronized BlockPlacement placement(SparkContext context) {
    if (placement == null) {
      placement = new BlockPlacement(context);
    }
    return placement;
  }

  /** How many Spark jobs its shards have run. */
  public long jobs() {
    return jobs.get();
  }

  void countJob() {
    jobs.incrementAndGet();
  }

  public synchronized void onClose(Runnable cleanup) {
    cleanups.add(cleanup);
  }

  /** Removes a cleanup that has already run. */
  public synchronized void forget(Runnable cleanup) {
    cleanups.remove(cleanup);
  }

  @Override
  public void close() {
    List<Runnable> left;
    synchronized (this) {
      left = new ArrayList<>(cleanups);
      cleanups.clear();
    }
    Collections.reverse(left);
    left.forEach(Runnable::run);
  }
}
