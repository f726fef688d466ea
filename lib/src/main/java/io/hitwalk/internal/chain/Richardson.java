package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.walk.Kernels;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;

/**
 * The plain iteration x ← b + P̂x, carried on the residual: d += r, r ← Qr. It cannot diverge, and
 * needs about τ·ln(1/tolerance) sweeps. On the transpose it is the power iteration, damped by a
 * half so that periodic chains converge too.
 */
final class Richardson implements Iteration {
  private final StateOperator operator;
  private final double damping;

  /** The step that the vectors have yet to take, for each column. */
  private double[] due;

  Richardson(Loop<Transitions> loop, StateOperator operator, Equation equation) {
    this.operator = operator;
    this.damping = equation.transposed ? 0.5 : 1;
    this.due = new double[loop.width()];
    loop.then((t, work) -> work.fill(Registers.CORRECTION, 0));
  }

  @Override
  public int sweepsPerStep() {
    return 1;
  }

  @Override
  public double[] step(boolean[] running) {
    flush();
    double[] length = new double[running.length];
    Arrays.setAll(length, column -> running[column] ? damping : 0);
    double[] minusLength = BiCgStab.negated(length);
    due = length;
    return operator
        .multiply(
            Registers.RESIDUAL,
            Registers.RESIDUAL_PRODUCT,
            0,
            (t, work) -> {
              double[] residual = work.get(Registers.RESIDUAL);
              double[] next = work.get(Registers.RESIDUAL_PRODUCT);
              return (from, to, sums, maxima) -> {
                Kernels.BEST.addScaled(next, residual, minusLength, next, from, to);
                WeightedTile.of(work, next, from, to).maxAbs(maxima);
              };
            })
        .maxima();
  }

  @Override
  public void flush() {
    double[] length = due;
    if (Arrays.stream(length).allMatch(step -> step == 0)) {
      return;
    }
    due = new double[length.length];
    operator.pass(
        (t, work) -> {
          double[] residual = work.get(Registers.RESIDUAL);
          double[] old = work.get(Registers.CORRECTION);
          double[] correction = work.overwrite(Registers.CORRECTION);
          work.swap(Registers.RESIDUAL, Registers.RESIDUAL_PRODUCT);
          return (from, to, sums, maxima) ->
              Kernels.BEST.addScaled(correction, old, length, residual, from, to);
        });
  }
}
