package io.hitwalk.internal.chain;

import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A walk as a Markov chain on edge states, in the form that solvers and simulations read. */
public final class EdgeChain implements Serializable {

  public final TransitionMatrix matrix;

  /** Each node's component, if that alone says which times are finite. */
  private final @Nullable Shards<long[]> components;

  public EdgeChain(TransitionMatrix matrix, @Nullable Shards<long[]> components) {
    this.matrix = matrix;
    this.components = components;
  }

  /**
   * True if it takes a search to tell which states reach a target, and some may do so by chance.
   */
  public boolean needsSearch() {
    return components == null;
  }

  /** Marks each state's {@link Reachability}, and returns whether any is only {@code MAYBE}. */
  public boolean markReachability(Loop<Transitions> loop, long[][] targets) {
    if (components == null) {
      return Reachability.search(loop, targets);
    }
    Reachability.byComponent(loop, targets, matrix.blocks(), components);
    return false;
  }
}
