package io.hitwalk.internal.layout;

import io.hitwalk.internal.convergence.Monitor;
import java.io.Serializable;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** A whole problem, as every executor of the replicated layout gets it. */
final class Replica implements Serializable {

  final Problem problem;

  /** Reaches the user only in local mode, where tasks share the driver's object. */
  private final transient @Nullable Monitor monitor;

  private transient @Nullable Semaphore permits;

  Replica(Problem problem, Monitor monitor) {
    this.problem = problem;
    this.monitor = monitor;
  }

  /** Admits as many tasks at once as this JVM has memory for. */
  synchronized Semaphore permits(int count) {
    permits = permits == null ? new Semaphore(count) : permits;
    return permits;
  }

  Monitor monitor() {
    return monitor == null ? Monitor.NONE : monitor;
  }
}
