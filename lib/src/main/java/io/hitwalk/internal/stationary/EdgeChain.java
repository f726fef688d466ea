package io.hitwalk.internal.stationary;

import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import org.jspecify.annotations.Nullable;

/**
 * All that a measure over edge states reads.
 *
 * @param components see {@link MarkovChain#components}
 */
public record EdgeChain(
    TransitionMatrix dynamics, Shards<Equilibrium> start, @Nullable Shards<long[]> components) {
  /** Marks each state's fate for a batch, and returns whether any is {@link Reachability#MAYBE}. */
  public boolean markFates(Loop<Transitions> loop, Batch batch) {
    if (components == null) {
      return Reachability.search(loop, batch);
    }
    Reachability.byComponent(loop, batch, dynamics.blocks(), components);
    return false;
  }
}
