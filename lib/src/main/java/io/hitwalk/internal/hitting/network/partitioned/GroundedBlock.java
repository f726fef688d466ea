package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.hitting.network.NetworkEquations;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import java.util.Arrays;

/**
 * One block's equations for one batch, on the vectors of a workspace. The unknowns are the ends
 * that can reach a target and are not one, and every vector is 0 on the other nodes.
 */
final class GroundedBlock {
  enum Vector implements VectorName {
    POTENTIALS,
    /** The potentials at all points, from the last exchange before a fresh residual. */
    POINTS,
    /** One over the diagonal for an unknown, and else 0. */
    INVERSE_DIAGONAL
  }

  enum Maximum implements Reduction.Key {
    BOUND
  }

  final LaplacianBlock block;
  final TargetCuts cuts;
  private final Workspace work;
  private final int width;

  /** For each point, whether the cuts touch it. */
  private final boolean[] touched;

  private final EffectiveEdge edge;

  /** A view of a workspace that has been through {@link #start}. */
  GroundedBlock(LaplacianBlock block, TargetCuts cuts, Workspace work) {
    this.block = block;
    this.cuts = cuts;
    this.work = work;
    width = work.width;
    touched = work.attachment(boolean[].class);
    edge = newEdge();
  }

  /** Sets up a workspace with potentials of 0, and their residual. */
  static void start(LaplacianBlock block, TargetCuts cuts, Workspace work) {
    boolean[] touched = new boolean[block.number.length];
    for (int point = 0; point < touched.length; point++) {
      touched[point] = cuts.touches(block.number[point]);
    }
    work.attachment = touched;
    work.zeroed(Vector.POTENTIALS);
    double[] inverse = work.zeroed(Vector.INVERSE_DIAGONAL);
    double[] scale = work.put(KrylovVector.ROW_SCALE, new double[block.nodes()]);
    GroundedBlock grounded = new GroundedBlock(block, cuts, work);
    for (int node = 0; node < block.nodes(); node++) {
      if (!block.link[node] && block.arcs.degree(node) > 0) {
        scale[node] = 1 / NetworkEquations.load(block.arcs, node);
        grounded.invertDiagonal(node, inverse);
      }
    }
    grounded.residual(new double[touched.length * work.width], 0);
  }

  EffectiveEdge newEdge() {
    return new EffectiveEdge(block, cuts, touched);
  }

  private void invertDiagonal(int node, double[] inverse) {
    double[] diagonal = new double[width];
    double plain = 0;
    for (int arc = block.arcs.start[node]; arc < block.arcs.start[node + 1]; arc++) {
      if (edge.isPlain(node, arc)) {
        plain += block.laplacian.value[arc];
        continue;
      }
      edge.follow(node, arc);
      for (int column = 0; column < width; column++) {
        diagonal[column] += edge.returnsTo(node, column) ? 0 : edge.conductance[column];
      }
    }
    for (int column = 0; column < width; column++) {
      if (cuts.reaches(block.component[node], column)
          && !cuts.isTarget(block.number[node], column)) {
        inverse[node * width + column] = 1 / (plain + diagonal[column]);
      }
    }
  }

  /** Takes saved potentials, if they fit. The residual is then stale. */
  void resume(double[] saved) {
    double[] inverse = work.get(Vector.INVERSE_DIAGONAL);
    if (saved.length == work.size()) {
      Arrays.setAll(
          work.uninitialised(Vector.POTENTIALS),
          i -> inverse[i] > 0 && Double.isFinite(saved[i]) ? saved[i] : 0);
    }
  }

  /** The potentials plus the correction so far of some columns, as a new vector. */
  double[] corrected(boolean[] columns) {
    double[] x = work.get(Vector.POTENTIALS).clone();
    double[] correction = work.get(KrylovVector.CORRECTION);
    for (int i = 0; i < x.length; ) {
      for (int column = 0; column < width; column++, i++) {
        x[i] += columns[column] && Double.isFinite(correction[i]) ? correction[i] : 0;
      }
    }
    return x;
  }

