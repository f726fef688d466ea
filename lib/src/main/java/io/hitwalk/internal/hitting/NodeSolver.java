package io.hitwalk.internal.hitting;

/**
 * A solver whose unknowns are on the nodes, so that its times need no lifting. It has no moments.
 */
public interface NodeSolver extends HittingSolver {
  @Override
  NodeSolution solve(SolveRequest request);
}
