package io.hitwalk.internal.arithmetic;

/**
 * A sum of products in three doubles, about 47 digits, with a running bound on its own error. The
 * first two doubles are kept by error-free transformations (Ogita, Rump and Oishi, "Accurate sum
 * and dot product", 2005), so only the third is ever rounded, and each such rounding is counted.
 *
 * <p>In an array a sum takes {@link #WORDS} places: its three doubles and its error.
 */
public final class WideSum {
  public static final int WORDS = 4;

  /** The relative error of one rounding. */
  public static final double ROUNDOFF = 0x1p-53;

  /** What the three parts of one product can lose to underflow. */
  private static final double UNDERFLOW = 4 * Double.MIN_VALUE;

  /** Every product adds this share of itself to the rounded values. */
  private static final double UNDERFLOW_SHARE = 0x1p-147;

  /** Above this size of a product, that share covers its underflow. */
  private static final double FAR_FROM_UNDERFLOW = 0x1p-800;

  private double high;
  private double middle;
  private double low;

  /** The sum of the values that were rounded, so the error in units of {@link #ROUNDOFF}. */
  private double rounded;

  public WideSum clear() {
    return set(0, 0, 0);
  }

  /** Starts from an exact value. */
  public WideSum set(double first, double second, double third) {
    high = first;
    middle = second;
    low = third;
    rounded = 0;
    return this;
  }

  public WideSum load(double[] words, int at) {
    set(words[at], words[at + 1], words[at + 2]);
    rounded = words[at + 3];
    return this;
  }

  public void store(double[] words, int at) {
    words[at] = high;
    words[at + 1] = middle;
    words[at + 2] = low;
    words[at + 3] = rounded;
  }

  /** What {@code sum = a + b} lost to rounding, by Knuth's TwoSum. */
  public static double lost(double a, double b, double sum) {
    double taken = sum - a;
    return (a - (sum - taken)) + (b - taken);
  }

  public WideSum add(double term) {
    double sum = high + term;
    addMiddle(lost(high, term, sum));
    high = sum;
    return this;
  }

  private void addMiddle(double term) {
    double sum = middle + term;
    addLow(lost(middle, term, sum));
    middle = sum;
  }

  private void addLow(double term) {
    low += term;
    rounded += Math.abs(low);
  }

  public void add(double[] words, int at) {
    add(words[at]);
    addMiddle(words[at + 1]);
    addLow(words[at + 2]);
    rounded += words[at + 3];
  }

  public void addProduct(double factor, double[] words, int at) {
    addProduct(factor, words[at], words[at + 1], words[at + 2]);
    rounded += Math.abs(factor) * words[at + 3];
  }

  public void addProduct(double factor, WideSum other) {
    addProduct(factor, other.high, other.middle, other.low);
    rounded += Math.abs(factor) * other.rounded;
  }

  /** Adds a factor times an exact value. */
  private void addProduct(double factor, double first, double second, double third) {
    double large = factor * first;
    double medium = factor * second;
    double small = factor * third;
    add(large);
    addMiddle(Math.fma(factor, first, -large));
    addMiddle(medium);
    addLow(Math.fma(factor, second, -medium));
    addLow(small);
    rounded += Math.abs(small) + UNDERFLOW_SHARE * Math.abs(large);
    if (Math.abs(large) < FAR_FROM_UNDERFLOW && factor != 0 && (first != 0 || second != 0)) {
      rounded += UNDERFLOW / ROUNDOFF;
    }
  }

  /** Adds the product of two sums, or with a sign of −1 takes it away. */
  public void addProduct(double sign, WideSum a, WideSum b) {
    addProduct(sign * a.high, b);
    if (a.middle != 0 || a.low != 0 || a.rounded != 0) {
      addProduct(sign * a.middle, b);
      addProduct(sign * a.low, b);
      rounded += a.rounded * (Math.abs(b.high) + Math.abs(b.middle) + Math.abs(b.low) + b.error());
    }
  }

  /** Moves the value as far as it goes into the first doubles, without changing it. */
  public WideSum normalize() {
    for (int pass = 0; pass < 2; pass++) {
      double rest = middle + low;
      low = lost(middle, low, rest);
      double all = high + rest;
      middle = lost(high, rest, all);
      high = all;
    }
    return this;
  }

  /** The sum as one double. It is within {@link #error} and two roundings of the truth. */
  public double value() {
    return normalize().high;
  }

  public double middle() {
    return middle;
  }

  public double low() {
    return low;
  }

  /** A bound on the absolute error of the three doubles together. */
  public double error() {
    // The margin covers the rounding of the bound itself.
    return 1.001 * ROUNDOFF * rounded;
  }
}
