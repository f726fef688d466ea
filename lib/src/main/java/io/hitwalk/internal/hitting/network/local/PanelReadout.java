package io.hitwalk.internal.hitting.network.local;

import static io.hitwalk.internal.arithmetic.WideSum.ROUNDOFF;
import static io.hitwalk.internal.hitting.network.reduced.Forest.NONE;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.hitting.network.NetworkEquations;
import io.hitwalk.internal.hitting.network.NetworkTuning;
import io.hitwalk.internal.hitting.network.reduced.Branch;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a panel's potentials into times, and bounds the rounding error that this adds. Not for
 * sharing between threads.
 */
final class PanelReadout {

  private final ReducedLaplacian reduced;
  private final Interpolation interpolation;
  private final PanelSolver panel;
  private final Branch branch;
  private final Team team;
  private final int width;
  private final double[] x;

  /** The rows' potentials above the target's; infinite in other components. */
  private final double[] v;

  private final Times times;
  private final int columns;

  /** For each lane, how far the target stands above its row, and a bound on that number's error. */
  private final double[] height;

  private final double[] heightError;

  PanelReadout(
      ReducedLaplacian reduced,
      Interpolation interpolation,
      PanelSolver panel,
      Times times,
      Team team) {
    this.reduced = reduced;
    this.interpolation = interpolation;
    this.panel = panel;
    this.times = times;
    this.team = team;
    branch = new Branch(reduced);
    width = panel.kernels.width;
    x = panel.x;
    v = panel.residual;
    columns = times.mean.length / reduced.row.length;
    height = new double[width];
    heightError = new double[width];
  }

  /** Fills adjacent columns, one to a target, and returns the relative error added to each. */
  double[] write(List<TargetUpdate> updates, int firstColumn) {
    int lanes = updates.size();
    int[] components = new int[lanes];
    double[] level = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      TargetUpdate update = updates.get(lane);
      components[lane] = reduced.component[update.row];
      level[lane] = x[update.row * width + lane];
      locate(update, lane);
    }
    team.forEachRange(
        reduced.rows(),
        NetworkTuning.PART,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            shiftRow(row, components, level);
          }
        });
    int nodes = reduced.row.length;
    RowKernels used = lanes == width ? panel.kernels : RowKernels.of(lanes, false);
    team.forEachRange(
        nodes,
        NetworkTuning.PART,
        (from, to) -> {
          for (int node = from; node < to; node++) {

            interpolation.write(node, v, used, width, times.mean, node * columns + firstColumn);
          }
        });
    double[] errors = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      TargetUpdate update = updates.get(lane);
      int column = firstColumn + lane;
      double ofNodes = interpolation.error(components[lane]) + writeBranches(update, lane, column);
      // A return time is a sum over neighbours, and may double their errors.
      errors[lane] = 2 * ofNodes + writeReturns(update, column);
      if (times.states != null) {
        errors[lane] = Math.max(errors[lane], writeStates(update, lane, times.states, column));
      }
    }
    return errors;
  }

  private void locate(TargetUpdate update, int lane) {
    height[lane] = 0;
    heightError[lane] = 0;
    if (update.freeRow(reduced) == NONE) {
      double gap = measure(update.branches[0], update, lane);
      int place = 0;
      while (branch.node(place) != update.node) {
        place++;
      }
      height[lane] = branch.height(place, gap);
      heightError[lane] = branch.heightError(place, gap);
    }
  }

  /** Works out a branch for a target, and returns how far its near end stands above its far end. */
  private double measure(int index, TargetUpdate update, int lane) {
    branch.measure(index, update.node);
    return x[reduced.row[branch.near] * width + lane] - x[reduced.row[branch.far] * width + lane];
  }

  private void shiftRow(int row, int[] components, double[] level) {
    int component = reduced.component[row];
    for (int lane = 0; lane < level.length; lane++) {
      v[row * width + lane] =
          component == components[lane]
              ? x[row * width + lane] - level[lane] - height[lane]
              : Double.POSITIVE_INFINITY;
    }
  }

  private double potential(int coreNode, int lane) {
    return v[reduced.row[coreNode] * width + lane];
  }

  private double potentialError(int coreNode, int lane) {
    return heightError[lane] + 4 * ROUNDOFF * Math.abs(potential(coreNode, lane));
  }

  /** Rewrites the branches that the target changes. */
  private double writeBranches(TargetUpdate update, int lane, int column) {
    double worst = 0;
    for (int index : update.branches) {
      double gap = measure(index, update, lane);
      double base = potential(branch.near, lane);
      double baseError = potentialError(branch.near, lane);
      for (int place = 0; place < branch.places; place++) {
        int node = branch.node(place);
        if (node != update.node) {
          double time = base + branch.height(place, gap) + reduced.bias(node);
          times.mean[node * columns + column] = time;
          worst = Math.max(worst, (baseError + branch.heightError(place, gap)) / Math.max(1, time));
        }
      }
      // No potential outside the target's own branch is below both its ends'.
      double least = Math.min(base, potential(branch.far, lane));
      worst = Math.max(worst, heightError[lane] / Math.max(1, least));
    }
    return worst;
  }

  private double writeReturns(TargetUpdate update, int column) {
    Adjacency arcs = reduced.arcs;
    int terms = 0;
    for (int member : update.members) {
      double sum = 0;
      double load = arcs.strength(member);
      for (int arc = arcs.start[member]; arc < arcs.start[member + 1]; arc++) {
        int other = arcs.other[arc];
        if (!reduced.isTarget(other, update.node)) {
          double bias = reduced.bias(other);
          double steps = (times.mean[other * columns + column] - bias) / (1 - bias);
          sum += arcs.weight(arc) / load * steps;
        }
      }
      times.mean[member * columns + column] = load == 0 ? Double.POSITIVE_INFINITY : 1 + sum;
      terms = Math.max(terms, arcs.degree(member));
    }
    return (2.0 * terms + 12) * ROUNDOFF;
  }

  private double writeStates(TargetUpdate update, int lane, double[] states, int column) {
    EdgeCurrents currents = new EdgeCurrents(reduced, update.node);
    for (int node = 0; node < reduced.row.length; node++) {
      if (reduced.row[node] != NONE) {
        currents.setCore(node, potential(node, lane), potentialError(node, lane));
      }
    }
    for (int index = 0; index < reduced.forest.branches(); index++) {
      currents.setBranch(branch, measure(index, update, lane));
    }
    return currents.writeStates(reduced.component[update.row], states, columns, column);
  }

  /** Makes an unconverged column's times possible ones, which only brings them nearer the truth. */
  void clamp(TargetUpdate update, int column) {
    Adjacency arcs = reduced.arcs;
    for (int node = 0; node < reduced.row.length; node++) {
      if (reduced.componentOf(node) == reduced.component[update.row] && arcs.degree(node) > 0) {
        clamp(times.mean, node, node + 1, column);
        if (times.states != null && Arrays.binarySearch(update.members, node) < 0) {
          clamp(times.states, arcs.start[node], arcs.start[node + 1], column);
        }
      }
    }
  }

  private void clamp(double[] values, int from, int to, int column) {
    for (int i = from * columns + column; i < to * columns; i += columns) {
      values[i] = NetworkEquations.possible(values[i]);
    }
  }
}
