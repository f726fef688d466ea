package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;

/**
 * The certifying sweep: the true residual of the current iterate, computed afresh and with care. It
 * is left in its register, with its weights, for the next cycle of an iteration to work on.
 *
 * @param bound for each column, the ρ of {@link Equation}
 * @param rounding the largest part that rounding has in any entry of ρ
 * @param norm the largest weighted entry of the residual, which a cycle sets out to reduce
 */
record ResidualBound(double[] bound, double[] rounding, double[] norm) {
  /**
   * @param floor no entry is weighted as if its yardstick were below this
   */
  static ResidualBound measure(
      Loop<Transitions> loop, StateOperator operator, Equation equation, double floor) {
    operator.send(equation.unknown);
    double[] all = loop.finish((t, work) -> measure(t, work, equation, floor)).maxima();
    Arrays.setAll(all, i -> Double.isNaN(all[i]) ? Double.POSITIVE_INFINITY : all[i]);
    int width = loop.width();
    return new ResidualBound(
        Arrays.copyOfRange(all, 0, width),
        Arrays.copyOfRange(all, width, 2 * width),
        Arrays.copyOfRange(all, 2 * width, 3 * width));
  }

  private static void measure(Transitions t, Workspace work, Equation equation, double floor) {
    int width = work.width;
    double[] residual = work.overwrite(Registers.RESIDUAL);
    double[] weights =
        work.overwrite(Registers.WEIGHT, equation.yardstick == Equation.ONES ? 0 : work.size());
    work.forEachTile(
        t.routing(),
        0,
        3 * width,
        (fromNode, toNode, sums, maxima) -> {
          int from = t.block.in.start[fromNode] * width;
          int to = t.block.in.start[toNode] * width;
          double[] magnitude = new double[to - from];
          if (equation.transposed) {
            System.arraycopy(work.inbox(), from, residual, from, to - from);
          } else {
            Sweep.carefully(t, fromNode, toNode, width, work.inbox(), residual, magnitude);
          }
          for (int column = 0; column < width; column++) {
            subtract(work, equation, floor, from, column, magnitude, residual, weights, maxima);
          }
        });
  }

  /** Turns one column of a tile from a product into a residual. */
  private static void subtract(
      Workspace work,
      Equation equation,
      double floor,
      int from,
      int column,
      double[] magnitude,
      double[] residual,
      double[] weights,
      double[] maxima) {
    double[] x = work.get(equation.unknown);
    double bound = 0;
    double worstRounding = 0;
    double norm = 0;
    for (int at = from + column; at < from + magnitude.length; at += work.width) {
      if ((work.marks[at] & equation.marks) == 0) {
        residual[at] = 0;
        if (weights.length > 0) {
          weights[at] = 0;
        }
        continue;
      }
      double product = residual[at];
      double b = entry(work, equation.constant, at);
      double r = (product - x[at]) + b;
      double rounding = Sweep.ROUNDING * (Math.max(magnitude[at - from], x[at]) + b);
      double size = Math.abs(r);
      residual[at] = r;
      if (weights.length > 0) {
        double yardstick = Math.max(entry(work, equation.yardstick, at), Equation.TINY);
        weights[at] = 1 / Math.max(Math.max(yardstick, floor), equation.isRelative() ? product : 0);
        norm = Math.max(norm, size * weights[at]);
        size /= yardstick;
        rounding /= yardstick;
      } else {
        norm = Math.max(norm, size);
      }
      bound = Math.max(bound, size + rounding);
      worstRounding = Math.max(worstRounding, rounding);
    }
    int width = work.width;
    maxima[column] = Math.max(maxima[column], bound);
    maxima[width + column] = Math.max(maxima[width + column], worstRounding);
    maxima[2 * width + column] = Math.max(maxima[2 * width + column], norm);
  }

  private static double entry(Workspace work, int register, int at) {
    return register >= 0 ? work.get(register)[at] : register == Equation.ONES ? 1 : 0;
  }
}
