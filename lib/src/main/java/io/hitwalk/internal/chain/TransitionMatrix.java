package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A walk's step matrix over all blocks, with what solvers want to know of it. Its factors are made
 * when a solver first finds that it needs them, and then serve every target.
 */
public final class TransitionMatrix {
  /** A block with more states than this is not factored: the attempt alone would cost too much. */
  private static final int MOST_STATES = 4_000_000;

  /** So many states can be brought to one task, and eliminated again for each target. */
  private static final int SMALL = 50_000;

  /** The most heap that making a factor takes for each state. */
  private static final long SET_UP_BYTES = 900;

  private final Shards<Transitions> steps;
  private final Facts facts;
  private final Memo memo;

  /** Totals and extremes over the blocks. */
  public static final class Facts implements Serializable {
    private static final long serialVersionUID = 1L;

    public final long states;

    /** The line graph's arcs that have a positive probability. */
    public final long steps;

    public final long bytes;
    public final double leastProbability;

    /** See {@link Transitions#cancellation}. */
    public final double cancellation;

    private Facts(List<double[]> blocks) {
      states = blocks.stream().mapToLong(block -> (long) block[0]).sum();
      steps = blocks.stream().mapToLong(block -> (long) block[1]).sum();
      bytes = blocks.stream().mapToLong(block -> (long) block[2]).sum();
      leastProbability = blocks.stream().mapToDouble(block -> block[3]).min().orElse(1);
      cancellation = blocks.stream().mapToDouble(block -> block[4]).max().orElse(1);
    }
  }

  /** Holds the factors once they are made. Views of one matrix for different threads share it. */
  private static final class Memo {
    private boolean tried;
    private @Nullable Shards<SparseLu> factors;
  }

  private TransitionMatrix(Shards<Transitions> steps, Facts facts, Memo memo) {
    this.steps = steps;
    this.facts = facts;
    this.memo = memo;
  }

  /** Stores and measures a walk's rows. */
  public static TransitionMatrix of(Shards<Transitions> rows) {
    Shards<Transitions> steps = rows.seal();
    List<double[]> blocks =
        steps.collect(
            t ->
                new double[] {
                  t.block.states(), t.stepCount(), t.bytes(), t.leastProbability, t.cancellation()
                });
    return of(steps, new Facts(blocks));
  }

  /** Takes rows that were stored and measured before. */
  public static TransitionMatrix of(Shards<Transitions> steps, Facts facts) {
    return new TransitionMatrix(steps, facts, new Memo());
  }

  /** The same local matrix and factors, for a team of another size. */
  public TransitionMatrix with(Team team) {
    return new TransitionMatrix(LocalShards.of(steps.collect(t -> t), team), facts, memo);
  }

  public Shards<Transitions> steps() {
    return steps;
  }

  public Shards<Block> blocks() {
    return steps.map(t -> t.block);
  }

  public Facts facts() {
    return facts;
  }

  /** True if the line graph is hardly larger than the graph, as with roads, or simply small. */
  public boolean isSparse() {
    return SparseLu.canHold(facts.steps, facts.states);
  }

  /**
   * True if an earlier solve has found the factors necessary; and on Spark for a small graph, whose
   * rounds cost far more than any arithmetic that saves them.
   */
  boolean wantsFactorsAtOnce() {
    synchronized (memo) {
      if (memo.tried) {
        return true;
      }
    }
    return !steps.runsOnce() && facts.states <= 200_000 && isSparse();
  }

  /**
   * Sweeps without progress that a cycle sits out. A small chain cannot need many, and where there
   * are rare steps a plateau more likely means times too long for doubles.
   */
  long patience() {
    return 40 + 2 * Math.min(facts.states, !hasRareSteps() ? 2000 : isSparse() ? 100 : 300);
  }

  /** True if some steps are so unlikely that parts of the chain may be all but cut off. */
  public boolean hasRareSteps() {
    return facts.leastProbability < 1e-6;
  }

  /** True if π̂ may be found on the {@link DirectSolver}. */
  public boolean mayBeEliminated() {
    return isSparse() && (steps.count() == 1 ? !isTooLarge(facts.states) : facts.states <= SMALL);
  }

  /** True if an equation that iterations do not finish soon is best solved by elimination. */
  boolean wantsElimination() {
    return hasRareSteps() && isSparse() && facts.states <= SMALL;
  }

  /** Each block's factor, or null if none could be made within the limits. */
  @Nullable Shards<SparseLu> factors() {
    synchronized (memo) {
      if (!memo.tried) {
        // Times are about states / degree. A leak well below their inverse changes little.
        double leak = 0.05 / Math.max(1, facts.states);
        Shards<SparseLu> made =
            steps
                .map(t -> isTooLarge(t.block.states()) ? SparseLu.IDENTITY : SparseLu.of(t, leak))
                .seal();
        if (made.collect(SparseLu::isIdentity).contains(false)) {
          memo.factors = made;
        } else {
          made.free();
        }
        memo.tried = true;
      }
      return memo.factors;
    }
  }

  private static boolean isTooLarge(long states) {
    return states > MOST_STATES || SET_UP_BYTES * states > Runtime.getRuntime().maxMemory() / 3;
  }

  public void free() {
    steps.free();
    synchronized (memo) {
      if (memo.factors != null) {
        memo.factors.free();
      }
    }
  }
}
