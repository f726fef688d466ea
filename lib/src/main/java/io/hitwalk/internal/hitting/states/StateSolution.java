package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Transitions;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Values over edge states, still in the loop that found them. */
final class StateSolution implements Solution {
  private final Loop<Transitions> loop;
  private final List<Outcome> outcomes;
  private final Function<Shards<Equilibrium>, Shards<Times>> lifting;
  private @Nullable Shards<Times> lifted;

  private StateSolution(
      Loop<Transitions> loop,
      List<Outcome> outcomes,
      Function<Shards<Equilibrium>, Shards<Times>> lifting) {
    this.loop = loop;
    this.outcomes = outcomes;
    this.lifting = lifting;
  }

  /** Runs a solve, and closes the loop if that fails. */
  static Solution of(
      Loop<Transitions> loop,
      Supplier<List<Outcome>> solve,
      Function<Shards<Equilibrium>, Shards<Times>> lifting) {
    try {
      return new StateSolution(loop, solve.get(), lifting);
    } catch (Throwable failure) {
      loop.close();
      throw failure;
    }
  }

  @Override
  public List<Outcome> outcomes() {
    return outcomes;
  }

  @Override
  public Shards<Times> lift(Shards<Equilibrium> firstStep) {
    lifted = lifting.apply(firstStep).seal();
    loop.close();
    return lifted;
  }

  @Override
  public void close() {
    loop.close();
    if (lifted != null) {
      lifted.free();
    }
  }
}