  /** z = M⁻¹r, with the block's factor or its diagonal. */
  void precondition(double[] r, double[] z) {
    double[] inverse = work.get(Vector.INVERSE_DIAGONAL);
    BlockCholesky factor = block.factor;
    if (factor != null) {
      factor.solve(r, z, width);
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = factor == null ? inverse[i] * r[i] : inverse[i] > 0 ? z[i] : 0;
    }
  }

  /** y = A·x, with x given at all points. */
  void multiply(double[] x, double[] y) {
    RowKernels kernels = RowKernels.of(width, true);
    double[] inverse = work.get(Vector.INVERSE_DIAGONAL);
    for (int node = 0; node < block.nodes(); node++) {
      if (!block.link[node]) {
        kernels.gatherRow(block.laplacian, node, x, x, y);
        applyCuts(node, x, y);
      }
      for (int i = node * width; i < (node + 1) * width; i++) {
        y[i] = inverse[i] > 0 ? -y[i] : 0;
      }
    }
  }

  /** Corrects the inflow at a node for the arcs that targets are in the way of. */
  private void applyCuts(int node, double[] x, double[] inflow) {
    CsrMatrix laplacian = block.laplacian;
    for (int arc = laplacian.start[node]; arc < laplacian.start[node + 1]; arc++) {
      int end = laplacian.column[arc];
      if (touched[end]) {
        edge.follow(node, arc);
        for (int column = 0, i = node * width; column < width; column++, i++) {
          double counted = laplacian.value[arc] * (x[end * width + column] - x[i]);
          inflow[i] += edge.conductance[column] * (edge.far(x, column) - x[i]) - counted;
        }
      }
    }
  }

  /**
   * Sets the true residual of the potentials at all points, and its {@link Maximum#BOUND}.
   *
   * @param negligible scaled residuals below this are dropped, or the rounding at heavy nodes would
   *     hide from the iteration what is still wrong at light ones
   */
  void residual(double[] x, double negligible) {
    double[] r = work.zeroed(KrylovVector.RESIDUAL);
    double[] inverse = work.get(Vector.INVERSE_DIAGONAL);
    double[] scale = work.get(KrylovVector.ROW_SCALE);
    double[] sizes = new double[width];
    double[] bounds = new double[width];
    for (int node = 0; node < block.nodes(); node++) {
      if (scale[node] > 0) {
        double rounding = balance(node, x, r, sizes);
        for (int column = 0, i = node * width; column < width; column++, i++) {
          double defect = Math.abs(r[i]) * scale[node];
          if (inverse[i] > 0) {
            bounds[column] = Math.max(bounds[column], defect + sizes[column] * rounding);
          }
          r[i] = inverse[i] > 0 && defect > negligible ? r[i] : 0;
        }
      }
    }
    // This replaces the bound of the start, which is in the same round when a solve resumes.
    System.arraycopy(bounds, 0, work.reduction().maxima(Maximum.BOUND), 0, width);
  }

  /**
   * Sets a node's residuals and the sizes of their terms, and returns the rounding for each unit of
   * size.
   */
  private double balance(int node, double[] x, double[] r, double[] sizes) {
    Adjacency arcs = block.arcs;
    double load = NetworkEquations.load(arcs, node);
    Arrays.fill(r, node * width, (node + 1) * width, load);
    Arrays.fill(sizes, load + Double.MIN_NORMAL);
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      if (edge.isPlain(node, arc)) {
        subtractCurrents(node, arc, x, r, sizes);
        continue;
      }
      edge.follow(node, arc);
      for (int column = 0, i = node * width; column < width; column++, i++) {
        double gap = x[i] - edge.far(x, column);
        r[i] -= edge.conductance[column] * (gap - edge.rise[column]);
        sizes[column] += edge.conductance[column] * (Math.abs(gap) + edge.rise[column]);
      }
    }
    return NetworkEquations.rounding(arcs.degree(node), load);
  }

  /** Takes the currents along a plain arc off a node's residuals. */
  private void subtractCurrents(int node, int arc, double[] x, double[] r, double[] sizes) {
    double conductance = block.laplacian.value[arc];
    int far = block.laplacian.column[arc] * width;
    for (int column = 0, i = node * width; column < width; column++, i++) {
      double current = conductance * (x[i] - x[far + column]);
      r[i] -= current;
      sizes[column] += Math.abs(current);
    }
  }
}
