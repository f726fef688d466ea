package io.hitwalk.internal.hitting.network.partitioned;

import static io.hitwalk.internal.arithmetic.WideSum.ROUNDOFF;

import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.hitting.network.NetworkEquations;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.shard.Pair;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns a block's certified potentials into times, and bounds the rounding error that this adds.
 */
final class BlockReadout {
  /** A bound on the relative error of the closed forms, whose terms are all positive. */
  private static final double ERROR = 32 * ROUNDOFF;

  private final LaplacianBlock block;
  private final CsrMatrix arcs;
  private final GroundedBlock grounded;
  private final double[] points;
  private final int width;
  private final EffectiveEdge first;
  private final EffectiveEdge second;
  private final double[] mean;
  private final double @Nullable [] states;
  private final double[] errors;

  private BlockReadout(GroundedBlock grounded, double[] points, boolean stateTimes) {
    block = grounded.block;
    arcs = block.laplacian;
    this.grounded = grounded;
    this.points = points;
    width = grounded.width;
    first = grounded.newEdge();
    second = grounded.newEdge();
    mean = new double[block.nodes() * width];
    states = stateTimes ? new double[Math.multiplyExact(arcs.entries(), width)] : null;
    errors = new double[width];
    Arrays.fill(errors, ERROR);
  }

  /** A block's times, and the relative error added to each column. */
  static Pair<Times, double[]> read(GroundedBlock grounded, double[] points, boolean stateTimes) {
    BlockReadout readout = new BlockReadout(grounded, points, stateTimes);
    LaplacianBlock block = grounded.block;
    for (int node = 0; node < block.nodes(); node++) {
      if (block.link[node]) {
        readout.readLink(node);
      } else {
        readout.readEnd(node);
      }
      readout.readExceptions(node);
    }
    return new Pair<>(new Times(readout.mean, null, null, null, readout.states), readout.errors);
  }

  private void readEnd(int node) {
    double bias = NetworkEquations.bias(arcs.length(node), block.alpha);
    for (int i = node * width; i < (node + 1) * width; i++) {
      mean[i] = NetworkEquations.possible(points[i] + bias);
    }
    for (int arc = arcs.start[node]; states != null && arc < arcs.start[node + 1]; arc++) {
      first.follow(node, arc);
      for (int column = 0; column < width; column++) {
        double potential = points[node * width + column];
        double gap = potential - first.far(points, column);
        double current = first.conductance[column] * (gap - first.rise[column]);
        double size = first.conductance[column] * (Math.abs(gap) + first.rise[column]);
        setState(node, arc, column, potential, current, size);
      }
    }
  }

  /** Kirchhoff's law at a link, in a form that divides only by its two resistances together. */
  private void readLink(int node) {
    int arc = arcs.start[node];
    first.follow(node, arc);
    second.follow(node, arc + 1);
    double bias = NetworkEquations.bias(2, block.alpha);
    for (int column = 0; column < width; column++) {
      double r1 = first.resistance[column];
      double r2 = second.resistance[column];
      double v1 = first.far(points, column) + first.rise[column];
      double v2 = second.far(points, column) + second.rise[column];
      double potential = (r2 * v1 + r1 * v2 + 2 * r1 * r2) / (r1 + r2);
      double current = (v2 - v1 + 2 * r2) / (r1 + r2);
      double size = (Math.abs(v1) + Math.abs(v2)) / (r1 + r2) + 2;
      mean[node * width + column] = NetworkEquations.possible(potential + bias);
      setState(node, arc, column, potential, current, size);
      setState(node, arc + 1, column, potential, 2 - current, size);
    }
  }

  private void setState(
      int node, int state, int column, double potential, double current, double size) {
    if (states != null && grounded.reaches(node, column) && !grounded.isTarget(node, column)) {
      double bias = NetworkEquations.bias(arcs.length(node), block.alpha);
      double steps = NetworkEquations.possible(potential + bias * current);
      states[state * width + column] = steps;
      errors[column] =
          Math.max(errors[column], ERROR * (Math.abs(potential) + bias * size) / steps);
    }
  }

  /** Writes the infinite times, and at a target the return time. */
  private void readExceptions(int node) {
    for (int column = 0; column < width; column++) {
      if (!grounded.reaches(node, column) || arcs.length(node) == 0) {
        mean[node * width + column] = Double.POSITIVE_INFINITY;
        for (int arc = arcs.start[node]; states != null && arc < arcs.start[node + 1]; arc++) {
          states[arc * width + column] = Double.POSITIVE_INFINITY;
        }
      } else if (grounded.isTarget(node, column)) {
        mean[node * width + column] = NetworkEquations.possible(returnTime(node, column));
        errors[column] = Math.max(errors[column], ERROR + 2.0 * arcs.length(node) * ROUNDOFF);
      }
    }
  }

  /**
   * The current into a target along an edge is the number of further steps from that first step.
   */
  private double returnTime(int node, int column) {
    double load = block.load[node];
    double time = 1;
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      first.follow(node, arc);
      time += first.conductance[column] / load * (first.far(points, column) + first.rise[column]);
    }
    return time;
  }
}
