package io.hitwalk.internal.linalg.supernodal;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.linalg.factor.Cholesky;
import io.hitwalk.internal.linalg.ordering.Subtrees;
import io.hitwalk.internal.shard.Slices;
import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * The inverse G of a grounded Laplacian, on the pattern of its factor and times a few vectors. With
 * m for the multipliers and D for the pivots, the recurrence of Takahashi, Fagan and Chen (1973) is
 *
 * <pre>
 *   G(i,j) = Σ m(i,k) G(k,j)  for j before i,      G(i,i) = 1/D(i) + Σ m(i,k) G(k,i)
 * </pre>
 *
 * <p>Every number here is pᵀGq for some p and q with no negative entry, and is within {@link
 * #error} · √(pᵀGp · qᵀGq) of the truth. That follows from the factor's error in the quadratic
 * form, and from the recurrence having only positive terms. Threads may share a finished inverse.
 */
public final class SelectedInverse {
  /** What a row adds, beside its long sums, to the error of the inverse or of a solve. */
  private static final int ROW_ROUNDINGS = 24;

  /** Below this error, a margin of a hundredth covers all terms of higher order. */
  private static final double SMALL = 1e-3;

  /** Threads take so many rows or columns of a block at a time. */
  private static final int STRIP = 64;

  /** G times each of the given vectors. */
  public final double[][] products;

  public final double error;

  private final SymbolicFactor pattern;
  private final double[] pivot;

  /** By supernode and row: the multipliers, until G takes their place with its diagonal last. */
  private final double[][][] rows;

  /**
   * Inverts a factor in place, so the factor is of no further use.
   *
   * @param vectors with no negative entry
   * @param done hears of the share of {@link SymbolicFactor#work} that falls to the inverse
   */
  public SelectedInverse(
      SupernodalCholesky factor, double[][] vectors, Team team, DoubleConsumer done) {
    pattern = factor.pattern;
    pivot = factor.pivot;
    rows = factor.multipliers;
    products = new double[vectors.length][];
    team.forEach(vectors.length, i -> products[i] = factor.solve(vectors[i]));
    double sum = roundingsOverHeights(factor.roundings) * WideSum.ROUNDOFF;
    error = sum < SMALL ? 1.01 * sum : Double.POSITIVE_INFINITY;
    pattern.traverse(false, Recurrence::new, team, work -> done.accept(2 * work / 3));
  }

  /** The sum, over the heights of the elimination tree, of the most roundings in a row there. */
  private long roundingsOverHeights(int[] ofFactor) {
    int[] most = new int[pivot.length];
    int[] base = new int[pattern.supernodes.length];
    for (int s = base.length - 1; s >= 0; s--) {
      Supernode node = pattern.supernodes[s];
      int height = base[s];
      for (int r = node.width - 1; r >= 0; r--, height++) {
        int sums = DenseProduct.roundings(node.tail + r) + DenseProduct.roundings(r);
        most[height] = Math.max(most[height], ofFactor[node.first + r] + 2 * sums + ROW_ROUNDINGS);
      }
      if (pattern.parent[s] != Subtrees.NONE) {
        base[pattern.parent[s]] = Math.max(base[pattern.parent[s]], height);
      }
    }
    return Arrays.stream(most).asLongStream().sum();
  }

  /** G(i, j), for equal rows or two that the pattern joins. */
  public double entry(int i, int j) {
    int later = Math.max(pattern.position[i], pattern.position[j]);
    int earlier = Math.min(pattern.position[i], pattern.position[j]);
    int s = pattern.supernodeOf[later];
    Supernode node = pattern.supernodes[s];
    int place = later == earlier ? node.tail + later - node.first : node.place(earlier);
    if (node.index[place] != earlier) {
      throw new IllegalArgumentException("the pattern does not join rows " + i + " and " + j);
    }
    return rows[s][later - node.first][place];
  }

  /** Inverts one supernode after another, each in a full square of G over its indices. */
  private final class Recurrence implements SymbolicFactor.Step {
    private double[][] square = {};

    /** The supernode whose own rows and tail the square holds. */
    private int last = Subtrees.NONE;

    @Override
    public void run(int s, Team team) {
      Supernode node = pattern.supernodes[s];
      int tail = node.tail;
      boolean follows =
          last != Subtrees.NONE
              && last == pattern.parent[s]
              && pattern.supernodes[last].index.length == tail;
      grow(node.index.length);
      if (!follows) {
        gather(node, team);
      }
      mirror(follows ? pattern.supernodes[last].tail : 0, tail, team);
      double[][] shares = rows[s];
      double[][] own = Arrays.copyOfRange(square, tail, node.index.length);
      for (double[] row : own) {
        Arrays.fill(row, 0, tail, 0);
      }
      int tiles =
          Math.min(team.size() * (1 + tail / (DenseProduct.TILE * team.size())), 1 + tail / STRIP);
      team.forEach(
          tiles,
          tile -> {
            int from = Slices.start(tail, tile, tiles);
            int to = Slices.start(tail, tile + 1, tiles);
            DenseProduct.add(own, shares, square, node.width, tail, from, to);
            for (int r = 1; r < node.width; r++) {
              DenseProduct.addRow(own[r], shares[r], square, tail, tail + r, from, to);
            }
          });
      for (int r = 0; r < node.width; r++) {
        for (int q = 0; q < r; q++) {
          own[r][tail + q] = DenseProduct.dot(shares[r], own[q]);
          own[q][tail + r] = own[r][tail + q];
        }
        own[r][tail + r] =
            Cholesky.inverse(pivot[node.first + r]) + DenseProduct.dot(shares[r], own[r]);
        shares[r] = Arrays.copyOf(own[r], tail + r + 1);
      }
      last = s;
    }

    /** Makes room, and keeps what is there. Rows grow in steps, so that few are ever copied. */
    private void grow(int size) {
      if (size > square.length) {
        int room = size + Math.max(size / 16, 16);
        square = Arrays.copyOf(square, room);
        for (int i = 0; i < room; i++) {
          square[i] = square[i] == null ? new double[room] : Arrays.copyOf(square[i], room);
        }
      }
    }

    /** Copies the lower triangle of G on a supernode's tail from its ancestors. */
    private void gather(Supernode node, Team team) {
      team.forEachRange(
          node.tail,
          STRIP,
          (from, to) -> {
            int[] places = new int[to];
            for (int i = to - 1, known = Subtrees.NONE; i >= from; i--) {

              int s = pattern.supernodeOf[node.index[i]];
              Supernode above = pattern.supernodes[s];
              if (s != known) {
                above.places(node, i + 1, places);
                known = s;
              }
              pick(rows[s][node.index[i] - above.first], places, i + 1, square[i]);
            }
          });
    }

    /** Copies a range of the square's rows to the columns above the diagonal. */
    private void mirror(int from, int to, Team team) {
      team.forEachRange(
          to,
          STRIP,
          (top, bottom) -> {
            for (int left = Math.max(from, top); left < to; left += STRIP) {
              for (int j = top; j < bottom; j++) {

                mirrorRow(j, Math.max(left, j + 1), Math.min(to, left + STRIP));
              }
            }
          });
    }

    private void mirrorRow(int j, int from, int to) {
      double[] row = square[j];
      for (int i = from; i < to; i++) {
        row[i] = square[i][j];
      }
    }
  }

  private static void pick(double[] values, int[] places, int count, double[] into) {
    for (int j = 0; j < count; j++) {
      into[j] = values[places[j]];
    }
  }
}
