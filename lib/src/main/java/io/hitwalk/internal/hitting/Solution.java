package io.hitwalk.internal.hitting;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import java.util.List;

/** A solver's answer for one batch, in its own unknowns. */
public interface Solution extends AutoCloseable {
  /** How each column ended, and its proved bound. The bound holds for the lifted times too. */
  List<Outcome> outcomes();

  /**
   * Each block's times from its nodes, given their first steps. Call it once, and use the result
   * before closing this.
   */
  Shards<Times> lift(Shards<Equilibrium> firstStep);

  @Override
  void close();
}
