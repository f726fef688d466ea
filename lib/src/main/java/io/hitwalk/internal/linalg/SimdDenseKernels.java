package io.hitwalk.internal.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector operations on four doubles at a time. They serve widths 1, 2 and multiples of 4, and
 * leave the rest to the plain loops. A JVM without the module never loads this class.
 */
final class SimdDenseKernels extends DenseKernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_256;
  private static final int LANES = 4;

  /** Without such registers the instructions are emulated, which is far slower than plain loops. */
  static boolean suitsProcessor() {
    return DoubleVector.SPECIES_PREFERRED.length() >= LANES;
  }

  static DenseKernels create() {
    return new SimdDenseKernels();
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  /** After how many entries lanes and columns line up again, or 0 if that is not supported. */
  private static int period(int width) {
    return width % LANES == 0 ? width : width <= 2 ? LANES : 0;
  }

  @Override
  public void addScaled(double[] out, double[] x, double[] a, double[] y, int fromRow, int toRow) {
    int from = fromRow * a.length;
    int to = toRow * a.length;
    int period = period(a.length);
    int end = period == 0 ? from : to - (to - from) % period;
    double[] factors =
        a.length > 2 ? a : new double[] {a[0], a[a.length - 1], a[0], a[a.length - 1]};
    for (int column = 0; column < period; column += LANES) {
      DoubleVector factor = load(factors, column);
      for (int at = from + column; at < end; at += period) {
        load(x, at).add(factor.mul(load(y, at))).intoArray(out, at);
      }
    }
    super.addScaled(out, x, a, y, end / a.length, toRow);
  }

  @Override
  public void dot(
      double[] x, int xFrom, double[] y, int yFrom, int length, int width, double[] sums) {
    int period = period(width);
    int end = period == 0 ? 0 : length - length % period;
    double[] lanes = new double[LANES];
    for (int column = 0; column < period; column += LANES) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int at = column; at < end; at += period) {
        sum = sum.add(load(x, xFrom + at).mul(load(y, yFrom + at)));
      }
      sum.intoArray(lanes, 0);
      for (int lane = 0; lane < LANES; lane++) {
        sums[(column + lane) % width] += lanes[lane];
      }
    }
    super.dot(x, xFrom + end, y, yFrom + end, length - end, width, sums);
  }

  @Override
  public void maxAbs(double[] x, int from, int length, int width, double[] maxima) {
    int period = period(width);
    int end = period == 0 ? 0 : length - length % period;
    double[] lanes = new double[LANES];
    for (int column = 0; column < period; column += LANES) {
      LongVector most = LongVector.zero(LongVector.SPECIES_256);
      for (int at = column; at < end; at += period) {
        most = most.max(load(x, from + at).abs().reinterpretAsLongs());
      }
      most.reinterpretAsDoubles().intoArray(lanes, 0);
      for (int lane = 0; lane < LANES; lane++) {
        maxima[(column + lane) % width] = Math.max(maxima[(column + lane) % width], lanes[lane]);
      }
    }
    super.maxAbs(x, from + end, length - end, width, maxima);
  }
}
