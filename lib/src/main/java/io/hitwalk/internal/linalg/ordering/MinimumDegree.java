package io.hitwalk.internal.linalg.ordering;

import io.hitwalk.internal.linalg.CsrMatrix;
import java.util.Arrays;

/**
 * Chooses which rows to eliminate exactly, and in what order: all but the roots if the factor stays
 * within a budget, and else only the cheap ones.
 *
 * <p>This is approximate minimum degree (Amestoy, Davis and Duff, 1996) without supervariables. An
 * eliminated row stands for the clique of its neighbours, so the graph never grows. Hubs are kept
 * out of the search, which would otherwise take quadratic time, and go last.
 */
public final class MinimumDegree {
  /** A partial elimination stops at the first row with more neighbours than this. */
  private static final int CHEAP = 8;

  /**
   * A row is a hub if it has more than 16 + 10 √n neighbours, which is AMD's rule for dense rows.
   */
  private static boolean isHub(CsrMatrix laplacian, int row) {
    return laplacian.length(row) > 16 + 10 * Math.sqrt(laplacian.rows());
  }

  private final int[] start;

  /** Each row's cliques and then its neighbours, in the room that its entries had. */
  private final int[] list;

  private final int[] cliques;
  private final int[] length;

  /** The members of each live clique, by the row that made it. */
  private final int[][] members;

  private final BucketQueue queue;

  /** The last step at which a row joined the new clique, or a clique was measured against it. */
  private final int[] seen;

  /** How many of a clique's members are outside the new clique. */
  private final int[] outside;

  private final int[] scratch;
  private int step;

  /** The rows that stay to the end, but count in the degrees of the others. */
  private final boolean[] halo;

  private int haloRows;

  private MinimumDegree(CsrMatrix laplacian, boolean[] held, boolean[] halo) {
    this.halo = halo;
    int rows = laplacian.rows();
    start = laplacian.start;
    list = new int[laplacian.entries()];
    cliques = new int[rows];
    length = new int[rows];
    members = new int[rows][];
    queue = new BucketQueue(rows);
    seen = new int[rows];
    outside = new int[rows];
    scratch = new int[rows];
    for (int row = 0; row < rows; row++) {
      if (!held[row]) {
        enter(row, laplacian, held);
      }
    }
  }

  /**
   * The rows to eliminate, in order.
   *
   * @param fill how many entries a complete factor may have
   * @param work how many multiplications it may take
   */
  public static int[] order(CsrMatrix laplacian, int[] roots, double fill, double work) {
    return order(laplacian, roots, false, fill, work);
  }

  /**
   * The same, where the fill in the roots' rows may count too (Pellegrini, Roman and Amestoy's
   * halo).
   */
  static int[] order(CsrMatrix laplacian, int[] roots, boolean areHalo, double fill, double work) {
    int rows = laplacian.rows();
    boolean[] held = new boolean[rows];
    boolean[] halo = new boolean[rows];
    for (int root : roots) {
      halo[root] = areHalo && !isHub(laplacian, root);
      held[root] = !halo[root];
    }
    int[] order = new int[rows - roots.length];
    int hubs = 0;
    for (int row = 0; row < rows; row++) {
      if (!held[row] && isHub(laplacian, row)) {
        held[row] = true;
        order[order.length - ++hubs] = row;
      }
    }
    int chosen = new MinimumDegree(laplacian, held, halo).choose(order, hubs, fill, work);
    return chosen == order.length ? order : Arrays.copyOf(order, chosen);
  }

  private void enter(int row, CsrMatrix laplacian, boolean[] held) {
    step++;
    for (int entry = start[row]; entry < start[row + 1]; entry++) {
      int other = laplacian.column[entry];
      if (!held[other] && seen[other] != step) {
        seen[other] = step;
        list[start[row] + length[row]++] = other;
      }
    }
    if (halo[row]) {
      haloRows++;
    } else {
      queue.put(row, length[row]);
    }
  }

  private int choose(int[] order, int hubs, double fillBudget, double workBudget) {
    double fill = hubs * (hubs / 2.0);
    double work = hubs * fill / 3;
    int cheap = 0;
    for (int done = 0; queue.size() > 0; done++) {
      order[done] = queue.poll();
      int found = eliminate(order[done]);
      double degree = found + hubs;
      if (cheap == done && found <= CHEAP) {
        cheap++;
      }
      fill += degree;
      work += degree * degree / 2;
      // Degrees mostly grow, so the rows that are left will cost about this much or more.
      double ahead = Math.max(0, degree * (queue.size() - degree));
      if (cheap <= done && (fill + ahead > fillBudget || work + ahead * degree / 2 > workBudget)) {
        return cheap;
      }
    }
    return fill > fillBudget || work > workBudget ? cheap : order.length;
  }

  /** Replaces a row and its cliques by one clique, and returns that clique's size. */
  private int eliminate(int pivot) {
    step++;
    int size = 0;
    for (int at = start[pivot]; at < start[pivot] + cliques[pivot]; at++) {
      int[] clique = members[list[at]];
      if (clique != null) {
        size = collect(clique, 0, clique.length, size);
        members[list[at]] = null;
      }
    }
    size = collect(list, start[pivot] + cliques[pivot], start[pivot] + length[pivot], size);
    int[] clique = Arrays.copyOf(scratch, size);
    for (int row : clique) {
      measure(row);
    }
    for (int row : clique) {
      update(row, pivot, size);
    }
    members[pivot] = clique;
    return size;
  }

  private int collect(int[] rows, int from, int to, int found) {
    int size = found;
    for (int at = from; at < to; at++) {
      int row = rows[at];
      if (seen[row] != step && (queue.contains(row) || halo[row])) {
        seen[row] = step;
        scratch[size++] = row;
      }
    }
    return size;
  }

  private void measure(int row) {
    for (int at = start[row]; at < start[row] + cliques[row]; at++) {
      int clique = list[at];
      if (members[clique] != null) {
        outside[clique] = (seen[clique] == step ? outside[clique] : members[clique].length) - 1;
        seen[clique] = step;
      }
    }
  }

  /** Drops from a row's list what the new clique covers, and bounds its degree anew. */
  private void update(int row, int pivot, int size) {
    int kept = start[row];
    long degree = 0;
    for (int at = start[row]; at < start[row] + cliques[row]; at++) {
      int clique = list[at];
      if (members[clique] != null && outside[clique] > 0) {
        degree += outside[clique];
        list[kept++] = clique;
      } else {
        members[clique] = null;
      }
    }
    int firstNeighbour = kept;
    for (int at = start[row] + cliques[row]; at < start[row] + length[row]; at++) {
      int other = list[at];
      if (other != pivot && seen[other] != step) {
        list[kept++] = other;
      }
    }
    degree += kept - firstNeighbour;
    // There is room: the pivot was a neighbour, or one of its cliques was in the list.
    list[kept] = list[firstNeighbour];
    list[firstNeighbour] = pivot;
    cliques[row] = firstNeighbour + 1 - start[row];
    length[row] = kept + 1 - start[row];
    if (!halo[row]) {
      long bound = Math.min(degree, queue.key(row)) + size - 1;
      queue.put(row, (int) Math.min(queue.size() + haloRows, bound));
    }
  }
}
