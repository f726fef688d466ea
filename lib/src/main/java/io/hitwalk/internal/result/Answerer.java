package io.hitwalk.internal.result;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.states.HorizonSolver;
import io.hitwalk.internal.hitting.states.StateSolver;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.EdgeChain;
import io.hitwalk.internal.stationary.Equilibrium;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes one batch from targets to harvest, in whichever layout its shards have.
 *
 * @param edges null if the question does not {@link HittingQuery#usesStates}
 * @param network null unless the question's method is the network form
 */
public record Answerer(
    Shards<Block> blocks,
    Shards<Equilibrium> start,
    @Nullable EdgeChain edges,
    @Nullable NetworkSolver network) {
  /** The network form, set up for one layout. */
  public interface NetworkSolver {
    Solution solve(Batch batch, Goal goal, SolverControl effort);
  }

  /**
   * Answers for the targets from one position up to another. The result is sealed, and holds one
   * harvest for each block.
   */
  public Shards<List<BatchResult>> answer(
      HittingQuery question, long from, long to, Monitor monitor, Snapshots snapshots) {
    Batch batch = question.targets.batch(from, to);
    Goal goal = question.goal;
    SolverControl effort =
        new SolverControl(
            question.method != HittingQuery.Method.JACOBI, goal.maxSweeps, monitor, snapshots);
    Solution solution =
        switch (question.method) {
          case JACOBI, BICGSTAB -> StateSolver.solve(states(), batch, goal, effort, null);
          case HORIZON ->
              HorizonSolver.solve(
                  states(), batch, question.horizon, question.maxDegree, goal, effort);
          case NETWORK -> byNetwork(batch, goal, effort);
        };
    return ResultCollector.harvest(blocks, start, question, from, solution);
  }

  /** The step matrix and first steps. */
  public EdgeChain states() {
    return Objects.requireNonNull(edges);
  }

  /** Variances have no network form, so for moments its times start a solve over states. */
  private Solution byNetwork(Batch batch, Goal goal, SolverControl effort) {
    NetworkSolver solver = Objects.requireNonNull(network);
    if (!goal.moments) {
      return solver.solve(batch, goal, effort);
    }
    Goal first = new Goal(goal.tolerance / 100, goal.maxSweeps, true, false);
    Solution times = solver.solve(batch, first, effort);
    try {
      return StateSolver.solve(states(), batch, goal, effort, times);
    } finally {
      times.times().free();
    }
  }
}
