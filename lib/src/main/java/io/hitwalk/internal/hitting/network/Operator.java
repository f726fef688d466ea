package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.shard.Team;
import java.util.List;

/**
 * The matrix that conjugate gradients works on: M⁻¹ (A + Δ) M⁻ᵀ, where A is a circuit's Laplacian,
 * Δ what each lane's target changes, and M = L √D comes from a {@link Factor}. Rows on which it is
 * the identity may be left out. Not for sharing between threads.
 */
abstract class Operator {
  final Factor factor;
  final Lanes lanes;
  final int width;

  int rows;

  /** For each row, the diagonal preconditioner that is still to be applied. */
  double[] weight = {};

  /** For each row, what turns its residual into an estimate of the bound. */
  double[] scale = {};

  Operator(Factor factor, Lanes lanes) {
    this.factor = factor;
    this.lanes = lanes;
    width = lanes.width;
  }

  static Operator of(Factor factor, Lanes lanes, Team team) {
    return factor.relaxed
        ? new RelaxedOperator(factor, lanes)
        : new ReducedOperator(factor, lanes, team);
  }

  /** Takes up other targets, one to a lane. */
  abstract void change(List<Sink> sinks);

  /** Sets r to M⁻¹ times the loads, given L⁻¹ times them in b. */
  abstract void restrict(double[] b, double[] r);

  /** Sets q to <em>minus</em> this matrix times p, and leaves p · q in the parts' sums. */
  abstract void multiply(double[] p, double[] q, Parts parts);

  /**
   * The preconditioned residual z, up to the weights. If that is not r itself, it is made in {@code
   * spare}, and r · z is left in the parts' sums.
   */
  double[] precondition(double[] r, double[] spare, Parts parts) {
    return r;
  }

  /** Replaces the b of {@link #restrict} by the potentials M⁻ᵀ y. */
  abstract void extend(double[] y, double[] b);
}
