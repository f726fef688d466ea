package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.hitting.network.NetworkEquations;

/**
 * What one arc leads to in each column: its end, or a target on the way there. The current that
 * leaves along it is (v(here) − far)/resistance, where far is the potential there plus the rise.
 */
final class EffectiveEdge {
  private final LaplacianBlock block;
  private final TargetCuts cuts;
  private final boolean[] touched;
  private final int width;
  private int end;

  final double[] resistance;
  final double[] conductance;
  final double[] rise;
  private final boolean[] blocked;

  /** Takes, for each point, whether the cuts touch it. */
  EffectiveEdge(LaplacianBlock block, TargetCuts cuts, boolean[] touched) {
    this.block = block;
    this.cuts = cuts;
    this.touched = touched;
    width = cuts.width();
    resistance = new double[width];
    conductance = new double[width];
    rise = new double[width];
    blocked = new boolean[width];
  }

  void follow(int node, int arc) {
    end = block.laplacian.column[arc];
    int chain = block.chains.find(node, arc);
    int steps = chain < 0 ? 1 : block.chains.steps[chain];
    long via = chain < 0 ? block.place(node) : block.chains.via[chain];
    if (!touched[end] && !touched[node] && !block.link[node]) {
      set(0, width, arc, block.half[node], steps, false);
      return;
    }
    for (int column = 0; column < width; column++) {
      int toTarget =
          touched[end] ? cuts.stepsToTarget(block.place(end), via, steps, column) : TargetCuts.NONE;
      boolean fromTarget = cuts.isTarget(block.place(node), column);
      double half = fromTarget ? NetworkEquations.TARGET_HALF : block.half[node];
      boolean cut = toTarget != TargetCuts.NONE;
      set(column, column + 1, arc, half, cut ? toTarget : steps, cut);
    }
  }

  private void set(int from, int to, int arc, double nearHalf, int steps, boolean cut) {
    double farHalf = cut ? NetworkEquations.TARGET_HALF : block.half[end];
    double ohms = block.resistance(nearHalf, steps, farHalf);
    double siemens = LaplacianBlock.conductance(block.weight(arc), ohms);
    double volts = block.rise(steps, farHalf);
    for (int column = from; column < to; column++) {
      resistance[column] = ohms;
      conductance[column] = siemens;
      rise[column] = volts;
      blocked[column] = cut;
    }
  }

  /** The potential at the far end, given those of all points. */
  double far(double[] points, int column) {
    return blocked[column] ? 0 : points[end * width + column];
  }

  /** True if a target lies on the way to the end, or at it. */
  boolean isBlocked(int column) {
    return blocked[column];
  }
}
