package io.hitwalk.internal.hitting.network;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The currents that are fed into a circuit for some targets, one to a lane. */
final class Feed {
  final List<Sink> sinks;

  /** Each lane's component, or {@link Forest#NONE} if the lane is idle. */
  final int[] components;

  private final Factor factor;
  private final Circuit circuit;
  private final Lanes lanes;
  private final int width;

  Feed(Factor factor, Lanes lanes, List<Sink> sinks) {
    this.factor = factor;
    this.lanes = lanes;
    this.sinks = sinks;
    circuit = factor.circuit;
    width = lanes.width;
    components = new int[width];
    for (int lane = 0; lane < width; lane++) {
      components[lane] = lane < sinks.size() ? circuit.component[sinks.get(lane).row] : Forest.NONE;
    }
  }

  /** Sets b to the loads, and does what {@link #carry} does. */
  void carryLoads(double[] b) {
    Arrays.fill(b, 0);
    BitSet changed = new BitSet();
    for (int lane = 0; lane < sinks.size(); lane++) {
      sinks.get(lane).changeLoads(b, width, lane, changed);
    }
    if (factor.carried == null) {
      add(circuit.loads.load, b);
      carry(b);
      return;
    }
    // What differs from the shared loads goes only up the paths from a few rows to their roots.
    for (int lane = 0; lane < sinks.size(); lane++) {
      Sink sink = sinks.get(lane);
      if (sink.freeRow(circuit) != Forest.NONE) {
        b[sink.row * width + lane] -= circuit.volume(sink.members[0]);
        changed.set(sink.row);
      }
    }
    int rest = factor.rest.count();
    for (int row = changed.length() - 1; row >= rest; row = changed.previousSetBit(row - 1)) {
      lanes.scatterRow(factor.lower, row, b);
      changed.set(factor.lower.parent(row));
    }
    add(factor.carried, b);
  }

  /** Lets each target draw off the currents b of all other rows, and replaces b by L⁻¹ b. */
  void carry(double[] b) {
    int[] rows = new int[sinks.size()];
    for (int lane = 0; lane < rows.length; lane++) {
      rows[lane] = sinks.get(lane).row;
    }
    carry(factor, lanes, rows, b);
  }

  /** The same for any row in each lane. */
  static void carry(Factor factor, Lanes lanes, int[] sinkRows, double[] b) {
    int width = lanes.width;
    for (int lane = 0; lane < sinkRows.length; lane++) {
      b[sinkRows[lane] * width + lane] = 0;
    }
    double[] total = new double[width];
    for (int at = 0; at < b.length; at += width) {
      lanes.mix(1, b, at, 1, total, 0, 0, total, 0);
    }
    for (int lane = 0; lane < sinkRows.length; lane++) {
      b[sinkRows[lane] * width + lane] = -total[lane];
    }
    lanes.scatter(factor.lower, factor.rest.count(), factor.lower.count(), b);
  }

  /**
   * Sets the residual to the loads, less what the targets' changes carry at potentials x.
   *
   * @return what the rounding of those changes adds to each lane's bound
   */
  double[] startResidual(double[] x, double[] residual) {
    Arrays.fill(residual, 0);
    add(circuit.loads.load, residual);
    double[] rounding = new double[width];
    for (int lane = 0; lane < sinks.size(); lane++) {
      rounding[lane] = sinks.get(lane).adjust(circuit, x, residual, width, lane);
    }
    return rounding;
  }

  /** Adds each row's value in the lanes whose target is in its component. */
  private void add(double[] byRow, double[] x) {
    for (int row = 0; row < byRow.length; row++) {
      lanes.addWhere(components, circuit.component[row], byRow[row], x, row * width);
    }
  }
}
