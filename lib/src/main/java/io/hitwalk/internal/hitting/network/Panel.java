package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Finds and certifies a circuit's potentials for as many targets at a time as it has lanes. Not for
 * sharing between threads.
 *
 * <p>The matrix is an M-matrix. So if no row's balance of currents is out by more than ε times its
 * node's own load, no potential and no time is out by more than ε times itself.
 */
final class Panel {
  private final Factor factor;
  private final Circuit circuit;
  final Lanes lanes;
  private final Team team;
  private final int width;
  private final ConjugateGradients solver;

  /** The share of the tolerance that the iteration aims at. */
  private final double margin;

  /** The potentials, each lane up to a constant. */
  final double[] x;

  /** The residual; free for other use between solves. */
  final double[] residual;

  Panel(Factor factor, Lanes lanes, Team team) {
    this.factor = factor;
    circuit = factor.circuit;
    this.lanes = lanes;
    this.team = team;
    width = lanes.width;
    solver = new ConjugateGradients(factor, lanes, team);
    // With a complete factor an iteration is far cheaper than another round.
    margin = factor.complete ? 0.05 : 0.7;
    x = new double[circuit.rows() * width];
    residual = new double[x.length];
  }

  /** Solves for one sink to a lane. Lanes beyond the sinks stay idle. */
  Refinement[] solve(List<Sink> sinks, Goal goal, Monitor monitor) {
    Refinement[] targets = new Refinement[sinks.size()];
    for (int lane = 0; lane < targets.length; lane++) {
      targets[lane] = new Refinement(goal);
    }
    double[] aims = new double[width];
    Arrays.fill(aims, margin * goal.tolerance);
    solver.change(sinks);
    Feed feed = new Feed(factor, lanes, sinks);
    feed.carryLoads(x);
    long sweeps = round(x, aims, targets, 0, monitor);
    while (judge(targets, certify(feed), sweeps, monitor)) {
      for (int lane = 0; lane < targets.length; lane++) {
        aims[lane] /= 4;
        for (int i = lane; targets[lane].isDone() && i < residual.length; i += width) {
          residual[i] = 0;
        }
      }
      feed.carry(residual);
      sweeps = round(residual, aims, targets, sweeps, monitor);
      for (int i = 0; i < x.length; i++) {
        x[i] += residual[i];
      }
    }
    return targets;
  }

  /** Gives the targets their fresh bounds, and says whether any goes on. */
  private boolean judge(Refinement[] targets, double[] bounds, long sweeps, Monitor monitor) {
    boolean going = false;
    double worst = 0;
    for (int lane = 0; lane < targets.length; lane++) {
      if (!targets[lane].isDone()) {
        targets[lane].certify(bounds[lane], !solver.recurrence.isActive(lane));
        going |= !targets[lane].isDone();
        worst = Math.max(worst, bounds[lane]);
      }
    }
    monitor.progress(sweeps, worst);
    return going;
  }

  /**
   * Turns carried loads into potentials, in place. Returns the sweeps so far, with one for the
   * fresh residual that must follow.
   */
  private long round(
      double[] b, double[] aims, Refinement[] targets, long before, Monitor monitor) {
    solver.begin(b, aims);
    long sweeps = before;
    long last = before + Refinement.LONGEST_ROUND;
    while (sweeps < last && Refinement.countIteration(targets, solver.recurrence)) {
      solver.iterate();
      monitor.progress(++sweeps, solver.recurrence.worstDefect());
    }
    solver.finish(b);
    return sweeps + 1;
  }

  /** Computes the residual afresh, and returns each lane's bound. */
  private double[] certify(Feed feed) {
    List<Sink> sinks = feed.sinks;
    int[] components = feed.components;
    double[] bounds = feed.startResidual(x, residual);
    int[] free = new int[width];
    for (int lane = 0; lane < sinks.size(); lane++) {
      free[lane] = sinks.get(lane).freeRow(circuit);
    }
    Parts parts = new Parts(circuit.rows(), width);
    parts.forEach(
        team,
        (from, to, sums, at) -> {
          double[] sizes = new double[width];
          double[] worst = new double[width];
          for (int row = from; row < to; row++) {
            lanes.balanceRow(circuit.laplacian, row, x, residual, sizes);
            judgeRow(row, components, free, sizes, worst);
          }
          System.arraycopy(worst, 0, sums, at + width, width);
        });
    for (int lane = 0; lane < width; lane++) {
      bounds[lane] += parts.max(lane);
    }
    return bounds;
  }

  private void judgeRow(int row, int[] components, int[] free, double[] sizes, double[] worst) {
    for (int lane = 0; lane < width; lane++) {
      double defect = circuit.loads.defect(row, residual[row * width + lane], sizes[lane]);
      if (defect > worst[lane] && row != free[lane] && circuit.component[row] == components[lane]) {
        worst[lane] = defect;
      }
    }
  }
}
