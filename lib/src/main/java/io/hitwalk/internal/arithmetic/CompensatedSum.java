package io.hitwalk.internal.arithmetic;

/** A running sum with Kahan's compensation: its error does not grow with the number of terms. */
public final class CompensatedSum {
  private double sum;
  private double excess;

  public void add(double term) {
    double corrected = term - excess;
    double next = sum + corrected;
    excess = (next - sum) - corrected;
    sum = next;
  }

  public double value() {
    return sum;
  }

  /**
   * Sets {@code others[k]} to the sum of all terms but the k-th, and {@code others[count]} to the
   * sum of all. It adds what comes before k to what comes after, since "the sum less its own term"
   * loses everything when one term dwarfs the rest.
   */
  public static void others(double[] terms, int count, double[] others) {
    CompensatedSum before = new CompensatedSum();
    for (int k = 0; k < count; k++) {
      others[k] = before.value();
      before.add(terms[k]);
    }
    others[count] = before.value();
    CompensatedSum after = new CompensatedSum();
    for (int k = count - 1; k >= 0; k--) {
      others[k] += after.value();
      after.add(terms[k]);
    }
  }
}
