package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.LaplacianBuilder;
import java.util.Arrays;

/**
 * Exact, left-looking elimination of a Laplacian's last rows.
 *
 * <p>Each pivot is the sum of its row's conductances (Grassmann, Taksar and Heyman, 1985). Nothing
 * is ever subtracted, so every entry is accurate for any weights whose ratios are doubles.
 */
public final class Cholesky {
  private static final int NONE = -1;

  private final CsrMatrix laplacian;
  private final int rest;
  private final FactorBuilder factor;
  private final double[] pivot;

  /** Eliminated rows, linked under the next row that they touch, with where they touch it. */
  private final int[] waiting;

  private final int[] link;
  private final int[] cursor;

  /** The row being formed: its conductances to earlier rows, and which those are. */
  private final double[] sum;

  private final int[] pattern;
  private final int[] seen;
  private int size;

  /** Eliminates every row from {@code rest} on. */
  public Cholesky(CsrMatrix laplacian, int rest) {
    this.laplacian = laplacian;
    this.rest = rest;
    int rows = laplacian.rows();
    factor = new FactorBuilder(rows, laplacian.entries() - laplacian.start[rest]);
    pivot = new double[rows];
    waiting = new int[rows];
    link = new int[rows];
    cursor = new int[rows];
    sum = new double[rows];
    pattern = new int[rows];
    seen = new int[rows];
    Arrays.fill(waiting, NONE);
    Arrays.fill(seen, NONE);
    for (int row = rows - 1; row >= rest; row--) {
      form(row);
      eliminate(row);
    }
  }

  /** The factor, each of whose rows ends with its parent in the elimination tree. */
  public CsrMatrix factor() {
    return factor.build(1);
  }

  /** The Laplacian that the elimination leaves on the first rows. Call it once. */
  public CsrMatrix schurComplement() {
    FactorBuilder lower = new FactorBuilder(rest, laplacian.start[rest] / 2);
    int[] lengths = new int[rest];
    for (int row = rest - 1; row >= 0; row--) {
      form(row);
      lengths[row] += size;
      for (int i = 0; i < size; i++) {
        lower.add(pattern[i], take(pattern[i]));
        lengths[pattern[i]]++;
      }
      lower.finishRow(0);
    }
    LaplacianBuilder builder = new LaplacianBuilder(lengths);
    for (int row = 0; row < rest; row++) {
      for (int entry = lower.from(row); entry < lower.to(row); entry++) {
        builder.add(row, lower.column[entry], lower.value[entry]);
        builder.add(lower.column[entry], row, lower.value[entry]);
      }
    }
    return builder.build();
  }

  /** One over a pivot; 0 for one so small that the row is in effect cut off. */
  public static double inverse(double pivot) {
    return pivot >= Double.MIN_NORMAL ? 1 / pivot : 0;
  }

  private void form(int row) {
    size = 0;
    for (int earlier = waiting[row], following; earlier != NONE; earlier = following) {
      following = link[earlier];
      absorb(earlier, row);
    }
    for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
      int other = laplacian.column[entry];
      if (other < row) {
        sum[other] += laplacian.value[entry];
        note(other, row);
      }
    }
  }

  /** Adds the edges that an earlier elimination made from a row. */
  private void absorb(int earlier, int row) {
    int at = cursor[earlier];
    int to = factor.to(earlier);
    addScaled(at + 1, to, factor.value[at] * pivot[earlier]);
    // The pattern of any other row is already part of a child's.
    if (at == factor.from(earlier) || row < rest) {
      for (int entry = at + 1; entry < to; entry++) {
        note(factor.column[entry], row);
      }
    }
    queue(earlier, at + 1);
  }

  private void addScaled(int from, int to, double conductance) {
    int[] column = factor.column;
    double[] value = factor.value;
    for (int entry = from; entry < to; entry++) {
      sum[column[entry]] += conductance * value[entry];
    }
  }

  private void note(int other, int row) {
    if (seen[other] != row) {
      seen[other] = row;
      pattern[size++] = other;
    }
  }

  private void eliminate(int row) {
    for (int i = 0; i < size; i++) {
      pivot[row] += sum[pattern[i]];
      sortIn(i);
    }
    double inverse = inverse(pivot[row]);
    for (int i = 0; i < size; i++) {
      factor.add(pattern[i], take(pattern[i]) * inverse);
    }
    factor.finishRow(inverse);
    queue(row, factor.from(row));
  }

  /** A step of insertion sort, descending. Patterns come nearly sorted, from the rows' children. */
  private void sortIn(int last) {
    int other = pattern[last];
    int at = last;
    for (; at > 0 && pattern[at - 1] < other; at--) {
      pattern[at] = pattern[at - 1];
    }
    pattern[at] = other;
  }

  private double take(int other) {
    double conductance = sum[other];
    sum[other] = 0;
    return conductance;
  }

  private void queue(int row, int at) {
    if (at < factor.to(row)) {
      cursor[row] = at;
      link[row] = waiting[factor.column[at]];
      waiting[factor.column[at]] = row;
    }
  }
}
