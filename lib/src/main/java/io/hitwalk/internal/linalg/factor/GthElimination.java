package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.linalg.CsrBuilder;
import io.hitwalk.internal.linalg.CsrMatrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gaussian elimination after Grassmann, Taksar and Heyman, a row at a time and in the rows' own
 * order. The matrix is given by its <em>rates</em>, which are the negated entries off the diagonal,
 * and by its row sums, the <em>loss</em>. A pivot is the sum of both, so in an M-matrix nothing is
 * ever subtracted. A few rates may be negative.
 *
 * <p>With a {@link DropRule} this is Saad's threshold ILU. What is dropped counts as loss.
 *
 * <p>It may stop short of the last rows, and then leaves their Schur complement.
 */
public final class GthElimination {
  /** A pivot below this share of its terms' sizes is rounding, and the matrix singular there. */
  private static final double CANCELLED = 1e-13;

  /** Products of entries below this may have lost digits to underflow. */
  private static final double MIN_NORMAL_ENTRY = 1e-290;

  private final CsrMatrix rates;
  private final DropRule drop;
  private final CsrBuilder lower;
  private final CsrBuilder upper;

  /** So many of the first rows are eliminated, and what is left of the others. */
  private final int pivots;

  private final CsrBuilder rest;
  private final double[] loss;

  /** For each finished row, its loss when it became a pivot, over that pivot. */
  private final double[] lossShare;

  private final IntArrayList singular = new IntArrayList();
  private boolean isExact = true;
  private boolean isNormal = true;
  private long work;

  /** The row being formed: its entries, and the last row in which each column had one. */
  private final double[] sum;

  private final int[] seen;

  /** Its columns that are left of the diagonal and not yet eliminated, and those right of it. */
  private final IntHeapPriorityQueue earlier = new IntHeapPriorityQueue();

  private final IntArrayList later = new IntArrayList();

  private GthElimination(CsrMatrix rates, double[] rowSums, int pivots, DropRule drop) {
    this.pivots = pivots;
    rest = new CsrBuilder(rates.rows() - pivots);
    this.rates = rates;
    this.drop = drop;
    int rows = rates.rows();
    lower = new CsrBuilder(rows);
    upper = new CsrBuilder(rows);
    loss = rowSums.clone();
    lossShare = new double[rows];
    sum = new double[rows];
    seen = new int[rows];
    Arrays.fill(seen, -1);
  }

  /**
   * Factors a matrix, or returns null if that takes more than some entries or multiplications.
   *
   * @param rates the diagonal is not read, and a rate to a column beyond the rows is loss
   */
  public static @Nullable SparseLu factor(
      CsrMatrix rates, double[] loss, DropRule drop, long maxEntries, long maxWork) {
    return factor(rates, loss, rates.rows(), drop, maxEntries, maxWork);
  }

  /**
   * The same with only so many pivots. The factor is the identity on the other rows, and has what
   * is left of them as {@link SparseLu#schur}, their columns beyond the rows included.
   */
  public static @Nullable SparseLu factor(
      CsrMatrix rates, double[] loss, int pivots, DropRule drop, long maxEntries, long maxWork) {
    GthElimination all = new GthElimination(rates, loss, pivots, drop);
    for (int row = 0; row < rates.rows(); row++) {
      all.eliminate(row);
      if (all.work > maxWork
          || (long) all.lower.size + all.upper.size + all.rest.size > maxEntries) {
        return null;
      }
    }
    return new SparseLu(
        all.lower.build(),
        all.upper.build(),
        all.rest.build(),
        all.loss,
        all.singular.toIntArray(),
        all.isExact,
        all.isNormal);
  }

