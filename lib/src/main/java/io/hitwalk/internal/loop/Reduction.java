package io.hitwalk.internal.loop;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * The named sums and maxima of one round. Tiles and blocks write into the arrays, and the {@link
 * Loop} combines them in a fixed order. An array starts at 0, with one entry for each column.
 */
public final class Reduction implements Serializable {

  /** Names a sum or a maximum. Each algorithm lists its own in an enum. */
  public interface Key extends Serializable {}

  final int width;
  private final HashMap<Key, double[]> sums = new HashMap<>();
  private final HashMap<Key, double[]> maxima = new HashMap<>();
  private long count;

  public Reduction(int width) {
    this.width = width;
  }

  public double[] sums(Key key) {
    return sums(key, width);
  }

  /** Like {@link #sums(Key)}, with any number of entries. */
  public double[] sums(Key key, int length) {
    return sums.computeIfAbsent(key, absent -> new double[length]);
  }

  public double[] maxima(Key key) {
    return maxima.computeIfAbsent(key, absent -> new double[width]);
  }

  /** Raises one column's maximum to a value. NaN counts as the greatest. */
  public void raise(Key key, int column, double value) {
    double[] most = maxima(key);
    most[column] = Math.max(most[column], value);
  }

  /** Adds to the round's one unnamed count, such as the number of entries that changed. */
  public void addCount(long more) {
    count += more;
  }

  public long count() {
    return count;
  }

  Reduction add(Reduction other) {
    count += other.count;
    for (Map.Entry<Key, double[]> part : other.sums.entrySet()) {
      double[] total = sums(part.getKey(), part.getValue().length);
      for (int i = 0; i < total.length; i++) {
        total[i] += part.getValue()[i];
      }
    }
    for (Map.Entry<Key, double[]> part : other.maxima.entrySet()) {
      double[] total = maxima(part.getKey());
      for (int i = 0; i < total.length; i++) {
        total[i] = Math.max(total[i], part.getValue()[i]);
      }
    }
    return this;
  }
}
