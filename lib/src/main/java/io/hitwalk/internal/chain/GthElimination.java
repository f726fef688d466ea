package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Adjacency;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * State reduction after Grassmann, Taksar and Heyman: Gaussian elimination on a Markov chain in
 * which a pivot is the sum of what leaves a state, not 1 less what stays. Nothing is ever
 * subtracted. States go in Markowitz's order, fewest steps in times steps out first, so trees and
 * chains cost nothing.
 */
final class GthElimination {
  private static final int[] NO_INTS = {};
  private static final double[] NO_DOUBLES = {};

  private final int size;
  private final double negligible;
  private final int[][] targets;
  private final double[][] rates;
  private final int[] outCount;

  /** The states that step to each state, or did until they were eliminated. */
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

  /** The cost under which each state stands in the queue; never above its true cost. */
  private final int[] queuedCost;

  /**
   * By step of the elimination: its state, its pivot, and where its entries in the factor begin.
   */
  private final int[] order;

  private final double[] pivots;
  private final int[] lowerStart;
  private final int[] upperStart;

  private int done;
  private long entries;
  private long work;

  /**
   * @param negligible a new step is left out, as if the walk stayed put instead, if it is less than
   *     this share of its row; 0 for an exact factor
   */
  GthElimination(int size, double negligible) {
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

  /** Adds a step that is not there yet. A negative target means that the step leaves the chain. */
  void addStep(int from, int to, double rate) {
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

  private int cost(int state) {
    return (int) Math.min(Integer.MAX_VALUE - 1, (long) inCount[state] * outCount[state]);
  }

  private void requeue(int state) {
    if (cost(state) < queuedCost[state]) {
      queuedCost[state] = cost(state);
      queue.enqueue((long) queuedCost[state] << 32 | state);
    }
  }

  private int cheapest() {
    while (true) {
      long top = queue.dequeueLong();
      int state = (int) top;
      if (!gone[state] && top >>> 32 == queuedCost[state]) {
        if (cost(state) == queuedCost[state]) {
          return state;
        }
        queuedCost[state] = Integer.MAX_VALUE;
        requeue(state);
      }
    }
  }

  /** Eliminates every state, or gives up once fill is no longer linear or the work too much. */
  SparseLu factor(long mostWork) {
    long mostEntries = entries + 20L * size + 2_000_000;
    for (int state = 0; state < size; state++) {
      requeue(state);
    }
    while (done < size) {
      int state = cheapest();
      long left = (long) size - done;
      // Costs seldom fall far before the end, so the cheapest pivot foretells the rest.
      boolean tooMuch = entries > mostEntries || work + cost(state) * left / 3 > mostWork;
      if (negligible == 0
          && left <= DenseGthElimination.MOST_STATES
          && (tooMuch || 25L * cost(state) > left * left)) {
        finishDensely();
      } else if (tooMuch) {
        return SparseLu.IDENTITY;
      } else {
        record(state, eliminate(state));
      }
    }
    return SubstitutionOrder.of(
        order,
        pivots,
        new Adjacency(lowerStart, lowerOther.toIntArray(), lowerValue.toDoubleArray()),
        new Adjacency(upperStart, upperOther.toIntArray(), upperValue.toDoubleArray()));
  }

  /** Closes a pivot's entries in the factor. */
  private void record(int state, double pivot) {
    order[done] = state;
    pivots[done++] = pivot;
    lowerStart[done] = lowerOther.size();
    upperStart[done] = upperOther.size();
  }

  private void finishDensely() {
    int[] left = IntStream.range(0, size).filter(state -> !gone[state]).toArray();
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

  private double eliminate(int state) {
    gone[state] = true;
    double pivot = loss[state];
    for (int i = 0; i < outCount[state]; i++) {
      pivot += rates[state][i];
      position[targets[state][i]] = i;
      inCount[targets[state][i]]--;
    }
    upperOther.addElements(upperOther.size(), targets[state], 0, outCount[state]);
    upperValue.addElements(upperValue.size(), rates[state], 0, outCount[state]);
    int[] updatedBy = new int[outCount[state]];
    Arrays.fill(updatedBy, -1);
    for (int i = 0; i < sourceCount[state]; i++) {
      if (!gone[sources[state][i]]) {
        bypass(sources[state][i], state, pivot, updatedBy);
      }
    }
    for (int i = 0; i < outCount[state]; i++) {
      position[targets[state][i]] = -1;
      requeue(targets[state][i]);
    }
    targets[state] = NO_INTS;
    rates[state] = NO_DOUBLES;
    sources[state] = NO_INTS;
    return pivot;
  }

  /** Replaces a source's step to the pivot's state by steps to where that state leads. */
  private void bypass(int source, int state, double pivot, int[] updatedBy) {
    int[] row = targets[source];
    double[] values = rates[source];
    int count = --outCount[source];
    int at = 0;
    while (row[at] != state) {
      at++;
    }
    double rate = values[at];
    row[at] = row[count];
    values[at] = values[count];
    // A zero pivot is the last state of a closed class, which keeps whatever enters it.
    double share = pivot > 0 ? rate / pivot : 0;
    loss[source] += pivot > 0 ? share * loss[state] : rate;
    lowerOther.add(source);
    lowerValue.add(share);
    double[] onward = rates[state];
    double rowSum = rate;
    for (int i = 0; i < count; i++) {
      rowSum += values[i];
      int found = position[row[i]];
      if (found >= 0) {
        values[i] += share * onward[found];
        updatedBy[found] = source;
      }
    }
    // All of a hub's steps are small, and dropping them would cut it off.
    double least = negligible * rowSum * Math.min(1, 20.0 / (count + 1));
    for (int i = 0; i < updatedBy.length; i++) {
      if (updatedBy[i] != source && share * onward[i] >= least) {
        addStep(source, targets[state][i], share * onward[i]);
      }
    }
    work += count + updatedBy.length;
    requeue(source);
  }
}
