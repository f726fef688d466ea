package io.hitwalk.internal.hitting.network;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A circuit's Laplacian as L · diag(S, D) · Lᵀ. Some rows are eliminated exactly, with pivots D.
 * The <em>rest</em> come first, and keep the Laplacian S, which has a preconditioner. When the
 * factor is complete the rest are the roots, held at 0; when it is empty, S is the circuit's own
 * matrix.
 */
final class Factor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The circuit, with its rows in this factor's order. */
  final Circuit circuit;

  /** L and 1/D. The rest are rows of the identity. */
  final Rows lower;

  /** S. */
  final Rows rest;

  /** The diagonal preconditioner of S, or all ones if there is a sampled one. */
  final double[] diagonal;

  /** An approximate factor of S. */
  final @Nullable Rows sampled;

  /**
   * L⁻¹ times the circuit's loads, which every target shares. A weighted graph has none: taking a
   * heavy target's own load back out of it would cancel.
   */
  final double @Nullable [] carried;

  final boolean complete;

  /**
   * True if L and D are only Gauss–Seidel's: see {@link RelaxedOperator}. There is then no rest.
   */
  final boolean relaxed;

  private Factor(Circuit circuit, Rows lower, Rows rest, @Nullable Rows sampled) {
    this.circuit = circuit;
    this.lower = lower;
    this.rest = rest;
    this.sampled = sampled;
    relaxed = rest.count() == 0;
    complete = rest.entries() == 0 && !relaxed;
    diagonal = new double[rest.count()];
    for (int row = 0; row < diagonal.length; row++) {
      diagonal[row] = sampled == null ? Elimination.inverse(-rest.own[row]) : 1;
    }
    if (!circuit.floats) {
      diagonal[Circuit.GROUND] = 0;
    }
    carried = circuit.arcs.weight == null && complete ? circuit.loads.load.clone() : null;
    if (carried != null) {
      new Lanes(1).scatter(lower, rest.count(), lower.count(), carried);
    }
  }

  /** Eliminates nothing. */
  static Factor diagonal(Circuit circuit) {
    Rows identity = Rows.empty(circuit.rows());
    Arrays.fill(identity.own, 1);
    return new Factor(circuit, identity, circuit.laplacian, null);
  }

  /** Takes the lower triangle and diagonal of a floating circuit's matrix for its factor. */
  static Factor relaxed(Circuit circuit) {
    Rows lower = RelaxedOperator.lowerTriangle(circuit.laplacian);
    return new Factor(circuit, lower, Rows.empty(0), null);
  }

  /** Eliminates these rows, as if in this order. No root may be among them. */
  static Factor eliminating(Circuit circuit, int[] order) {
    Circuit moved =
        circuit.renumbered(positions(circuit.rows(), Postorder.of(circuit.laplacian, order)));
    Cholesky cholesky = new Cholesky(moved.laplacian, moved.rows() - order.length);
    Rows rest = cholesky.schurComplement();
    return new Factor(moved, cholesky.factor(), rest, null);
  }

  /** The same, with an approximate factor of the rest. */
  Factor sampling() {
    SampledCholesky cholesky = new SampledCholesky(rest, circuit.root);
    int[] position = Arrays.copyOf(cholesky.position, circuit.rows());
    for (int row = rest.count(); row < position.length; row++) {
      position[row] = row;
    }
    return new Factor(
        circuit.renumbered(position),
        lower.renumbered(position),
        rest.renumbered(cholesky.position),
        cholesky.factor);
  }

  /** The first to be eliminated goes last, and the rest keep their order, so the ground stays. */
  private static int[] positions(int rows, int[] order) {
    int[] position = new int[rows];
    Arrays.fill(position, -1);
    for (int i = 0; i < order.length; i++) {
      position[order[i]] = rows - 1 - i;
    }
    for (int row = 0, next = 0; row < rows; row++) {
      position[row] = position[row] < 0 ? next++ : position[row];
    }
    return position;
  }

  boolean eliminatesAny() {
    return rest.count() < circuit.rows();
  }

  /** Roughly the multiplications that a solve takes. */
  double workPerTarget() {
    double inFactors = lower.entries() + (sampled == null ? 0.0 : sampled.entries());
    return (complete ? 4 : 15) * (rest.entries() + 2 * inFactors);
  }

  /** Roughly the heap that this takes beside its circuit. */
  long bytes() {
    long matrices = sampled == null ? 0 : sampled.bytes();
    matrices += sampled == null && !eliminatesAny() ? 0 : rest.bytes();
    return matrices
        + lower.bytes()
        + 8L * diagonal.length
        + (carried == null ? 0 : 8L * carried.length);
  }

  String describe() {
    if (complete || relaxed) {
      return complete ? "sparse Cholesky" : "symmetric Gauss-Seidel";
    }
    String onRest = sampled == null ? "diagonal" : "approximate Cholesky";
    return eliminatesAny() ? "partial Cholesky, then " + onRest : onRest;
  }
}
