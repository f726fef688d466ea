package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Kernels;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * An equation's matrix, as the iterations use it. Their vectors are 0 on the states that the
 * equation leaves alone.
 */
final class StateOperator {
  /** What to do with a tile of a product while it is still in the cache. */
  interface Then extends Serializable {
    /** Fetches the registers that it needs, and returns the work on one range of entries. */
    Range bind(Transitions t, Workspace work);
  }

  interface Range {
    void run(int from, int to, double[] sums, double[] maxima);
  }

  private final Loop<Transitions> loop;
  private final boolean transposed;

  StateOperator(Loop<Transitions> loop, Equation equation) {
    this.loop = loop;
    this.transposed = equation.transposed;
    byte marks = equation.marks;
    loop.then(
        (t, work) -> {
          int[] fixed =
              IntStream.range(0, work.size()).filter(at -> (work.marks[at] & marks) == 0).toArray();
          work.attachment = new Pair<>(fixed, SparseLu.IDENTITY);
        });
  }

  @SuppressWarnings("unchecked")
  private static Pair<int[], SparseLu> attached(Workspace work) {
    return (Pair<int[], SparseLu>) Objects.requireNonNull(work.attachment);
  }

  /** Sets to 0 the entries in a range that the equation leaves alone. */
  static void mask(Workspace work, double[] vector, int from, int to) {
    int[] fixed = attached(work).first;
    int found = Arrays.binarySearch(fixed, from);
    for (int i = found < 0 ? -found - 1 : found; i < fixed.length && fixed[i] < to; i++) {
      vector[fixed[i]] = 0;
    }
  }

  /** Gives every block its preconditioner. */
  void attach(Shards<SparseLu> factors) {
    loop.then(
        factors, (t, work, factor) -> work.attachment = new Pair<>(attached(work).first, factor));
  }

  /** Applies the preconditioner to one register, into another. */
  void precondition(int source, int target) {
    boolean transpose = transposed;
    loop.then(
        (t, work) -> {
          double[] solved = work.overwrite(target);
          attached(work).second.solve(work.get(source), solved, work.width, transpose);
          mask(work, solved, 0, solved.length);
        });
  }

  /** Runs a local pass over all entries. */
  void pass(Then pass) {
    loop.then((t, work) -> run(t, work, 0, 0, pass.bind(t, work)));
  }

  static void run(Transitions t, Workspace work, int sums, int maxima, Range range) {
    int[] start = t.block.in.start;
    work.forEachTile(
        t.routing(),
        sums,
        maxima,
        (fromNode, toNode, someSums, someMaxima) ->
            range.run(
                start[fromNode] * work.width, start[toNode] * work.width, someSums, someMaxima));
  }

  /** Starts a sweep: after it, the inbox holds what {@link #finishSweep} needs. */
  void send(int source) {
    if (!transposed) {
      loop.sendToSlots(source);
      return;
    }
    loop.then(
        (t, work) -> {
          double[] outflow = work.overwrite(Registers.OUTFLOW, t.block.out.arcs());
          double[] mass = work.get(source);
          work.forEachTile(
              t.routing(), 0, 0, (from, to, s, m) -> Sweep.transposed(t, from, to, mass, outflow));
        });
    loop.sendToStates(Registers.OUTFLOW);
  }

  private static void finishSweep(
      Transitions t,
      Workspace work,
      boolean transposed,
      int fromNode,
      int toNode,
      double[] product) {
    if (transposed) {
      int from = t.block.in.start[fromNode];
      System.arraycopy(work.inbox(), from, product, from, t.block.in.start[toNode] - from);
    } else {
      Kernels.BEST.sweep(t, fromNode, toNode, work.width, work.inbox(), product);
    }
  }

  /**
   * One sweep and the end of a round: target = (I − Q)·source, and then a pass over it.
   *
   * @param sums how many sums the pass reports for each column; it also reports one maximum
   */
  Loop.Reduced multiply(int source, int target, int sums, Then then) {
    send(source);
    boolean transpose = transposed;
    return loop.finish(
        (t, work) -> {
          double[] x = work.get(source);
          double[] product = work.overwrite(target);
          double[] minusOne = new double[work.width];
          Arrays.fill(minusOne, -1);
          Range range = then.bind(t, work);
          work.forEachTile(
              t.routing(),
              sums * work.width,
              work.width,
              (fromNode, toNode, someSums, maxima) -> {
                int from = t.block.in.start[fromNode] * work.width;
                int to = t.block.in.start[toNode] * work.width;
                finishSweep(t, work, transpose, fromNode, toNode, product);
                Kernels.BEST.addScaled(product, x, minusOne, product, from, to);
                mask(work, product, from, to);
                range.run(from, to, someSums, maxima);
              });
        });
  }
}
