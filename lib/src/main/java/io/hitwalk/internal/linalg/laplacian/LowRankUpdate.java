package io.hitwalk.internal.linalg.laplacian;

/** Δ: for each lane, changes in the conductances of a few of a Laplacian's edges. */
public final class LowRankUpdate {
  public static final LowRankUpdate NONE = new LowRankUpdate(new int[0][], new double[0][]);

  /** For each lane, its changed edges' rows, in pairs. */
  final int[][] ends;

  private final double[][] conductance;

  public LowRankUpdate(int[][] ends, double[][] conductance) {
    this.ends = ends;
    this.conductance = conductance;
  }

  LowRankUpdate renumbered(int[] number) {
    int[][] moved = new int[ends.length][];
    for (int lane = 0; lane < ends.length; lane++) {
      moved[lane] = new int[ends[lane].length];
      for (int i = 0; i < moved[lane].length; i++) {
        moved[lane][i] = number[ends[lane][i]];
      }
    }
    return new LowRankUpdate(moved, conductance);
  }

  /** Adds −Δx, which is the current that the changes bring into each row at potentials x. */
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
