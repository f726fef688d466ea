package io.hitwalk.internal.stationary;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.ChainSolver;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.equation.Equation;
import io.hitwalk.internal.equation.RightHandSide;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The stationary distribution of a walk that jumps, which is second-order PageRank.
 *
 * <p>Jumps land evenly, so follow one walk from each node until its first jump. With Q the damped
 * rows and b each arc's share of its source's weight, the visits to the states are (1 − R)·x, where
 * x = b + Qᵀx. A node has one more visit than its states, for the start, and π is in proportion to
 * the visits. Since b is positive, a residual relative to it bounds the relative error of every
 * entry.
 */
final class PageRank implements AutoCloseable {
  private enum Vector implements VectorName {
    SHARE,
    VISITS,
    /** By out-arc, the visits. */
    ARC_VISITS,
    LIFT
  }

  private enum Sum implements Reduction.Key {
    VISITS
  }

  private static final Equation VISITS =
      new Equation(
          "pagerank",
          Equation.Kind.VISITS,
          Vector.VISITS,
          RightHandSide.of(Vector.SHARE),
          Reachability.SURE,
          null);

  /** The result is a ratio of sums of visits, and has their error twice. */
  private static final double SHARE_OF_TOLERANCE = 0.4;

  private final TransitionMatrix matrix;
  private final SolverControl control;
  private final Loop<Transitions> loop;
  private final ChainSolver solver;

  PageRank(TransitionMatrix matrix, SolverControl control) {
    this.matrix = matrix;
    this.control = control;
    loop = new Loop<>(matrix.rows(), 1);
    solver = new ChainSolver(loop, matrix, control);
  }

  StationaryReport solve(double tolerance) {
    loop.then(
        (t, work) ->
            work.put(
                Vector.SHARE,
                t.routing().bySlot(Equilibrium.unknown(t.block).firstSteps(t.block))));
    Routing.toStates(loop, Vector.SHARE);
    loop.then(
        (t, work) -> {
          work.put(Vector.SHARE, work.inbox());

          work.zeroed(Vector.VISITS);
          work.marks = Reachability.arrivals(t.block, new long[1][0], new long[0]);
        });
    double aim = SHARE_OF_TOLERANCE * tolerance;
    Outcome visits = solver.solve(VISITS, aim, aim).get(0);
    // A wide iterate stands for τ·x, and sums over all blocks follow.
    double each =
        visits.bound
            + 4 * matrix.rounding * matrix.cancellation
            + matrix.rows().count() * WideSum.ROUNDOFF;
    double error = 2 * Outcome.boundFrom(each);
    return StationaryReport.of(
        StationaryReport.iteration(control.acceleration(), matrix),
        solver.preconditioner(),
        1,
        visits,
        visits.bound,
        error,
        tolerance);
  }

  /** Each node's visits, on the scale of x. */
  private static double[] nodeVisits(Transitions t, Workspace work) {
    double[] x = work.get(Vector.VISITS);
    int[] start = t.block.in.start;
    return IntStream.range(0, t.block.nodes())
        .mapToDouble(
            node -> 1 / (1 - t.leak) + Arrays.stream(x, start[node], start[node + 1]).sum())
        .toArray();
  }

  /** The solution by node and by out-arc, not yet stored. Use it before closing this. */
  Shards<ArcEquilibrium> arcs() {
    Routing.toSlots(loop, Vector.VISITS);
    double total = loop.finish(PageRank::lift).sums(Sum.VISITS)[0];
    Routing.toSlots(loop, Vector.LIFT);
    return loop.view((t, work) -> assemble(t, work, total));
  }

  private static void lift(Transitions t, Workspace work) {
    work.put(Vector.ARC_VISITS, t.routing().byArc(work.inbox(), 1));
    double[] visits = nodeVisits(t, work);
    double[] x = work.get(Vector.VISITS);
    double[] lift = work.uninitialised(Vector.LIFT);
    for (int node = 0; node < visits.length; node++) {
      for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
        lift[state] = x[state] / visits[node];
      }
    }
    work.reduction().sums(Sum.VISITS)[0] = Arrays.stream(visits).sum();
  }

  private static ArcEquilibrium assemble(Transitions t, Workspace work, double total) {
    double[] visits = nodeVisits(t, work);
    double[] x = work.get(Vector.ARC_VISITS);
    double[] pullback = new double[x.length];
    for (int node = 0; node < visits.length; node++) {
      for (int arc = t.block.out.start[node]; arc < t.block.out.start[node + 1]; arc++) {
        pullback[arc] = x[arc] / visits[node];
      }
    }
    return new ArcEquilibrium(
        Equilibrium.byWeight(
            IntStream.rangeClosed(0, visits.length).toArray(),
            new long[visits.length],
            Arrays.stream(visits).map(own -> own / total).toArray(),
            null),
        new long[x.length],
        Arrays.stream(x).map(own -> own / total).toArray(),
        t.routing().byArc(work.inbox(), 1),
        pullback);
  }

  @Override
  public void close() {
    solver.close();
    loop.close();
  }
}
