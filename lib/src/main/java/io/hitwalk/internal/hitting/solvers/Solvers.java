package io.hitwalk.internal.hitting.solvers;

import io.hitwalk.internal.chain.EdgeChain;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.horizon.HorizonSolver;
import io.hitwalk.internal.hitting.network.local.LocalNetworkSolver;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver;
import io.hitwalk.internal.hitting.nodes.NodeFormSolver;
import io.hitwalk.internal.hitting.states.StateSolver;
import io.hitwalk.internal.search.Basins;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets up the {@link HittingSolver} for a {@link Method}, on one chain. */
public final class Solvers {
  /** A factor that was chosen for some targets serves up to this many times as many. */
  private static final int REUSE = 4;

  private final MarkovChain chain;
  private final Acceleration afterNetwork;

  /** The last local network solver, and how many targets it was set up for. */
  private @Nullable LocalNetworkSolver local;

  private long localTargets;

  public Solvers(MarkovChain chain) {
    this(chain, Acceleration.NODE_FORM);
  }

  /**
   * @param afterNetwork how moments are solved, once the network solver has found the times
   */
  public Solvers(MarkovChain chain, Acceleration afterNetwork) {
    this.chain = chain;
    this.afterNetwork = afterNetwork;
  }

  /**
   * The caller closes the solver.
   *
   * @param method not {@link Method#NETWORK} if the walk jumps, avoids nodes or has costs
   * @param targets how many targets will share the cost of the set-up
   * @param avoided the {@link Batch#avoided} of all batches
   * @param horizon the steps that {@link Method#HORIZON} allows
   */
  public HittingSolver create(
      Method method,
      Shards<Equilibrium> firstStep,
      Goal goal,
      long targets,
      long[] avoided,
      long horizon) {

    return switch (method) {
      case JACOBI -> new StateSolver(chain.edgeChain(avoided), firstStep, Acceleration.NONE, null);
      case BICGSTAB ->
          new StateSolver(chain.edgeChain(avoided), firstStep, Acceleration.KRYLOV, null);
      case NODES -> onNodes(chain.edgeChain(avoided), firstStep, goal);
      case NETWORK -> onNetwork(network(targets), firstStep, goal);
      case HORIZON ->
          new HorizonSolver(
              chain.matrix(), firstStep, horizon, chain.graph().statistics().maxDegree());
    };
  }

  private HittingSolver onNodes(EdgeChain edges, Shards<Equilibrium> firstStep, Goal goal) {
    return NodeFormSolver.applies(edges, goal)
        ? new EscalatingSolver(
            new NodeFormSolver(edges, firstStep),
            new ReadyChain(edges),
            chain.graph().blocks(),
            firstStep)
        : new StateSolver(edges, firstStep, Acceleration.NODE_FORM, null);
  }

  /** Variances have no network form, so for moments its times start a solve over states. */
  private HittingSolver onNetwork(HittingSolver network, Shards<Equilibrium> firstStep, Goal goal) {
    Shards<Block> blocks = chain.graph().blocks();
    double alpha = chain.walk().simpleShare().orElseThrow();
    return goal.moments
        ? new StateSolver(chain.edgeChain(), firstStep, afterNetwork, network)
        : new EscalatingSolver(network, new NetworkChain(blocks, alpha), blocks, firstStep);
  }

  /** A chain that is there already. Solvers are broadcast, and Kryo takes no lambda or record. */
  private static final class ReadyChain implements EscalatingSolver.ChainSource {
    private final EdgeChain chain;

    ReadyChain(EdgeChain chain) {
      this.chain = chain;
    }

    @Override
    public EdgeChain get() {
      return chain;
    }
  }

  /** The chain of a network, which needs no more than its blocks. */
  private static final class NetworkChain implements EscalatingSolver.ChainSource {
    private final Shards<Block> blocks;
    private final double alpha;

    NetworkChain(Shards<Block> blocks, double alpha) {
      this.blocks = blocks;
      this.alpha = alpha;
    }

    @Override
    public EdgeChain get() {
      Downweighted walk = new Downweighted(alpha);
      return new EdgeChain(
          new TransitionMatrix(walk.transitions(blocks), walk.hasExactRows()),
          Basins.ofComponents(blocks, Components.of(blocks)),
          false,
          null);
    }

    @Override
    public void free(EdgeChain chain) {
      chain.matrix.free();
      Objects.requireNonNull(chain.basins).labels.free();
    }
  }

  private HittingSolver network(long targets) {
    Shards<Block> blocks = chain.graph().blocks();
    double alpha = chain.walk().simpleShare().orElseThrow();
    if (blocks.count() > 1 || !blocks.runsOnce()) {
      return PartitionedNetworkSolver.of(blocks, Objects.requireNonNull(chain.components()), alpha);
    }
    if (local == null || targets > REUSE * localTargets) {
      local = LocalNetworkSolver.of(blocks.only(), alpha, targets, blocks.team());
      localTargets = targets;
    }
    return local;
  }
}
