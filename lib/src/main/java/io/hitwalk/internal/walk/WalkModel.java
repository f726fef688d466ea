package io.hitwalk.internal.walk;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Shards;
import java.util.Map;
import java.util.OptionalDouble;

/** A rule for the next step, given the last. A new walk is one new class of this kind. */
public interface WalkModel {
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
    return simpleShare().isPresent();
  }

  /**
   * The α for which every step is the simple walk's with probability α, and else the
   * non-backtracking walk's. Only such a walk has a network form and a closed form for π̂.
   */
  default OptionalDouble simpleShare() {
    return OptionalDouble.empty();
  }

  /** True if every step goes by the arcs' weights alone, so that the walk has no memory. */
  default boolean isSimple() {
    return simpleShare().orElse(0) == 1;
  }

  /** True if no row has two different positive rates, so that rounding changes no ratio in it. */
  default boolean hasExactRows() {
    return isSimple() || simpleShare().orElse(1) == 0;
  }

  /** True if {@link Transitions#hasTwoRates} holds on every graph. */
  default boolean hasTwoRates() {
    return simpleShare().isPresent();
  }
}
