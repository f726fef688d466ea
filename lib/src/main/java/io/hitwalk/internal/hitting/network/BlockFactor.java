package io.hitwalk.internal.hitting.network;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A block's share of the partitioned preconditioner: a {@link SampledCholesky} factor of its own
 * nodes, with those of all other blocks grounded. It knows no target, and needs no exchange.
 */
final class BlockFactor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The row that stands for all other blocks. Node i is row i + 1. */
  private static final int ELSEWHERE = 0;

  /** With so few arcs, a factor costs less than the Spark jobs that it may save. */
  private static final int SMALL = 1 << 19;

  /** A larger block gets one only if at most this share of its arcs leave it. */
  private static final double MOST_LEAVING = 0.2;

  /** Behind much lighter edges, a target is too large a change for a factor that ignores it. */
  private static final double WIDEST_WEIGHTS = 1e6;

  private final Rows factor;
  private final int[] position;

  private BlockFactor(Rows grounded) {
    SampledCholesky cholesky = new SampledCholesky(grounded, new int[] {ELSEWHERE});
    factor = cholesky.factor;
    position = cholesky.position;
    // The last row of a component that lies wholly in this block has no pivot, so ground it too.
    for (int row = 1; row < position.length; row++) {
      if (factor.own[position[row]] == 0) {
        factor.own[position[row]] = grounded.length(row) == 0 ? 1 : -1 / grounded.own[row];
      }
    }
  }

  /**
   * Factors a block, or returns null if the diagonal serves it better.
   *
   * @param laplacian as in {@link Wiring}: columns beyond its rows are in other blocks
   */
  static @Nullable BlockFactor of(Rows laplacian) {
    int nodes = laplacian.count();
    int[] lengths = new int[nodes + 1];
    DoubleSummaryStatistics conductances = new DoubleSummaryStatistics();
    for (int node = 0; node < nodes; node++) {
      for (int entry = laplacian.start[node]; entry < laplacian.start[node + 1]; entry++) {
        if (laplacian.value[entry] > 0) {
          conductances.accept(laplacian.value[entry]);
          lengths[node + 1]++;
          lengths[ELSEWHERE] += laplacian.column[entry] < nodes ? 0 : 1;
        }
      }
    }
    long arcs = conductances.getCount();
    if (arcs == 0
        || (arcs > SMALL && lengths[ELSEWHERE] > MOST_LEAVING * arcs)
        || conductances.getMax() > WIDEST_WEIGHTS * conductances.getMin()) {
      return null;
    }
    return new BlockFactor(grounded(laplacian, lengths));
  }

  private static Rows grounded(Rows laplacian, int[] lengths) {
    int nodes = laplacian.count();
    Rows.LaplacianBuilder builder = new Rows.LaplacianBuilder(lengths);
    for (int node = 0; node < nodes; node++) {
      for (int entry = laplacian.start[node]; entry < laplacian.start[node + 1]; entry++) {
        double conductance = laplacian.value[entry];
        int other = laplacian.column[entry] < nodes ? laplacian.column[entry] + 1 : ELSEWHERE;
        if (conductance > 0) {
          builder.add(node + 1, other, conductance);
          if (other == ELSEWHERE) {
            builder.add(ELSEWHERE, node + 1, conductance);
          }
        }
      }
    }
    return builder.build();
  }

  /** The potentials that some currents into the block's nodes would make. */
  double[] solve(double[] currents, int width) {
    double[] y = new double[currents.length + width];
    for (int row = 1; row < position.length; row++) {
      System.arraycopy(currents, (row - 1) * width, y, position[row] * width, width);
    }
    Lanes lanes = Lanes.of(width, true);
    lanes.scatter(factor, 0, position.length, y);
    lanes.gather(factor, 0, position.length, y, y, y);
    double[] potentials = new double[currents.length];
    for (int row = 1; row < position.length; row++) {
      System.arraycopy(y, position[row] * width, potentials, (row - 1) * width, width);
    }
    return potentials;
  }
}
