package io.hitwalk.internal.hitting.network;

/**
 * What one arc leads to in each column: its end, or a target on the way there. The current that
 * leaves along it is (v(here) − far)/resistance, where far is the potential there plus the rise.
 */
final class Sight {
  private final Wiring wiring;
  private final Cuts cuts;
  private final boolean[] touched;
  private final int width;
  private int end;

  final double[] resistance;
  final double[] conductance;
  final double[] rise;
  private final boolean[] blocked;

  /** Takes, for each point, whether the cuts touch it. */
  Sight(Wiring wiring, Cuts cuts, boolean[] touched) {
    this.wiring = wiring;
    this.cuts = cuts;
    this.touched = touched;
    width = cuts.width();
    resistance = new double[width];
    conductance = new double[width];
    rise = new double[width];
    blocked = new boolean[width];
  }

  /** True if an end's arc is one edge that no target touches, so that the Laplacian says it all. */
  boolean isPlain(int node, int arc) {
    return wiring.steps[arc] == 1 && !touched[node] && !touched[wiring.laplacian.column[arc]];
  }

  void look(int node, int arc) {
    end = wiring.laplacian.column[arc];
    int steps = wiring.steps[arc];
    if (!touched[end] && !touched[node] && !wiring.link[node]) {
      set(0, width, arc, wiring.half[node], steps, false);
      return;
    }
    for (int column = 0; column < width; column++) {
      int toTarget =
          touched[end]
              ? cuts.stepsToTarget(wiring.number[end], wiring.backArc[arc], steps, column)
              : Cuts.NONE;
      boolean fromTarget = cuts.isTarget(wiring.number[node], column);
      double half = fromTarget ? Resistors.TARGET_HALF : wiring.half[node];
      boolean cut = toTarget != Cuts.NONE;
      set(column, column + 1, arc, half, cut ? toTarget : steps, cut);
    }
  }

  private void set(int from, int to, int arc, double nearHalf, int steps, boolean cut) {
    double farHalf = cut ? Resistors.TARGET_HALF : wiring.half[end];
    double ohms = wiring.resistance(nearHalf, steps, farHalf);
    double siemens = wiring.conductance(arc, ohms);
    double volts = wiring.rise(steps, farHalf);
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

  /** True if the arc leads back to a node with no target on the way. */
  boolean returnsTo(int node, int column) {
    return end == node && !blocked[column];
  }
}
