package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gaussian elimination of a diagonally dominant M-matrix, after Grassmann, Taksar and Heyman. The
 * matrix is given by its rates, which are the negated entries off the diagonal, and by its row
 * sums. A pivot is the sum of those, so nothing is ever subtracted. Pivots go in Markowitz's order,
 * least row count times column count first, so trees and paths cost nothing.
 */
public final class GthElimination {
  /**
   * Fill counts as linear up to this many entries for each row, and a constant for small matrices.
   */
  private static final long FILL_PER_ROW = 20;

  private static final long FILL_ALWAYS_ALLOWED = 2_000_000;

  /** Dense rows are faster once the cheapest pivot touches one in this many of the entries left. */
  private static final long DENSE_RATIO = 25;

  /**
   * In longer rows the drop tolerance shrinks: all their entries are small, and none negligible.
   */
  private static final double LONG_ROW = 20;

  private static final int[] NO_INTS = {};
  private static final double[] NO_DOUBLES = {};

  private final int size;
  private final double negligible;
  private final int[][] targets;
  private final double[][] rates;
  private final int[] outCount;

  /** For each column, the rows that have an entry in it, or did until they were eliminated. */
  private final int[][] sources;

  private final int[] sourceCount;
  private final int[] inCount;
  private final double[] loss;
  private final boolean[] gone;

  /** For the pivot's targets, their position in its row; else −1. */
  private final int[] position;

  private final IntArrayList lowerOther = new IntArrayList();
  private final DoubleArrayList lowerValue = new DoubleArrayList();
  private final IntArrayList upperOther = new IntArrayList();
  private final DoubleArrayList upperValue = new DoubleArrayList();
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();

  /** The cost under which each vertex stands in the queue; never above its true cost. */
  private final int[] queuedCost;

  /**
   * By step of the elimination: its vertex, its pivot, and where its entries in the factor begin.
   */
  private final int[] order;

  private final double[] pivots;
  private final int[] lowerStart;
  private final int[] upperStart;

  private int done;
  private long entries;
  private long work;

  /**
   * @param negligible the drop tolerance: fill below this share of its row is left out, and the
   *     diagonal shrinks to match; 0 for an exact factor
   */
  public GthElimination(int size, double negligible) {
    this.negligible = negligible;
    this.size = size;
    targets = new int[size][];
    rates = new double[size][];
    sources = new int[size][];
    Arrays.fill(targets, NO_INTS);
    Arrays.fill(rates, NO_DOUBLES);
    Arrays.fill(sources, NO_INTS);
    outCount = new int[size];
    sourceCount = new int[size];
    inCount = new int[size];
    loss = new double[size];
    gone = new boolean[size];
    position = new int[size];
    queuedCost = new int[size];
    order = new int[size];
    pivots = new double[size];
    lowerStart = new int[size + 1];
    upperStart = new int[size + 1];
    Arrays.fill(position, -1);
    Arrays.fill(queuedCost, Integer.MAX_VALUE);
  }

  /** Sets entry (from, to) to −rate. A negative column adds the rate to the row's sum instead. */
  public void addRate(int from, int to, double rate) {
    if (to < 0) {
      loss[from] += rate;
    } else if (to != from) {
      if (outCount[from] == targets[from].length) {
        targets[from] = Arrays.copyOf(targets[from], 2 + 2 * outCount[from]);
        rates[from] = Arrays.copyOf(rates[from], targets[from].length);
      }
      targets[from][outCount[from]] = to;
      rates[from][outCount[from]++] = rate;
      if (sourceCount[to] == sources[to].length) {
        sources[to] = Arrays.copyOf(sources[to], 2 + 2 * sourceCount[to]);
      }
      sources[to][sourceCount[to]++] = from;
      inCount[to]++;
      entries++;
    }
  }

  private int cost(int vertex) {
    return (int) Math.min(Integer.MAX_VALUE - 1, (long) inCount[vertex] * outCount[vertex]);
  }

  private void requeue(int vertex) {
    if (cost(vertex) < queuedCost[vertex]) {
      queuedCost[vertex] = cost(vertex);
      queue.enqueue((long) queuedCost[vertex] << 32 | vertex);
    }
  }

  private int cheapest() {
    while (true) {
      long top = queue.dequeueLong();
      int vertex = (int) top;
      if (!gone[vertex] && top >>> 32 == queuedCost[vertex]) {
        if (cost(vertex) == queuedCost[vertex]) {
          return vertex;
        }
        queuedCost[vertex] = Integer.MAX_VALUE;
        requeue(vertex);
      }
    }
  }

