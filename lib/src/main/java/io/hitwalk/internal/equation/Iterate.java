package io.hitwalk.internal.equation;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.refinement.Correction;
import java.util.Arrays;

/**
 * Applies a cycle's {@link Correction} to an equation's unknown, which stays finite and keeps its
 * sign.
 */
public final class Iterate {
  private Iterate() {}

  /** In doubles, into an array that may be the unknown's own. */
  public static double[] corrected(
      Workspace work, Equation equation, Correction correction, double[] into) {
    double[] x = work.get(equation.unknown());
    double[] d = work.get(KrylovVector.CORRECTION);
    double[] majorant = equation.majorant() == null ? null : work.get(equation.majorant());
    for (int at = 0; at < x.length; ) {
      for (int column = 0; column < work.width; column++, at++) {
        double sum = (x[at] + d[at]) * correction.gain[column];
        sum += majorant == null ? 0 : correction.shortfall[column] * majorant[at];
        into[at] =
            correction.sound[column] && Double.isFinite(sum)
                ? allowed(equation, x[at], sum)
                : x[at];
      }
    }
    return into;
  }

  /** In the unknown's {@link WideVector}. */
  public static void correctWide(Workspace work, Equation equation, Correction correction) {
    WideVector.Entries x = new WideVector(equation.unknown()).edit(work);
    double[] heads = work.get(equation.unknown());
    double[] d = work.get(KrylovVector.CORRECTION);
    WideVector.Entries majorant =
        equation.majorant() == null ? null : new WideVector(equation.majorant()).get(work);
    double[][] gains = new double[work.width][];
    Arrays.setAll(
        gains,
        c ->
            majorant == null
                ? wideGain(correction.gain[c], correction.shortfall[c])
                : new double[] {1, 0});
    work.forEachRange(
        (from, to, unused) -> {
          WideSum sum = new WideSum();
          WideSum scaled = new WideSum();
          for (int at = from * work.width; at < to * work.width; at++) {
            int column = at % work.width;
            scaled.clear().addProduct(gains[column][0], x.get(at, sum).add(d[at]));
            scaled.addProduct(gains[column][1], sum);
            if (majorant != null) {
              scaled.addProduct(correction.shortfall[column], majorant.get(at, sum));
            }
            double value = scaled.value();
            if (correction.sound[column] && Double.isFinite(value)) {
              double kept = allowed(equation, heads[at], value);
              x.set(at, kept == value ? scaled : scaled.set(kept, 0, 0));
            }
          }
        });
  }

  /**
   * A gain as the sum of two doubles. Near 1, a single double would lose a small shortfall, and no
   * residual could fall below one rounding.
   */
  private static double[] wideGain(double gain, double shortfall) {
    return Math.abs(shortfall) < 0.5 && gain == 1 / (1 - shortfall)
        ? new double[] {1, shortfall * gain}
        : new double[] {gain, 0};
  }

  private static double allowed(Equation equation, double before, double after) {
    return switch (equation.kind()) {
      case POISSON -> after;
      // A balance must stay positive: an entry that cancels is known only to be small.
      case BALANCE -> Math.max(Math.abs(after), 0x1p-52 * before);
      case TOTAL, BOUNDARY, VISITS -> Math.max(after, 0);
    };
  }
}
