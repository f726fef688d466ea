package io.hitwalk.internal.hitting.solvers;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.NodeSolver;
import io.hitwalk.internal.hitting.network.local.LocalNetworkSolver;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver;
import io.hitwalk.internal.hitting.states.HorizonSolver;
import io.hitwalk.internal.hitting.states.StateSolver;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.MarkovChain;
import org.jspecify.annotations.Nullable;

/** Sets up the {@link HittingSolver} for a {@link Method}, on one chain. */
public final class Solvers {
  /** A factor that was chosen for some targets serves up to this many times as many. */
  private static final int REUSE = 4;

  private final MarkovChain chain;

  /** The last local network solver, and how many targets it was set up for. */
  private @Nullable LocalNetworkSolver local;

  private long localTargets;

  public Solvers(MarkovChain chain) {
    this.chain = chain;
  }

  /**
   * The caller closes the solver.
   *
   * @param targets how many targets will share the cost of the set-up
   * @param horizon the steps that {@link Method#HORIZON} allows
   */
  public HittingSolver create(Method method, Goal goal, long targets, long horizon) {
    return switch (method) {
      case JACOBI, BICGSTAB -> new StateSolver(chain.edgeChain(), method == Method.BICGSTAB, null);
      case HORIZON ->
          new HorizonSolver(chain.edgeChain(), horizon, chain.graph().statistics().maxDegree());
      // Variances have no network form, so for moments its times start a solve over states.
      case NETWORK ->
          goal.moments
              ? new StateSolver(chain.edgeChain(), true, network(targets))
              : network(targets);
    };
  }

  private NodeSolver network(long targets) {
    Shards<Block> blocks = chain.graph().blocks();
    double alpha = chain.walk().simpleShare().orElseThrow();
    if (blocks.count() > 1 || !blocks.runsOnce()) {
      return PartitionedNetworkSolver.of(blocks, alpha);
    }
    if (local == null || targets > REUSE * localTargets) {
      local = LocalNetworkSolver.of(blocks.only(), alpha, targets, blocks.team());
      localTargets = targets;
    }
    return local;
  }
}
