package io.hitwalk.internal.linalg;

/**
 * A vector in half the room. Each value keeps its upper 32 bits, which are its whole exponent and
 * six digits, and two values share a double: lane k above, and the lane half a row on below. An
 * iteration may round its search direction like this, as long as the product is then exact.
 */
public final class PackedRows {
  static final long UPPER = -1L << Integer.SIZE;

  private PackedRows() {}

  /** The doubles in a row. */
  public static int length(int width) {
    return (width + 1) / 2;
  }

  /** Packs a multiple of one row of a vector. */
  public static void pack(double[] x, int row, int width, double factor, double[] packed) {
    int half = length(width);
    for (int lane = 0, at = row * width; lane < half; lane++, at++) {
      long lower = lane + half < width ? Double.doubleToRawLongBits(factor * x[at + half]) : 0;
      packed[row * half + lane] =
          Double.longBitsToDouble(
              (Double.doubleToRawLongBits(factor * x[at]) & UPPER) | lower >>> Integer.SIZE);
    }
  }

  /** Writes one row of the whole vector. */
  public static void unpack(double[] packed, int row, int width, double[] x) {
    int half = length(width);
    for (int lane = 0, at = row * width; lane < half; lane++, at++) {
      x[at] = upper(packed[row * half + lane]);
      if (lane + half < width) {
        x[at + half] = lower(packed[row * half + lane]);
      }
    }
  }

  /** The value that stood at an entry of the whole vector. */
  public static double get(double[] packed, int width, int entry) {
    int half = length(width);
    int lane = entry % width;
    double both = packed[entry / width * half + lane % half];
    return lane < half ? upper(both) : lower(both);
  }

  static double upper(double both) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(both) & UPPER);
  }

  static double lower(double both) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(both) << Integer.SIZE);
  }
}
