package io.hitwalk.internal.hitting.network;

import static io.hitwalk.internal.hitting.network.Forest.NONE;
import static io.hitwalk.internal.hitting.network.Resistors.ROUNDOFF;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a panel's potentials into times, and bounds the rounding error that this adds. Not for
 * sharing between threads.
 */
final class Readout {
  private static final int PART = 4096;

  private final Circuit circuit;
  private final Interpolation interpolation;
  private final Panel panel;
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

  Readout(Circuit circuit, Interpolation interpolation, Panel panel, Times times, Team team) {
    this.circuit = circuit;
    this.interpolation = interpolation;
    this.panel = panel;
    this.times = times;
    this.team = team;
    branch = new Branch(circuit);
    width = panel.lanes.width;
    x = panel.x;
    v = panel.residual;
    columns = times.mean.length / circuit.row.length;
    height = new double[width];
    heightError = new double[width];
  }

  /** Fills adjacent columns, one to a sink, and returns the relative error added to each. */
  double[] write(List<Sink> sinks, int firstColumn) {
    int lanes = sinks.size();
    int[] components = new int[lanes];
    double[] level = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      Sink sink = sinks.get(lane);
      components[lane] = circuit.component[sink.row];
      level[lane] = x[sink.row * width + lane];
      locate(sink, lane);
    }
    for (int row = 0; row < circuit.rows(); row++) {
      shiftRow(row, components, level);
    }
    int nodes = circuit.row.length;
    Lanes used = lanes == width ? panel.lanes : new Lanes(lanes);
    team.forEach(
        (nodes + PART - 1) / PART,
        part -> {
          for (int node = part * PART; node < Math.min(nodes, (part + 1) * PART); node++) {
            interpolation.write(node, v, used, width, times.mean, node * columns + firstColumn);
          }
        });
    double[] errors = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      Sink sink = sinks.get(lane);
      int column = firstColumn + lane;
      double ofNodes = interpolation.error(components[lane]) + writeBranches(sink, lane, column);
      // A return time is a sum over neighbours, and may double their errors.
      errors[lane] = 2 * ofNodes + writeReturns(sink, column);
      if (times.states != null) {
        errors[lane] = Math.max(errors[lane], writeStates(sink, lane, times.states, column));
      }
    }
    return errors;
  }

  private void locate(Sink sink, int lane) {
    height[lane] = 0;
    heightError[lane] = 0;
    if (sink.freeRow(circuit) == NONE) {
      double gap = measure(sink.branches[0], sink, lane);
      int place = 0;
      while (branch.node(place) != sink.node) {
        place++;
      }
      height[lane] = branch.height(place, gap);
      heightError[lane] = branch.heightError(place, gap);
    }
  }

  /** Works out a branch for a sink, and returns how far its near end stands above its far end. */
  private double measure(int index, Sink sink, int lane) {
    branch.measure(index, sink.node);
    return x[circuit.row[branch.near] * width + lane] - x[circuit.row[branch.far] * width + lane];
  }

  private void shiftRow(int row, int[] components, double[] level) {
    int component = circuit.component[row];
    for (int lane = 0; lane < level.length; lane++) {
      v[row * width + lane] =
          component == components[lane]
              ? x[row * width + lane] - level[lane] - height[lane]
              : Double.POSITIVE_INFINITY;
    }
  }

  private double potential(int coreNode, int lane) {
    return v[circuit.row[coreNode] * width + lane];
  }

  private double potentialError(int coreNode, int lane) {
    return heightError[lane] + 4 * ROUNDOFF * Math.abs(potential(coreNode, lane));
  }

  /** Rewrites the branches that the target changes. */
  private double writeBranches(Sink sink, int lane, int column) {
    double worst = 0;
    for (int index : sink.branches) {
      double gap = measure(index, sink, lane);
      double base = potential(branch.near, lane);
      double baseError = potentialError(branch.near, lane);
      for (int place = 0; place < branch.places; place++) {
        int node = branch.node(place);
        if (node != sink.node) {
          double time = base + branch.height(place, gap) + circuit.bias(node);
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

  private double writeReturns(Sink sink, int column) {
    Adjacency arcs = circuit.arcs;
    int terms = 0;
    for (int member : sink.members) {
      double sum = 0;
      double load = Resistors.load(arcs, member);
      for (int arc = arcs.start[member]; arc < arcs.start[member + 1]; arc++) {
        int other = arcs.other[arc];
        if (!circuit.isTarget(other, sink.node)) {
          double bias = circuit.bias(other);
          double steps = (times.mean[other * columns + column] - bias) / (1 - bias);
          sum += arcs.weight(arc) / load * steps;
        }
      }
      times.mean[member * columns + column] = load == 0 ? Double.POSITIVE_INFINITY : 1 + sum;
      terms = Math.max(terms, arcs.degree(member));
    }
    return (2.0 * terms + 12) * ROUNDOFF;
  }

  private double writeStates(Sink sink, int lane, double[] states, int column) {
    Flow flow = new Flow(circuit, sink.node);
    for (int node = 0; node < circuit.row.length; node++) {
      if (circuit.row[node] != NONE) {
        flow.setCore(node, potential(node, lane), potentialError(node, lane));
      }
    }
    for (int index = 0; index < circuit.forest.branches(); index++) {
      flow.setBranch(branch, measure(index, sink, lane));
    }
    return flow.writeStates(circuit.component[sink.row], states, columns, column);
  }

  /** Makes an unconverged column's times possible ones, which only brings them nearer the truth. */
  void clamp(Sink sink, int column) {
    Adjacency arcs = circuit.arcs;
    for (int node = 0; node < circuit.row.length; node++) {
      if (circuit.componentOf(node) == circuit.component[sink.row] && arcs.degree(node) > 0) {
        clamp(times.mean, node, node + 1, column);
        if (times.states != null && Arrays.binarySearch(sink.members, node) < 0) {
          clamp(times.states, arcs.start[node], arcs.start[node + 1], column);
        }
      }
    }
  }

  private void clamp(double[] values, int from, int to, int column) {
    for (int i = from * columns + column; i < to * columns; i += columns) {
      values[i] = Resistors.possible(values[i]);
    }
  }
}
