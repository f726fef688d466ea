package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Routed;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The certifying sweep: the true residual of the current iterate, computed afresh and with care. It
 * is left in the workspace, with its weights, for the next cycle of an iteration to work on.
 *
 * @param bound for each column, the ρ of {@link Equation}
 * @param rounding the largest part that rounding has in any entry of ρ
 * @param norm the largest weighted entry of the residual, which a cycle sets out to reduce
 */
record ResidualBound(double[] bound, double[] rounding, double[] norm) {
  private enum Maximum implements Reduction.Key {
    BOUND,
    ROUNDING,
    NORM
  }

  /**
   * @param floor no entry is weighted as if its scale were below this
   */
  static ResidualBound measure(
      Loop<Transitions> loop, StateOperator operator, Equation equation, double floor) {
    operator.send(equation.unknown());
    Reduction all =
        loop.finish((t, work) -> t.forEachTile(work, new Measurement(t, work, equation, floor)));
    return new ResidualBound(
        maxima(all, Maximum.BOUND), maxima(all, Maximum.ROUNDING), maxima(all, Maximum.NORM));
  }

  private static double[] maxima(Reduction all, Maximum key) {
    return Arrays.stream(all.maxima(key))
        .map(most -> Double.isNaN(most) ? Double.POSITIVE_INFINITY : most)
        .toArray();
  }

  /** One block's part of the sweep. */
  private static final class Measurement implements Routed.NodeRange {
    private final Transitions t;
    private final Workspace work;
    private final Equation equation;
    private final double floor;
    private final double[] x;
    private final IntToDoubleFunction rightHandSide;

    /** Empty if the scale is the right-hand side. */
    private final double[] scales;

    private final double[] residual;

    /** Empty if all are 1. */
    private final double[] weights;

    Measurement(Transitions t, Workspace work, Equation equation, double floor) {
      this.t = t;
      this.work = work;
      this.equation = equation;
      this.floor = floor;
      x = work.get(equation.unknown());
      rightHandSide = equation.rightHandSide().entries(work);
      scales = equation.scale() == null ? new double[0] : work.get(equation.scale());
      residual = work.uninitialised(KrylovVector.RESIDUAL);
      boolean unweighted =
          equation.scale() == null && equation.rightHandSide().equals(RightHandSide.ONES);
      weights = work.uninitialised(KrylovVector.WEIGHT, unweighted ? 0 : work.size());
    }

    @Override
    public void run(int fromNode, int toNode, Reduction reduction) {
      int from = t.block.in.start[fromNode] * work.width;
      int to = t.block.in.start[toNode] * work.width;
      double[] magnitude = Sweep.scratch(to - from);
      if (equation.isBalance()) {
        System.arraycopy(work.inbox(), from, residual, from, to - from);
        Arrays.fill(magnitude, 0, to - from, 0);
      } else {
        Sweep.carefully(t, fromNode, toNode, work.width, work.inbox(), residual, magnitude);
      }
      for (int column = 0; column < work.width; column++) {
        subtract(from, to, column, magnitude, reduction);
      }
    }

    /** Turns one column of a tile from a product into a residual. */
    private void subtract(int from, int to, int column, double[] magnitude, Reduction reduction) {
      boolean relative = equation.isRelative();
      double bound = 0;
      double worstRounding = 0;
      double norm = 0;
      for (int at = from + column; at < to; at += work.width) {
        if ((work.marks[at] & equation.marks()) == 0) {
          residual[at] = 0;
          if (weights.length > 0) {
            weights[at] = 0;
          }
          continue;
        }
        double product = residual[at];
        double b = rightHandSide.applyAsDouble(at);
        residual[at] = (product - x[at]) + b;
        double rounding = Sweep.ROUNDING * (Math.max(magnitude[at - from], x[at]) + b);
        double size = Math.abs(residual[at]);
        if (weights.length > 0) {
          double scale = Math.max(scales.length == 0 ? b : scales[at], Equation.TINY);
          weights[at] = 1 / Math.max(Math.max(scale, floor), relative ? product : 0);
          norm = Math.max(norm, size * weights[at]);
          size /= scale;
          rounding /= scale;
        } else {
          norm = Math.max(norm, size);
        }
        bound = Math.max(bound, size + rounding);
        worstRounding = Math.max(worstRounding, rounding);
      }
      reduction.raise(Maximum.BOUND, column, bound);
      reduction.raise(Maximum.ROUNDING, column, worstRounding);
      reduction.raise(Maximum.NORM, column, norm);
    }
  }
}
