package io.hitwalk.internal.layout;

import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.network.Network;
import io.hitwalk.internal.hitting.network.Worker;
import io.hitwalk.internal.result.Answerer;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.stationary.EdgeChain;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A whole model, as every executor of the replicated layout gets it. Tasks only read it, but for
 * the transient fields, which each JVM fills in for itself under a lock.
 */
final class Replica implements Serializable {
  private static final long serialVersionUID = 1L;

  final Block block;
  private final Equilibrium start;
  private final @Nullable Transitions steps;
  private final TransitionMatrix.@Nullable Facts facts;
  private final long @Nullable [] components;
  private final @Nullable Network network;

  private transient @Nullable TransitionMatrix dynamics;
  private transient @Nullable Semaphore seats;
  private transient @Nullable Map<Thread, WeakReference<Worker>> workers;

  /** Reaches the user only in local mode, where tasks share the driver's object. */
  private final transient @Nullable Monitor monitor;

  Replica(Model model, boolean withStates, @Nullable Network network, Monitor monitor) {
    EdgeChain edges = withStates ? model.edges() : null;
    block = only(model.chain().graph().blocks());
    start = only(model.start());
    dynamics = edges == null ? null : edges.dynamics();
    steps = edges == null ? null : only(edges.dynamics().steps());
    facts = edges == null ? null : edges.dynamics().facts();
    Shards<long[]> labels = edges == null ? null : edges.components();
    components = labels == null ? null : only(labels);
    this.network = network;
    this.monitor = monitor;
  }

  static <T> T only(Shards<T> shards) {
    return shards.collect(value -> value).get(0);
  }

  private static <T> Shards<T> local(T value, Team team) {
    return LocalShards.of(List.of(value), team);
  }

  /** A view for one task. All tasks of a JVM share one preconditioner. */
  synchronized Answerer answerer(Team team) {
    EdgeChain edges = null;
    if (steps != null && facts != null) {
      dynamics = dynamics == null ? TransitionMatrix.of(local(steps, team), facts) : dynamics;
      edges =
          new EdgeChain(
              dynamics.with(team),
              local(start, team),
              components == null ? null : local(components, team));
    }
    Worker worker = network == null ? null : worker(network, team);
    return new Answerer(
        local(block, team),
        local(start, team),
        edges,
        worker == null
            ? null
            : (batch, goal, effort) -> worker.solve(batch, goal, effort.monitor()));
  }

  /**
   * The worker of this thread's last task, unless its memory has been wanted for something else.
   */
  private Worker worker(Network form, Team team) {
    workers = workers == null ? new WeakHashMap<>() : workers;
    WeakReference<Worker> last = workers.get(Thread.currentThread());
    Worker worker = last == null ? null : last.get();
    if (worker == null) {
      worker = new Worker(form, team);
      workers.put(Thread.currentThread(), new WeakReference<>(worker));
    }
    return worker;
  }

  /** Admits as many tasks at once as this JVM has memory for. */
  synchronized Semaphore seats(int count) {
    seats = seats == null ? new Semaphore(count) : seats;
    return seats;
  }

  Monitor monitor() {
    return monitor == null ? Monitor.NONE : monitor;
  }
}
