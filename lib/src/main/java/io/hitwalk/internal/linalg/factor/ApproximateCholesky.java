package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.LaplacianBuilder;
import io.hitwalk.internal.linalg.ordering.BucketQueue;
import io.hitwalk.internal.shard.Hashes;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Approximate elimination (Gao, Kyng and Spielman, 2023): the clique that a row leaves behind is
 * replaced by a random tree with the same expectation, so the graph only shrinks. Rows go in order
 * of degree, and the random numbers are seeded.
 */
public final class ApproximateCholesky {
  private static final int NONE = -1;

  /** Each row's place in the factor. */
  public final int[] position;

  public final CsrMatrix factor;
  private final int rootCount;

  /** Edge e has the halves 2e and 2e + 1, each linked into the list of the row that it leaves. */
  private final int[] first;

  private final int[] next;
  private final int[] leadsTo;

  /** Each edge's conductance, or 0 once it is gone. */
  private final double[] conductance;

  private final int[] degree;
  private final BucketQueue queue;

  /** The pivot's half edges, one to each neighbour; by neighbour too; and their running sums. */
  private final int[] star;

  private final int[] toward;
  private final double[] after;

  /** Eliminates all but the roots, which come first in the factor and are held at 0. */
  public ApproximateCholesky(CsrMatrix laplacian, int[] roots) {
    int rows = laplacian.rows();
    rootCount = roots.length;
    first = new int[rows];
    next = new int[laplacian.entries()];
    leadsTo = new int[laplacian.entries()];
    conductance = new double[laplacian.entries() / 2];
    degree = new int[rows];
    queue = new BucketQueue(rows);
    star = new int[rows];
    toward = new int[rows];
    after = new double[rows + 1];
    position = new int[rows];
    Arrays.fill(first, NONE);
    Arrays.fill(toward, NONE);
    Arrays.fill(position, NONE);
    for (int i = 0; i < roots.length; i++) {
      position[roots[i]] = i;
    }
    for (int row = 0, edges = 0; row < rows; row++) {
      edges = enter(laplacian, row, edges);
    }
    FactorBuilder elimination = new FactorBuilder(rows, laplacian.entries());
    for (int place = rows - 1; place >= roots.length; place--) {
      int pivot = queue.poll();
      position[pivot] = place;
      eliminate(pivot, elimination);
    }
    factor = elimination.build(0);
    for (int entry = 0; entry < factor.entries(); entry++) {
      factor.column[entry] = position[factor.column[entry]];
    }
  }

  /** The edges that are left between the roots, which approximate their Schur complement. */
  public CsrMatrix schurComplement() {
    return LaplacianBuilder.collect(
        rootCount,
        entries -> {
          for (int half = 0; half < 2 * conductance.length; half++) {
            if (conductance[half / 2] > 0) {
              entries.add(
                  position[leadsTo[half ^ 1]], position[leadsTo[half]], conductance[half / 2]);
            }
          }
        });
  }

  private int enter(CsrMatrix laplacian, int row, int entered) {
    int edge = entered;
    for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
      int other = laplacian.column[entry];
      if (other < row) {
        conductance[edge] = laplacian.value[entry];
        attach(2 * edge, row, other);
        attach(2 * edge++ + 1, other, row);
      }
    }
    degree[row] = laplacian.length(row);
    if (position[row] == NONE) {
      queue.put(row, degree[row]);
    }
    return edge;
  }

  private void attach(int half, int from, int to) {
    leadsTo[half] = to;
    next[half] = first[from];
    first[from] = half;
  }

  private void eliminate(int pivot, FactorBuilder elimination) {
    int size = collect(pivot);
    IntArrays.unstableSort(
        star, 0, size, (a, b) -> Double.compare(conductance[a / 2], conductance[b / 2]));
    after[size] = 0;
    for (int i = size - 1; i >= 0; i--) {
      after[i] = after[i + 1] + conductance[star[i] / 2];
    }
    double inverse = Cholesky.inverse(after[0]);
    for (int i = 0; i < size; i++) {
      int half = star[i];
      int row = leadsTo[half];
      double share = conductance[half / 2] * inverse;
      elimination.add(row, share);
      // The edge from this neighbour to the pivot now leads to a later neighbour instead.
      conductance[half / 2] = share * after[i + 1];
      if (i + 1 < size) {
        int partner = leadsTo[star[pick(i + 1, size, Hashes.uniform(pivot, i))]];
        leadsTo[half ^ 1] = partner;
        attach(half, partner, row);
        degree[partner]++;
      } else {
        degree[row]--;
      }
      toward[row] = NONE;
      if (queue.contains(row)) {
        queue.put(row, degree[row]);
      }
    }
    elimination.finishRow(inverse);
  }

  /** Gathers the pivot's live edges, merging those that lead to the same row. */
  private int collect(int pivot) {
    int size = 0;
    for (int half = first[pivot]; half != NONE; half = next[half]) {
      int row = leadsTo[half];
      if (conductance[half / 2] == 0) {
        continue;
      }
      if (toward[row] == NONE) {
        toward[row] = half;
        star[size++] = half;
      } else {
        conductance[toward[row] / 2] += conductance[half / 2];
        conductance[half / 2] = 0;
        degree[row]--;
      }
    }
    return size;
  }

  /** One of the star's edges from {@code from} on, with a chance in proportion to conductance. */
  private int pick(int from, int size, double uniform) {
    double mark = uniform * after[from];
    int low = from;
    for (int high = size; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (after[middle] > mark) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