  private void eliminate(int row) {
    double size = loss[row];
    for (int entry = rates.start[row]; entry < rates.start[row + 1]; entry++) {
      int column = rates.column[entry];
      if (column >= sum.length && row >= pivots) {
        rest.add(column - pivots, rates.value[entry]);
      } else if (column >= sum.length) {
        loss[row] += rates.value[entry];
      } else if (column != row) {
        add(row, column, rates.value[entry]);
      }
      size += column == row ? 0 : Math.abs(rates.value[entry]);
    }
    double inherited = 0;
    double dropped = 0;
    while (!earlier.isEmpty()) {
      int pivot = earlier.dequeueInt();
      double rate = sum[pivot];
      if (Math.abs(rate) < drop.at(pivot) * size && !leadsBack(pivot, row)) {
        dropped += rate;
        isExact = false;
      } else {
        inherited += bypass(row, pivot, rate);
      }
    }
    // Negative rates can make a loss negative, and the factor then has as much more as is lacking.
    loss[row] = Math.max(loss[row] + Math.max(dropped, 0), -inherited);
    lower.finishRow(row, 1);
    if (row < pivots) {
      finishUpper(row, loss[row] + inherited, size);
    } else {
      finishRest(row, loss[row] + inherited);
    }
  }

  private void finishRest(int row, double lost) {
    for (int i = 0; i < later.size(); i++) {
      rest.add(later.getInt(i) - pivots, sum[later.getInt(i)]);
    }
    later.clear();
    rest.finishRow(row - pivots, lost);
    upper.finishRow(row, 1);
  }

  private void add(int row, int column, double rate) {
    if (seen[column] == row) {
      sum[column] += rate;
      return;
    }
    seen[column] = row;
    sum[column] = rate;
    if (column < Math.min(row, pivots)) {
      earlier.enqueue(column);
    } else if (column != row) {
      later.add(column);
    }
  }

  /**
   * True if a pivot's row has an entry for this row. The rate to that pivot is then kept however
   * small it is, since such rates, as from a hub to its leaves, decide this row's own pivot.
   */
  private boolean leadsBack(int pivot, int row) {
    for (int entry = upper.start[pivot]; entry < upper.start[pivot + 1]; entry++) {
      if (upper.column[entry] == row) {
        return true;
      }
    }
    return false;
  }

  /** Passes a rate on through a pivot's row, and returns the part of it that is lost there. */
  private double bypass(int row, int pivot, double rate) {
    lower.add(pivot, rate * upper.diagonal[pivot]);
    int[] columns = upper.column;
    double[] shares = upper.value;
    for (int entry = upper.start[pivot], end = upper.start[pivot + 1]; entry < end; entry++) {
      add(row, columns[entry], rate * shares[entry]);
    }
    work += upper.start[pivot + 1] - upper.start[pivot];
    double lost = rate * lossShare[pivot];
    isNormal &= rate >= MIN_NORMAL_ENTRY && (lossShare[pivot] == 0 || lost >= MIN_NORMAL_ENTRY);
    return lost;
  }

  private void finishUpper(int row, double lost, double rowSize) {
    CompensatedSum total = new CompensatedSum();
    total.add(lost);
    double size = lost;
    for (int i = 0; i < later.size(); i++) {
      total.add(sum[later.getInt(i)]);
      size += Math.abs(sum[later.getInt(i)]);
    }
    double pivot = total.value();
    double ground = 0;
    if (!(pivot > CANCELLED * size && pivot >= Double.MIN_NORMAL)) {
      ground = Math.max(size, rowSize > Double.MIN_NORMAL ? rowSize : 1);
      pivot = ground;
      singular.add(row);
    }
    double dropped = 0;
    for (int i = 0; i < later.size(); i++) {
      double rate = sum[later.getInt(i)];
      isNormal &= rate >= MIN_NORMAL_ENTRY;
      if (Math.abs(rate) < drop.at(row) * pivot) {
        dropped += rate;
        isExact = false;
      } else {
        upper.add(later.getInt(i), rate / pivot);
      }
    }
    later.clear();
    double added = ground + Math.max(dropped, 0);
    loss[row] += added;
    lossShare[row] = (lost + added) / pivot;
    upper.finishRow(row, 1 / pivot);
  }
}
