package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A walk's matrix P̂ over all blocks, with what solvers want to know of it. Its factors are made
 * when a solver first finds that it needs them, once in each JVM, and then serve every target.
 */
public final class TransitionMatrix implements Serializable {

  private final Shards<Transitions> rows;
  private final long states;

  /** The line graph's arcs that have a positive probability. */
  public final long steps;

  /** Roughly the heap that the rows take, beside the graph. */
  public final long bytes;

  /** See {@link Transitions#cancellation}. */
  public final double cancellation;

  public final double leastProbability;

  private transient boolean triedFactors;
  private transient @Nullable Shards<SparseLu> factors;

  /** Stores and measures a walk's rows. */
  public TransitionMatrix(Shards<Transitions> unstored) {
    rows = unstored.seal();
    List<double[]> blocks =
        rows.collect(
            t ->
                new double[] {
                  t.block.states(), t.stepCount(), t.bytes(), t.leastProbability, t.cancellation()
                });
    states = blocks.stream().mapToLong(block -> (long) block[0]).sum();
    steps = blocks.stream().mapToLong(block -> (long) block[1]).sum();
    bytes = blocks.stream().mapToLong(block -> (long) block[2]).sum();
    leastProbability = blocks.stream().mapToDouble(block -> block[3]).min().orElse(1);
    cancellation = blocks.stream().mapToDouble(block -> block[4]).max().orElse(1);
  }

  public Shards<Transitions> rows() {
    return rows;
  }

  public Shards<Block> blocks() {
    return rows.map(t -> t.block);
  }

  /** True if the line graph is hardly larger than the graph, as with roads, or simply small. */
  public boolean isSparse() {
    return StateTuning.isSparse(steps, states);
  }

  /** True if some steps are so unlikely that parts of the chain may be all but cut off. */
  public boolean hasRareSteps() {
    return leastProbability < StateTuning.RARE_STEP;
  }

  /** The sweeps without progress that a cycle sits out. */
  long patience() {
    return StateTuning.patience(states, hasRareSteps(), isSparse());
  }

  /** True if π̂ may be found by the {@link DirectSolver}. */
  public boolean mayBeEliminated() {
    return isSparse()
        && (rows.count() == 1 ? canFactor(states) : states <= StateTuning.MAX_DIRECT_STATES);
  }

  /** True if an equation that iterations do not finish soon is best solved by elimination. */
  boolean wantsElimination() {
    return hasRareSteps() && isSparse() && states <= StateTuning.MAX_DIRECT_STATES;
  }

  /** True if an earlier solve has found the factors necessary, or on Spark if they are cheap. */
  synchronized boolean wantsFactorsAtOnce() {
    return triedFactors
        || (!rows.runsOnce() && states <= StateTuning.STATES_FACTORED_AT_ONCE && isSparse());
  }

  /** Each block's factor, or null if none could be made within the limits. */
  synchronized @Nullable Shards<SparseLu> factors() {
    if (!triedFactors) {
      double leak = StateTuning.LEAK / Math.max(1, states);
      Shards<SparseLu> made =
          rows.map(t -> canFactor(t.block.states()) ? BlockLu.of(t, leak) : SparseLu.IDENTITY)
              .seal();
      if (made.collect(SparseLu::isIdentity).contains(false)) {
        factors = made;
      } else {
        made.free();
      }
      triedFactors = true;
    }
    return factors;
  }

  private static boolean canFactor(long states) {
    return states <= StateTuning.MAX_FACTOR_STATES
        && StateTuning.FACTOR_SET_UP_BYTES * states <= Runtime.getRuntime().maxMemory() / 3;
  }

  public synchronized void free() {
    rows.free();
    if (factors != null) {
      factors.free();
    }
  }
}
