package io.hitwalk.internal.graph;

import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an iterative algorithm over the blocks of a graph, in any layout.
 *
 * <p>A round is some local steps, at most one exchange along the arcs, a last local step and a
 * reduction of a few numbers. On Spark that is one job, and only the newest round stays stored.
 *
 * <pre>
 * loop.then(update);                    // on every block
 * loop.sendToSlots(X);                  // each state's value goes to where its arc starts
 * Reduced dots = loop.finish(multiply); // reads work.inbox(), and reports sums
 * </pre>
 *
 * @param <G> what each block has that does not change
 */
public final class Loop<G extends Routed> implements AutoCloseable {
  /** What one block does. It obeys the rules of {@link Shards} for functions. */
  public interface Step<G> extends Serializable {
    void run(G part, Workspace work);
  }

  /** A step that also reads the block's value in other shards. */
  public interface StepWith<G, U> extends Serializable {
    void run(G part, Workspace work, U value);
  }

  /** The sums and maxima that the blocks reported. */
  public record Reduced(double[] sums, double[] maxima) {
    void add(double[] someSums, double[] someMaxima) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += someSums[i];
      }
      for (int i = 0; i < maxima.length; i++) {
        maxima[i] = Math.max(maxima[i], someMaxima[i]);
      }
    }
  }

  private final Shards<G> parts;
  private final int width;
  private final boolean inPlace;
  private final List<Shards<?>> stored = new ArrayList<>();

  /** The vectors as last stored, and this round's steps so far applied to a view of them. */
  private Shards<Workspace> settled;

  private @Nullable Shards<Pair<G, Workspace>> pending;

  public Loop(Shards<G> parts, int width) {
    this.parts = parts;
    this.width = width;
    this.inPlace = parts.runsOnce();
    int threads = parts.team().size();
    this.settled = parts.map(part -> new Workspace(part.routing().block.states(), width, threads));
  }

  public int width() {
    return width;
  }

  /** True if there is one block, so that a local fixed point is the global one. */
  public boolean isWhole() {
    return parts.count() == 1;
  }

  private Shards<Pair<G, Workspace>> open() {
    boolean shared = !inPlace;
    return pending != null
        ? pending
        : settled.zip(parts, (work, part) -> new Pair<>(part, shared ? work.fork() : work));
  }

  /** Adds a local step to this round. */
  public void then(Step<G> step) {
    pending =
        open()
            .map(
                both -> {
                  step.run(both.first, both.second);
                  return both;
                });
  }

  /** Adds a local step that reads other shards. */
  public <U> void then(Shards<U> values, StepWith<G, U> step) {
    pending =
        open()
            .zip(
                values,
                (both, value) -> {
                  step.run(both.first, both.second, value);
                  return both;
                });
  }

  /** Sends a register over states to the slots of the same arcs. */
  public void sendToSlots(int register) {
    exchange(register, true);
  }

  /** Sends a register over slots to the states of the same arcs. */
  public void sendToStates(int register) {
    exchange(register, false);
  }

  private void exchange(int register, boolean toSlots) {
    if (isWhole()) {
      then((part, work) -> work.inbox = work.get(register));
      return;
    }
    if (pending != null) {
      settled = pending.map(Loop::withoutInbox).keep();
      stored.add(settled);
      pending = null;
    }
    Shards<List<byte[]>> mail =
        open()
            .shuffle(
                parts.count(),
                both ->
                    both.first
                        .routing()
                        .pack(both.second.get(register), both.second.width, toSlots));
    then(
        mail,
        (part, work, messages) ->
            work.inbox = part.routing().unpack(messages, work.get(register), work.width, toSlots));
  }

  private static Workspace withoutInbox(Pair<?, Workspace> both) {
    both.second.inbox = null;
    return both.second;
  }

  /** Ends the round with a step, and returns what the blocks reported last. */
  public Reduced finish(Step<G> step) {
    then(step);
    Shards<Workspace> next = open().map(Loop::withoutInbox).cut();
    stored.add(next);
    List<double[][]> reports = next.collect(Workspace::reported);
    stored.remove(stored.size() - 1);
    close();
    stored.add(next);
    settled = next;
    pending = null;
    Reduced total =
        new Reduced(new double[reports.get(0)[0].length], new double[reports.get(0)[1].length]);
    reports.forEach(report -> total.add(report[0], report[1]));
    return total;
  }

  /** Something made from each block as it stands. It must be stored before the loop goes on. */
  public <R> Shards<R> view(Shards.Fn2<G, Workspace, R> function) {
    return open().map(both -> function.apply(both.first, both.second));
  }

  /** Frees the stored vectors. */
  @Override
  public void close() {
    stored.forEach(Shards::free);
    stored.clear();
  }
}
