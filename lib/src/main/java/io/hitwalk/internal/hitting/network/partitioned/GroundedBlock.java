package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.hitting.network.NetworkEquations;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.SparseProduct;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.refinement.ResidualBound;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * One block's equations for one batch. The unknowns are the ends that can reach a target and are
 * not one, and residuals and potentials are 0 on the other nodes.
 */
final class GroundedBlock {
  private enum Vector implements VectorName {
    /** Room for a {@link SparseProduct}. */
    COPY
  }

  final LaplacianBlock block;
  final int width;
  final RowKernels kernels;
  private final Workspace work;
  private final Grounding targets;

  private final EffectiveEdge edge;

  /** For the component that was last asked about, the columns that have a target in it. */
  private final boolean[] reached;

  private long component = -1;

  /** A view of a workspace that has a {@link Grounding} attached. */
  GroundedBlock(LaplacianBlock block, Workspace work) {
    this.block = block;
    this.work = work;
    width = work.width;
    targets = work.attachment(Grounding.class);
    kernels = RowKernels.of(width, true);
    edge = newEdge();
    reached = new boolean[width];
  }

  EffectiveEdge newEdge() {
    return new EffectiveEdge(block, targets.cuts, targets.touched);
  }

  boolean reaches(int node, int column) {
    if (block.component[node] != component) {
      component = block.component[node];
      for (int c = 0; c < width; c++) {
        reached[c] = targets.cuts.reaches(component, c);
      }
    }
    return reached[column];
  }

  boolean isTarget(int node, int column) {
    return targets.touched[node] && targets.cuts.isTarget(block.place(node), column);
  }

  boolean isUnknown(int node, int column) {
    return !block.link[node]
        && block.load[node] > 0
        && reaches(node, column)
        && !isTarget(node, column);
  }

  /** y = A·x, with x given at all points, and then a pass over each tile of y. */
  void multiply(double[] x, double[] y, Pass then) {
    multiply(new SparseProduct(kernels, block.laplacian, x, this::room), at -> x[at], y, then);
  }

  double[] room(int length) {
    return work.uninitialised(Vector.COPY, length);
  }

  /** The same, given the product with the plain Laplacian and the entries of x. */
  void multiply(SparseProduct inflow, IntToDoubleFunction x, double[] y, Pass then) {
    Pass.Range rest = then.bind(work);
    work.forEachRange(
        (from, to, reduction) -> {
          inflow.multiply(from, to, y);
          for (int at = from * width; at < to * width; at++) {
            y[at] = -y[at];
          }
          targets.correct(x, y, from, to);
          rest.run(from, to, reduction);
        });
    work.release(Vector.COPY);
  }

  /**
   * Sets the true residual of some potentials, and raises the maxima of a {@link ResidualBound}.
   *
   * @param x at all points
   * @param isZero true if they are all 0
   * @param negligible scaled residuals below this are dropped, or the rounding at heavy nodes would
   *     hide from the iteration what is still wrong at light ones
   */
  void residual(double[] x, boolean isZero, double negligible) {
    double[] r = work.uninitialised(KrylovVector.RESIDUAL);
    Reduction all = work.reduction();
    double[] bounds = all.maxima(ResidualBound.Maximum.BOUND);
    double[] roundings = all.maxima(ResidualBound.Maximum.ROUNDING);
    double[] norms = all.maxima(ResidualBound.Maximum.NORM);
    double[] longest = all.maxima(ResidualBound.Maximum.LONGEST);
    double[] sizes = new double[width];
    for (int node = 0; node < block.nodes(); node++) {
      double load = block.load[node];
      Arrays.fill(r, node * width, (node + 1) * width, load);
      Arrays.fill(sizes, 0);
      if (!block.link[node] && (targets.near[node] || block.chains.hasAny(node))) {
        balance(node, x, r, sizes);
      } else if (!block.link[node] && !isZero) {
        kernels.balanceRow(block.laplacian, node, x, r, sizes);
      }
      double share = NetworkEquations.rounding(block.laplacian.length(node), load);
      for (int column = 0, i = node * width; column < width; column++, i++) {
        double defect = 0;
        if (isUnknown(node, column)) {
          defect = Math.abs(r[i]) / load;
          double rounding = (sizes[column] + load + Double.MIN_NORMAL) * share;
          bounds[column] = Math.max(bounds[column], defect + rounding);
          roundings[column] = Math.max(roundings[column], rounding);
          norms[column] = Math.max(norms[column], defect);
          longest[column] = Math.max(longest[column], x[i]);
        }
        r[i] = defect > negligible ? r[i] : 0;
      }
    }
  }

  /** Takes the currents that leave a node off its residuals, and adds up their sizes. */
  private void balance(int node, double[] x, double[] r, double[] sizes) {
    for (int arc = block.laplacian.start[node]; arc < block.laplacian.start[node + 1]; arc++) {
      edge.follow(node, arc);
      for (int column = 0, i = node * width; column < width; column++, i++) {
        double gap = x[i] - edge.far(x, column);
        r[i] -= edge.conductance[column] * (gap - edge.rise[column]);
        sizes[column] += edge.conductance[column] * (Math.abs(gap) + edge.rise[column]);
      }
    }
  }
}
