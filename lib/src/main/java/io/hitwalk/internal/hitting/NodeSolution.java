package io.hitwalk.internal.hitting;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import java.util.List;

/**
 * Times that are by node already. The first step is part of the equations that gave them.
 *
 * @param release frees the times, or hands their memory back to the solver
 */
public record NodeSolution(Shards<Times> times, List<Outcome> outcomes, Runnable release)
    implements Solution {
  @Override
  public Shards<Times> lift(Shards<Equilibrium> firstStep) {
    return times;
  }

  @Override
  public void close() {
    release.run();
  }
}
