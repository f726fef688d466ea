package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.hitting.network.NetworkTuning;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.LaplacianBuilder;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.factor.ApproximateCholesky;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A block's share of the partitioned preconditioner: an {@link ApproximateCholesky} factor of its
 * own nodes, with those of all other blocks grounded. It knows no target, and needs no exchange.
 */
final class BlockCholesky implements Serializable {

  /** The row that stands for all other blocks. Node i is row i + 1. */
  private static final int ELSEWHERE = 0;

  private final CsrMatrix factor;
  private final int[] position;

  private BlockCholesky(CsrMatrix grounded) {
    ApproximateCholesky cholesky = new ApproximateCholesky(grounded, new int[] {ELSEWHERE});
    factor = cholesky.factor;
    position = cholesky.position;
    // The last row of a component that lies wholly in this block has no pivot, so ground it too.
    for (int row = 1; row < position.length; row++) {
      if (factor.diagonal[position[row]] == 0) {
        factor.diagonal[position[row]] =
            grounded.length(row) == 0 ? 1 : -1 / grounded.diagonal[row];
      }
    }
  }

  /**
   * Factors a block, or returns null if the diagonal serves it better.
   *
   * @param laplacian as in {@link LaplacianBlock}: columns beyond its rows are in other blocks
   */
  static @Nullable BlockCholesky of(CsrMatrix laplacian) {
    int nodes = laplacian.rows();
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
        || (arcs > NetworkTuning.SMALL_BLOCK_ARCS
            && lengths[ELSEWHERE] > NetworkTuning.MAX_LEAVING * arcs)
        || conductances.getMax() > NetworkTuning.WIDEST_BLOCK_WEIGHTS * conductances.getMin()) {
      return null;
    }
    return new BlockCholesky(grounded(laplacian, lengths));
  }

  private static CsrMatrix grounded(CsrMatrix laplacian, int[] lengths) {
    int nodes = laplacian.rows();
    LaplacianBuilder builder = new LaplacianBuilder(lengths);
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

  /** Finds the potentials that some currents into the block's nodes would make. */
  void solve(double[] currents, double[] potentials, int width) {
    double[] y = new double[currents.length + width];
    for (int row = 1; row < position.length; row++) {
      System.arraycopy(currents, (row - 1) * width, y, position[row] * width, width);
    }
    RowKernels kernels = RowKernels.of(width, true);
    kernels.scatter(factor, 0, position.length, y);
    kernels.gather(factor, 0, position.length, y, y, y);

    for (int row = 1; row < position.length; row++) {
      System.arraycopy(y, position[row] * width, potentials, (row - 1) * width, width);
    }
  }
}
