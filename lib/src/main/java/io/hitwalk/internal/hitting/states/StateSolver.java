package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.chain.EdgeChain;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.NodeSolution;
import io.hitwalk.internal.hitting.NodeSolver;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.walk.Transitions;
import org.jspecify.annotations.Nullable;

/** The solver for any walk on any graph: {@link StateEquations} over edge states, then lifting. */
public final class StateSolver implements HittingSolver {

  /**
   * Bytes for each state and target: BiCGStab's six vectors, two for a preconditioner, and marks.
   */
  private static final long COLUMN_BYTES = 66;

  /** The same for the further unknowns of searches and hit probabilities, and of moments. */
  private static final long CHANCE_BYTES = 40;

  private static final long MOMENT_BYTES = 24;

  private final EdgeChain chain;
  private final boolean accelerated;
  private final @Nullable NodeSolver warmStart;

  /**
   * @param accelerated BiCGStab if true, else Jacobi sweeps
   * @param warmStart finds the times first, so that only the moments are left; closed with this
   */
  public StateSolver(EdgeChain chain, boolean accelerated, @Nullable NodeSolver warmStart) {
    this.chain = chain;
    this.accelerated = accelerated;
    this.warmStart = warmStart;
  }

  /** The heap that one target takes for each state. */
  public static long bytesPerState(boolean searches, boolean moments) {
    return COLUMN_BYTES + (searches ? CHANCE_BYTES : 0) + (moments ? MOMENT_BYTES : 0);
  }

  @Override
  public Solution solve(SolveRequest request) {
    Goal goal = request.goal();
    Goal timesOnly =
        new Goal(goal.tolerance / StateEquations.MOMENTS_MARGIN, goal.maxSweeps, true, false);
    try (NodeSolution guess = warmStart == null ? null : warmStart.solve(request.with(timesOnly))) {
      Loop<Transitions> loop =
          new Loop<>(chain.matrix.rows(), request.batch().width(), request.team());
      SolverControl control =
          new SolverControl(accelerated, goal.maxSweeps, request.monitor(), request.snapshots());
      return StateSolution.of(
          loop,
          () -> new StateEquations(chain, loop, goal, control).solve(request.batch(), guess),
          firstStep -> StateReadout.lift(loop, firstStep, goal, chain.needsSearch()));
    }
  }

  @Override
  public Footprint footprint(Goal goal) {
    Footprint first = warmStart == null ? new Footprint(0, 0, 0, 1, 1) : warmStart.footprint(goal);
    return new Footprint(
        first.shared() + chain.matrix.bytes,
        bytesPerState(chain.needsSearch(), goal.moments),
        first.perNode(),
        first.lanes(),
        1);
  }

  @Override
  public String preconditioner() {
    return warmStart == null ? "" : warmStart.preconditioner();
  }

  @Override
  public void close() {
    if (warmStart != null) {
      warmStart.close();
    }
  }
}
