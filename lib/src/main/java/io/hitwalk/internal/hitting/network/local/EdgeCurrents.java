package io.hitwalk.internal.hitting.network.local;

import static io.hitwalk.internal.arithmetic.WideSum.ROUNDOFF;
import static io.hitwalk.internal.hitting.network.reduced.Forest.NONE;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.hitting.network.reduced.Branch;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;

/**
 * One target's potentials at every node and currents in every edge, from which the states' times
 * follow. Currents in branches come from their closed form, since Ohm's law says nothing of an edge
 * with no resistance.
 */
final class EdgeCurrents {
  private final ReducedLaplacian reduced;
  private final int target;
  private final double[] potential;

  /** A bound on the rounding error in a node's potential and in its currents here. */
  private final double[] error;

  /** For a node in a branch: its parent, the current to it, and the current to the far end. */
  private final int[] parent;

  private final double[] upward;
  private final double[] onward;

  EdgeCurrents(ReducedLaplacian reduced, int target) {
    this.reduced = reduced;
    this.target = target;
    int nodes = reduced.row.length;
    potential = new double[nodes];
    error = new double[nodes];
    parent = new int[nodes];
    upward = new double[nodes];
    onward = new double[nodes];
  }

  void setCore(int node, double value, double valueError) {
    potential[node] = value;
    error[node] = valueError;
    parent[node] = NONE;
  }

  /** Takes a branch's values, after the core's. */
  void setBranch(Branch branch, double gap) {
    for (int place = 0; place < branch.places; place++) {
      int node = branch.node(place);
      potential[node] = potential[branch.near] + branch.height(place, gap);
      error[node] =
          error[branch.near] + branch.heightError(place, gap) + branch.currentError(place, gap);
      parent[node] = branch.up(place) == NONE ? branch.near : branch.node(branch.up(place));
      upward[node] = branch.current(place, gap);
      onward[node] = branch.through(gap);
    }
  }

  /** Fills a column, and returns a bound on the relative rounding error in it. */
  double writeStates(int component, double[] states, int columns, int column) {
    Adjacency arcs = reduced.arcs;
    double worst = 0;
    for (int node = 0; node < potential.length; node++) {
      boolean arrives = reduced.componentOf(node) == component;
      double bias = reduced.bias(node);
      for (int state = arcs.start[node]; state < arcs.start[node + 1]; state++) {
        double steps = arrives ? 0 : Double.POSITIVE_INFINITY;
        if (arrives && !reduced.isTarget(node, target)) {
          int previous = arcs.other[state];
          double back = bias == 0 || previous == node ? 0 : current(node, previous);
          steps = potential[node] + bias * back;
          double ofCurrent = 3 * (error[node] + error[previous]) + 12 * ROUNDOFF * Math.abs(back);
          worst = Math.max(worst, (error[node] + bias * ofCurrent) / Math.max(1, steps));
        }
        states[state * columns + column] = steps;
      }
    }
    return worst + 2 * ROUNDOFF;
  }

  private double current(int from, int to) {
    if (parent[from] == to || parent[to] == from) {
      return parent[from] == to ? upward[from] : -upward[to];
    }
    if (parent[from] != NONE || parent[to] != NONE) {
      return parent[from] != NONE ? onward[from] : -onward[to];
    }
    return (potential[from] - potential[to])
        / (reduced.half(from, target) + reduced.half(to, target));
  }
}
