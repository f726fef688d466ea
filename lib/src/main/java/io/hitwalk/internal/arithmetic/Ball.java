package io.hitwalk.internal.arithmetic;

/**
 * A number that is known to lie within a radius of a double. Each operation carries its operands'
 * radii forward and adds its own rounding (Rump, "Fast and parallel interval arithmetic", 1999).
 */
public record Ball(double value, double radius) {
  public static final Ball ZERO = exact(0);
  public static final Ball ONE = exact(1);

  /** Covers the rounding of a radius itself. */
  private static final double OUTWARD = 1 + 8 * WideSum.ROUNDOFF;

  /** Covers underflow, and keeps radii clear of the subnormal numbers, which are slow. */
  private static final double LEAST = 1e-150;

  public static Ball exact(double value) {
    return new Ball(value, 0);
  }

  /** A value that is good to so many roundings. */
  public static Ball rounded(double value, int roundings) {
    return new Ball(value, 1.001 * roundings * WideSum.ROUNDOFF * Math.abs(value));
  }

  private static Ball result(double value, double inherited) {
    return new Ball(value, (inherited + WideSum.ROUNDOFF * Math.abs(value) + LEAST) * OUTWARD);
  }

  public Ball plus(Ball other) {
    return result(value + other.value, radius + other.radius);
  }

  public Ball minus(Ball other) {
    return result(value - other.value, radius + other.radius);
  }

  public Ball times(Ball other) {
    return result(value * other.value, magnitude() * other.radius + radius * Math.abs(other.value));
  }

  /** The radius is infinite if the divisor may be near 0. */
  public Ball over(Ball other) {
    double quotient = value / other.value;
    double least = Math.abs(other.value) - other.radius;
    return result(
        quotient,
        least > 0
            ? (radius + Math.abs(quotient) * other.radius) / least
            : Double.POSITIVE_INFINITY);
  }

  /** No number in the ball is larger in size, but for a rounding. */
  public double magnitude() {
    return Math.abs(value) + radius;
  }

  /** A bound on the value's error relative to the true number, or infinity. */
  public double relativeError() {
    double least = Math.abs(value) - radius;
    return least > 0 && least < Double.POSITIVE_INFINITY
        ? radius / least * OUTWARD
        : Double.POSITIVE_INFINITY;
  }

  /** A sum whose radius does not grow with the number of its terms. */
  public static final class Sum {
    private final CompensatedSum values = new CompensatedSum();
    private double radius;

    public void add(Ball term) {
      values.add(term.value);
      radius += term.radius + 3 * WideSum.ROUNDOFF * Math.abs(term.value);
    }

    public Ball total() {
      // The margin covers the rounding of up to 2³¹ radii.
      return new Ball(values.value(), radius * (1 + 1e-6));
    }
  }
}