  /** Eliminates every vertex, or gives up once fill is no longer linear or the work too much. */
  public SparseLu factor(long mostWork) {
    long mostEntries = entries + FILL_PER_ROW * size + FILL_ALWAYS_ALLOWED;
    for (int vertex = 0; vertex < size; vertex++) {
      requeue(vertex);
    }
    while (done < size) {
      int vertex = cheapest();
      long left = (long) size - done;
      // Costs seldom fall far before the end, so the cheapest pivot foretells the rest.
      boolean tooMuch = entries > mostEntries || work + cost(vertex) * left / 3 > mostWork;
      if (negligible == 0
          && left <= DenseGthElimination.MAX_ROWS
          && (tooMuch || DENSE_RATIO * cost(vertex) > left * left)) {
        finishDensely();
      } else if (tooMuch) {
        return SparseLu.IDENTITY;
      } else {
        record(vertex, eliminate(vertex));
      }
    }
    return SubstitutionOrder.of(
        order,
        new CsrMatrix(lowerStart, lowerOther.toIntArray(), lowerValue.toDoubleArray(), pivots),
        new CsrMatrix(upperStart, upperOther.toIntArray(), upperValue.toDoubleArray(), pivots));
  }

  /** Closes a pivot's entries in the factor. */
  private void record(int vertex, double pivot) {
    order[done] = vertex;
    pivots[done++] = pivot;
    lowerStart[done] = lowerOther.size();
    upperStart[done] = upperOther.size();
  }

  private void finishDensely() {
    int[] left = IntStream.range(0, size).filter(vertex -> !gone[vertex]).toArray();
    DenseGthElimination dense = new DenseGthElimination(left.length);
    for (int i = 0; i < left.length; i++) {
      dense.loss[i] = loss[left[i]];
      for (int step = 0; step < outCount[left[i]]; step++) {
        dense.rates[i][Arrays.binarySearch(left, targets[left[i]][step])] = rates[left[i]][step];
      }
    }
    dense.eliminate();
    for (int i = 0; i < left.length; i++) {
      for (int later = i + 1; later < left.length; later++) {
        if (dense.rates[later][i] > 0) {
          lowerOther.add(left[later]);
          lowerValue.add(dense.rates[later][i]);
        }
        if (dense.rates[i][later] > 0) {
          upperOther.add(left[later]);
          upperValue.add(dense.rates[i][later]);
        }
      }
      record(left[i], dense.pivots[i]);
    }
  }

  private double eliminate(int vertex) {
    gone[vertex] = true;
    double pivot = loss[vertex];
    for (int i = 0; i < outCount[vertex]; i++) {
      pivot += rates[vertex][i];
      position[targets[vertex][i]] = i;
      inCount[targets[vertex][i]]--;
    }
    upperOther.addElements(upperOther.size(), targets[vertex], 0, outCount[vertex]);
    upperValue.addElements(upperValue.size(), rates[vertex], 0, outCount[vertex]);
    int[] updatedBy = new int[outCount[vertex]];
    Arrays.fill(updatedBy, -1);
    for (int i = 0; i < sourceCount[vertex]; i++) {
      if (!gone[sources[vertex][i]]) {
        bypass(sources[vertex][i], vertex, pivot, updatedBy);
      }
    }
    for (int i = 0; i < outCount[vertex]; i++) {
      position[targets[vertex][i]] = -1;
      requeue(targets[vertex][i]);
    }
    targets[vertex] = NO_INTS;
    rates[vertex] = NO_DOUBLES;
    sources[vertex] = NO_INTS;
    return pivot;
  }

  /** Removes a row's entry in the pivot's column, by adding a multiple of the pivot's row. */
  private void bypass(int source, int vertex, double pivot, int[] updatedBy) {
    int[] row = targets[source];
    double[] values = rates[source];
    int count = --outCount[source];
    int at = 0;
    while (row[at] != vertex) {
      at++;
    }
    double rate = values[at];
    row[at] = row[count];
    values[at] = values[count];
    // A zero pivot is the last row of a singular block, which keeps whatever enters it.
    double share = pivot > 0 ? rate / pivot : 0;
    loss[source] += pivot > 0 ? share * loss[vertex] : rate;
    lowerOther.add(source);
    lowerValue.add(share);
    double[] onward = rates[vertex];
    double rowSum = rate;
    for (int i = 0; i < count; i++) {
      rowSum += values[i];
      int found = position[row[i]];
      if (found >= 0) {
        values[i] += share * onward[found];
        updatedBy[found] = source;
      }
    }

    double least = negligible * rowSum * Math.min(1, LONG_ROW / (count + 1));
    for (int i = 0; i < updatedBy.length; i++) {
      if (updatedBy[i] != source && share * onward[i] >= least) {
        addRate(source, targets[vertex][i], share * onward[i]);
      }
    }
    work += count + updatedBy.length;
    requeue(source);
  }
}
