package io.hitwalk.internal.walk;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Shards;
import java.util.Map;

/** A rule for the next step, given the last. A new walk is one new class of this kind. */
public interface Walk {
  /** Each block's step probabilities, not yet stored. */
  Shards<Transitions> transitions(Graph graph);

  /** The walk in a few words, with its parameters. */
  String describe();

  /**
   * The numbers that, with the graph, fix every step, under names that no other walk uses. A walk
   * that gives none is told from others by its step probabilities, which is always safe.
   */
  default Map<String, Double> parameters() {
    return Map.of();
  }

  /** True if every arc out of a node can follow every arc in, but perhaps for the step back. */
  default boolean takesEveryTurn() {
    return false;
  }
}
