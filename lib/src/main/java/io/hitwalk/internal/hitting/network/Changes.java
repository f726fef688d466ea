package io.hitwalk.internal.hitting.network;

import java.util.List;

/** Δ: the changes in conductance that each lane's target makes. */
final class Changes {
  /** For each lane, its changed edges' rows, in pairs. */
  private final int[][] ends;

  private final double[][] conductance;

  Changes(List<Sink> sinks) {
    ends = new int[sinks.size()][];
    conductance = new double[sinks.size()][];
    for (int lane = 0; lane < ends.length; lane++) {
      ends[lane] = sinks.get(lane).ends();
      conductance[lane] = sinks.get(lane).changes();
    }
  }

  void renumber(int[] number) {
    for (int[] rows : ends) {
      for (int i = 0; i < rows.length; i++) {
        rows[i] = number[rows[i]];
      }
    }
  }

  /** Adds the currents that the changes bring into each row at potentials x. */
  void addInflow(double[] x, double[] inflow, int width) {
    for (int lane = 0; lane < ends.length; lane++) {
      for (int edge = 0; edge < conductance[lane].length; edge++) {
        int from = ends[lane][2 * edge] * width + lane;
        int to = ends[lane][2 * edge + 1] * width + lane;
        double current = conductance[lane][edge] * (x[from] - x[to]);
        inflow[from] -= current;
        inflow[to] += current;
      }
    }
  }
}
