package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.factor.ApproximateCholesky;
import io.hitwalk.internal.linalg.factor.Cholesky;
import io.hitwalk.internal.linalg.ordering.EliminationOrder;
import java.util.Arrays;

/**
 * An elimination of all of a Laplacian's rows but some roots: exact if that is cheap, and else by
 * {@link ApproximateCholesky}, which never adds an edge.
 *
 * @param factor has the roots first, in their order
 * @param position each row's place in the factor
 * @param schur the Laplacian that is left on the roots
 */
record LaplacianFactor(CsrMatrix factor, int[] position, CsrMatrix schur, String kind) {
  /**
   * @param room the entries that the Schur complement may have by filling in
   * @param scale an exact factor may cost as much as it could for a matrix with so many entries
   */
  static LaplacianFactor of(CsrMatrix laplacian, int[] roots, long room, long scale) {
    if ((long) roots.length * roots.length <= room) {
      EliminationOrder order = BlockFactor.order(laplacian, roots, scale);
      if (order.cheap() == laplacian.rows() - roots.length) {
        return exact(laplacian, roots, order);
      }
    }
    ApproximateCholesky cholesky = new ApproximateCholesky(laplacian, roots);
    return new LaplacianFactor(
        cholesky.factor, cholesky.position, cholesky.schurComplement(), "approximate Cholesky");
  }

  private static LaplacianFactor exact(CsrMatrix laplacian, int[] roots, EliminationOrder order) {
    int[] position = order.positions();
    Arrays.setAll(position, row -> position.length - 1 - position[row]);
    for (int i = 0; i < roots.length; i++) {
      position[roots[i]] = i;
    }
    Cholesky cholesky = new Cholesky(laplacian.renumbered(position), roots.length);
    CsrMatrix schur = cholesky.schurComplement();
    return new LaplacianFactor(cholesky.factor(), position, schur, "sparse Cholesky");
  }
}
