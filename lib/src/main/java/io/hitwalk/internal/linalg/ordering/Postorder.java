package io.hitwalk.internal.linalg.ordering;

import io.hitwalk.internal.linalg.CsrMatrix;
import java.util.Arrays;

/**
 * Rearranges an order of elimination so that every subtree of its elimination tree comes in one
 * run. The factor keeps the same entries, and rows that refer to each other end up close in memory.
 * The tree is found with path compression (Liu, 1986), in nearly linear time.
 */
public final class Postorder {
  private static final int NONE = -1;

  private final CsrMatrix laplacian;

  /** Each row's step in the order, or −1 if it is not eliminated. */
  private final int[] step;

  /** By step: the parent, the highest ancestor known so far, and the size of the subtree. */
  private final int[] parent;

  private final int[] ancestor;
  private final int[] size;

  private Postorder(CsrMatrix laplacian, int steps) {
    this.laplacian = laplacian;
    step = new int[laplacian.rows()];
    parent = new int[steps];
    ancestor = new int[steps];
    size = new int[steps];
    Arrays.fill(step, NONE);
  }

  public static int[] of(CsrMatrix laplacian, int[] order) {
    Postorder tree = new Postorder(laplacian, order.length);
    for (int now = 0; now < order.length; now++) {
      tree.add(order[now], now);
    }
    int[] arranged = new int[order.length];
    // Each subtree fills its parent's run from the end, and the roots fill the whole.
    int[] end = new int[order.length + 1];
    end[order.length] = order.length;
    for (int now = order.length - 1; now >= 0; now--) {
      int above = tree.parent[now] == NONE ? order.length : tree.parent[now];
      end[now] = end[above] - 1;
      end[above] -= tree.size[now];
      arranged[end[now]] = order[now];
    }
    return arranged;
  }

  /** Makes a row the parent of every tree that holds one of its neighbours. */
  private void add(int row, int now) {
    parent[now] = NONE;
    ancestor[now] = now;
    size[now] = 1;
    for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
      for (int at = step[laplacian.column[entry]], next; at != NONE && at != now; at = next) {
        next = ancestor[at];
        ancestor[at] = now;
        if (next == at) {
          parent[at] = now;
          size[now] += size[at];
        }
      }
    }
    step[row] = now;
  }
}
