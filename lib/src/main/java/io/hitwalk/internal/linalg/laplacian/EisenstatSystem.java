package io.hitwalk.internal.linalg.laplacian;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Team;

/**
 * The system of {@link GaussSeidel}, where A = LD + DLᵀ − D. With t = M⁻ᵀp its product is √D·t +
 * M⁻¹(√D·p − Dt + Δt), which reads each entry of A once (Eisenstat, 1981). So a step costs what it
 * does with the diagonal as preconditioner, and about half as many are needed. One product cannot
 * be shared between threads.
 */
final class EisenstatSystem extends SplitSystem {
  /** L, with 1/√D as its diagonal. */
  private final CsrMatrix lower;

  private final int rows;
  private final double[] diagonal;
  private final double[] root;
  private final double[] t;
  private LowRankUpdate update = LowRankUpdate.NONE;

  EisenstatSystem(CsrMatrix factor, RowKernels kernels, double[] scale, Team team) {
    super(kernels, factor.rows(), team);
    rows = factor.rows();
    lower = new CsrMatrix(factor.start, factor.column, factor.value, new double[rows]);
    diagonal = new double[rows];
    root = new double[rows];
    t = new double[rows * width];
    double[] splitScale = new double[rows];
    for (int row = 0; row < rows; row++) {
      diagonal[row] = 1 / factor.diagonal[row];
      root[row] = Math.sqrt(diagonal[row]);
      lower.diagonal[row] = 1 / root[row];
      splitScale[row] = scale[row] * root[row];
    }
    loop.then((tiling, work) -> work.put(KrylovVector.ROW_SCALE, splitScale));
  }

  @Override
  public void update(LowRankUpdate other) {
    update = other;
  }

  @Override
  void multiply(double[] p, double[] q, Pass.Range then, Workspace work) {
    int[] start = work.tiling().start;
    for (int tile = 0; tile < start.length - 1; tile++) {
      kernels.gather(lower, start[tile], start[tile + 1], p, t, t);
      kernels.combine(diagonal, t, root, p, q, start[tile], start[tile + 1]);
    }
    update.addInflow(t, q, width);
    for (int tile = start.length - 2; tile >= 0; tile--) {
      kernels.scatter(lower, start[tile], start[tile + 1], q);
      kernels.combine(root, t, lower.diagonal, q, q, start[tile], start[tile + 1]);
      then.run(start[tile], start[tile + 1], work.reduction());
    }
  }

  @Override
  Preconditioner preconditioner() {
    return Preconditioner.IDENTITY;
  }

  @Override
  void restrict(double[] b, double[] r) {
    kernels.combine(lower.diagonal, b, new double[rows], b, r, 0, rows);
  }

  @Override
  void extend(double[] y, double[] b) {
    kernels.gather(lower, 0, rows, y, b, b);
  }
}
