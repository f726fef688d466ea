package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.domain.SubstructuredCholesky;
import java.io.Serializable;

/**
 * One block's matrix for a single target set, written out for a factor. Each arc that the set is in
 * the way of leads to the ground, and the set's own rows are empty.
 */
final class GroundedRows implements SubstructuredCholesky.Rows, Serializable {
  private final int index;
  private final long[] ghosts;
  private final CsrMatrix laplacian;

  GroundedRows(LaplacianBlock block, TargetCuts cuts) {
    index = block.index();
    ghosts = block.ghosts();
    laplacian = new CsrMatrix(block.laplacian.start);
    EffectiveEdge edge = new EffectiveEdge(block, cuts, cuts.touched(block));
    for (int node = 0; node < block.nodes(); node++) {
      if (block.link[node] || cuts.isTarget(block.place(node), 0)) {
        continue;
      }
      for (int arc = laplacian.start[node]; arc < laplacian.start[node + 1]; arc++) {
        edge.follow(node, arc);
        boolean blocked = edge.isBlocked(0);
        laplacian.column[arc] = blocked ? block.half.length : block.laplacian.column[arc];
        laplacian.value[arc] = blocked ? edge.conductance[0] : block.laplacian.value[arc];
        laplacian.diagonal[node] -= laplacian.value[arc];
      }
    }
  }

  @Override
  public int index() {
    return index;
  }

  @Override
  public CsrMatrix laplacian() {
    return laplacian;
  }

  @Override
  public long[] ghosts() {
    return ghosts;
  }
}
