package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link Operator} of symmetric Gauss–Seidel, where D is the matrix's diagonal and A = L D + D
 * Lᵀ − D. With t = M⁻ᵀ p its product is √D t + M⁻¹ (√D p − D t + Δ t), which reads each entry of A
 * once (Eisenstat, 1981). So it costs what the diagonal preconditioner does, and takes about half
 * the iterations. One product cannot be shared between threads.
 */
final class RelaxedOperator extends Operator {
  /** The factor, with 1/√D as its own entries. */
  private final Rows lower;

  private final double[] diagonal;
  private final double[] root;
  private final double[] t;
  private Changes changes = new Changes(List.of());

  RelaxedOperator(Factor factor, Lanes lanes) {
    super(factor, lanes);
    rows = factor.lower.count();
    lower = new Rows(factor.lower.start, factor.lower.column, factor.lower.value, new double[rows]);
    diagonal = new double[rows];
    root = new double[rows];
    scale = new double[rows];
    weight = new double[rows];
    t = new double[rows * width];
    Arrays.fill(weight, 1);
    for (int row = 0; row < rows; row++) {
      diagonal[row] = 1 / factor.lower.own[row];
      root[row] = Math.sqrt(diagonal[row]);
      lower.own[row] = 1 / root[row];
      scale[row] = factor.circuit.loads.scale[row] * root[row];
    }
  }

  /** A Laplacian's lower triangle, in the form of a factor. A row with no edges gets D = 1. */
  static Rows lowerTriangle(Rows laplacian) {
    int entries = laplacian.entries() / 2;
    int rows = laplacian.count();
    Rows lower =
        new Rows(new int[rows + 1], new int[entries], new double[entries], new double[rows]);
    for (int row = 0; row < rows; row++) {
      copyLower(laplacian, row, lower);
    }
    return lower;
  }

  private static void copyLower(Rows laplacian, int row, Rows lower) {
    double inverse = laplacian.length(row) == 0 ? 1 : -1 / laplacian.own[row];
    int next = lower.start[row];
    for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
      if (laplacian.column[entry] < row) {
        lower.column[next] = laplacian.column[entry];
        lower.value[next++] = laplacian.value[entry] * inverse;
      }
    }
    lower.own[row] = inverse;
    lower.start[row + 1] = next;
  }

  @Override
  void change(List<Sink> sinks) {
    changes = new Changes(sinks);
  }

  @Override
  void restrict(double[] b, double[] r) {
    lanes.combine(lower.own, b, new double[rows], b, r, 0, rows);
  }

  @Override
  void multiply(double[] p, double[] q, Parts parts) {
    parts.forEach(
        Team.SOLO,
        (from, to, sums, at) -> {
          lanes.gather(lower, from, to, p, t, t);
          lanes.combine(diagonal, t, root, p, q, from, to);
        });
    changes.addInflow(t, q, width);
    parts.descending(
        (from, to, sums, at) -> {
          lanes.scatter(lower, from, to, q);
          lanes.combine(lower.own, q, root, t, q, from, to);
          lanes.dot(p, q, from, to, sums, at);
        });
  }

  @Override
  void extend(double[] y, double[] b) {
    lanes.gather(lower, 0, rows, y, b, b);
  }
}
