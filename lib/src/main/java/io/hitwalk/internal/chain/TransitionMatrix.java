package io.hitwalk.internal.chain;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.nodeform.NodeMatrix;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A walk's matrix P̂ over all blocks, with what solvers want to know of it. Its node form and its
 * factors are made when a solver first finds that it needs them, and then serve every target.
 */
public final class TransitionMatrix implements Serializable {
  private final Shards<Transitions> rows;
  private final boolean exactRows;

  /** The nodes that the node form stops at. If there are any, the rows belong to another matrix. */
  private final long[] stopped;

  public final long nodes;
  public final long sinks;
  public final long states;

  /** The line graph's arcs that have a positive probability. */
  public final long steps;

  /** Roughly the heap that the rows take, beside the graph. */
  public final long bytes;

  /** See {@link Transitions#cancellation}. */
  public final double cancellation;

  public final double leastProbability;

  /** True if the walk has a {@link #nodeForm}. */
  public final boolean hasTwoRates;

  /** See {@link Transitions#leak}. */
  public final double leak;

  /** {@link Sweep#ROUNDING}, with the two further roundings of damped rates and a margin. */
  public final double rounding;

  /** Bounds the relative error of a transposed sweep of values that are not negative. */
  final double transposedRounding;

  private @Nullable NodeMatrix nodeForm;
  private @Nullable LineGraphFactors factors;

  /**
   * Stores and measures a walk's rows.
   *
   * @param exactRows see {@link WalkModel#hasExactRows}
   */
  public TransitionMatrix(Shards<Transitions> unstored, boolean exactRows) {
    this.exactRows = exactRows;
    rows = unstored.seal();
    stopped = new long[0];
    long[] sums =
        rows.sum(
            t ->
                new long[] {
                  t.block.states(),
                  t.stepCount(),
                  t.bytes(),
                  t.hasTwoRates() ? 0 : 1,
                  t.block.nodes(),
                  countSinks(t.block)
                });
    states = sums[0];
    steps = sums[1];
    bytes = sums[2];
    hasTwoRates = sums[3] == 0;
    nodes = sums[4];
    sinks = sums[5];
    List<double[]> blocks =
        rows.collect(t -> new double[] {t.leastProbability, t.cancellation(), t.leak});
    leastProbability = blocks.stream().mapToDouble(block -> block[0]).min().orElse(1);
    cancellation = blocks.stream().mapToDouble(block -> block[1]).max().orElse(1);
    leak = blocks.get(0)[2];
    rounding = Sweep.ROUNDING + (leak > 0 ? 4 * WideSum.ROUNDOFF : 0);
    transposedRounding = rounding * cancellation;
  }

  private TransitionMatrix(TransitionMatrix same, long[] stopped) {
    this.stopped = stopped;
    rows = same.rows;
    exactRows = same.exactRows;
    nodes = same.nodes;
    sinks = same.sinks;
    states = same.states;
    steps = same.steps;
    bytes = same.bytes;
    cancellation = same.cancellation;
    leastProbability = same.leastProbability;
    hasTwoRates = same.hasTwoRates;
    leak = same.leak;
    rounding = same.rounding;
    transposedRounding = same.transposedRounding;
  }

  private static long countSinks(Block block) {
    return IntStream.range(0, block.nodes()).filter(node -> block.out.degree(node) == 0).count();
  }

  /**
   * The same rows for equations in which the walk stops at some nodes, with a node form of their
   * own.
   */
  public TransitionMatrix stoppingAt(long[] numbers) {
    return new TransitionMatrix(this, numbers);
  }

  public Shards<Transitions> rows() {
    return rows;
  }

  /** True if this is from {@link #stoppingAt}. */
  public boolean stops() {
    return stopped.length > 0;
  }

  public Shards<Block> blocks() {
    return rows.map(t -> t.block);
  }

  /**
   * How far the walk of the stored rates can be from the true walk, as the relative error of any
   * time, probability or ratio in π̂. Each of those is a ratio of two sums over spanning forests,
   * with one rate from each row in each term. A residual gives another bound, which is the better
   * one where the times are shorter than the states are many.
   *
   * @param longest the most steps that walks are expected to take before they end, or infinity
   */
  public double roundingOfRates(double longest) {
    return Math.min(Math.expm1(2 * Transitions.RATE_ERROR * states), ratesInResidual(longest));
  }

  /** The most that rounded rates add to the residual of values up to some size. */
  public double ratesInResidual(double longest) {
    return exactRows ? 0 : 1.5 * Transitions.RATE_ERROR * (longest + 1);
  }

  /** True if the line graph is hardly larger than the graph, as with roads, or simply small. */
  boolean isSparse() {
    return StateTuning.isSparse(steps, states);
  }

  /** True if some steps are so unlikely that parts of the chain may be all but cut off. */
  public boolean hasRareSteps() {
    return leastProbability < StateTuning.RARE_STEP;
  }

  /** The sweeps without progress that a cycle sits out. */
  public long patience() {
    return StateTuning.patience(states, rows.count());
  }

  /**
   * True if the {@link DirectSolver} may be tried when all else has failed. Damped rows never need
   * it.
   */
  public boolean mayBeEliminated() {
    return leak == 0
        && isSparse()
        && (rows.count() == 1 ? canFactor(states) : states <= StateTuning.MAX_DIRECT_STATES);
  }

  /** True if an equation that iterations do not finish soon is best solved by elimination. */
  public boolean wantsElimination() {
    return leak == 0 && hasRareSteps() && isSparse() && states <= StateTuning.MAX_DIRECT_STATES;
  }

  public synchronized NodeMatrix nodeForm() {
    if (nodeForm == null) {
      nodeForm = new NodeMatrix(rows, stopped);
    }
    return nodeForm;
  }

  /** True if an earlier solve has found the factors necessary, or on Spark if they are cheap. */
  synchronized boolean wantsFactorsAtOnce() {
    return factors != null
        || (!rows.runsOnce() && states <= StateTuning.STATES_FACTORED_AT_ONCE && isSparse());
  }

  /** True if no block is too large for a factor over its states. */
  boolean canBeFactored() {
    return !rows.collect(t -> canFactor(t.block.states())).contains(false);
  }

  synchronized LineGraphFactors factors() {
    if (factors == null) {
      factors = new LineGraphFactors(rows.map(t -> new Pair<>(t, new double[0])));
    }
    return factors;
  }

  /** Takes over factors that follow π̂, or frees them if there are others already. */
  synchronized void adopt(LineGraphFactors made) {
    if (factors == null) {
      factors = made;
    } else {
      made.free();
    }
  }

  private static boolean canFactor(long states) {
    return states <= StateTuning.MAX_FACTOR_STATES
        && StateTuning.FACTOR_SET_UP_BYTES * states <= Runtime.getRuntime().maxMemory() / 3;
  }

  public synchronized void free() {
    if (stopped.length == 0) {
      rows.free();
    }
    if (factors != null) {
      factors.free();
    }
    if (nodeForm != null) {
      nodeForm.free();
    }
  }
}
