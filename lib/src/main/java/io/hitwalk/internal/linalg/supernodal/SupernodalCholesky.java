package io.hitwalk.internal.linalg.supernodal;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.factor.Cholesky;
import io.hitwalk.internal.linalg.ordering.Subtrees;
import io.hitwalk.internal.shard.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;

/**
 * Complete, left-looking elimination of a Laplacian, a {@link Supernode} at a time. The last row of
 * each component is grounded.
 *
 * <p>Each pivot is the sum of its row's conductances (Grassmann, Taksar and Heyman, 1985), so
 * nothing is subtracted. Rounding therefore only changes the conductances that a row has when its
 * turn comes, each by a small share of itself. That changes the quadratic form xᵀLx by no greater
 * share, and rows of one height in the elimination tree have no edge in common. So the shares add
 * up over the heights, and not over the rows.
 */
public final class SupernodalCholesky {
  /** A pivot, a multiplier, and a product with both, are together good to so many roundings. */
  private static final int PIVOT_ROUNDINGS = 12;

  final SymbolicFactor pattern;

  /** By supernode and row: conductances over the pivot, at the places of the supernode's index. */
  final double[][][] multipliers;

  final double[] pivot;

  /** For each row, the most roundings in any of its conductances. */
  final int[] roundings;

  private final CsrMatrix laplacian;

  /** The descendants that name a row of supernode s are from {@code start[s]} on. */
  private final int[] start;

  private final int[] descendants;

  /**
   * Factors a Laplacian whose edges are all in the pattern.
   *
   * @param done hears of the share of {@link SymbolicFactor#work} that falls to the factor
   */
  public SupernodalCholesky(
      SymbolicFactor pattern, CsrMatrix laplacian, Team team, DoubleConsumer done) {
    this.pattern = pattern;
    this.laplacian = laplacian.renumbered(pattern.position, team);
    int count = pattern.supernodes.length;
    multipliers = new double[count][][];
    pivot = new double[laplacian.rows()];
    roundings = new int[laplacian.rows()];
    start = new int[count + 1];
    for (int s = 0; s < count; s++) {
      forEachAncestor(s, above -> start[above]++);
    }
    CsrMatrix.accumulate(start);
    descendants = new int[start[count]];
    for (int s = 0; s < count; s++) {
      int below = s;
      forEachAncestor(s, above -> descendants[--start[above]] = below);
    }
    pattern.traverse(true, Elimination::new, team, work -> done.accept(work / 3));
  }

  private void forEachAncestor(int s, IntConsumer action) {
    Supernode node = pattern.supernodes[s];
    for (int i = 0, last = -1; i < node.tail; i++) {
      if (pattern.supernodeOf[node.index[i]] != last) {
        last = pattern.supernodeOf[node.index[i]];
        action.accept(last);
      }
    }
  }

  /** The potentials for some currents, none of them negative, with the grounds at 0. */
  double[] solve(double[] currents) {
    double[] x = new double[currents.length];
    double[] lost = new double[x.length];
    for (int row = 0; row < x.length; row++) {
      x[pattern.position[row]] = currents[row];
    }
    for (int row = x.length - 1; row >= 0; row--) {
      x[row] += lost[row];
      int[] index = pattern.supernodes[pattern.supernodeOf[row]].index;
      double[] shares = row(row);
      for (int i = 0; i < shares.length; i++) {
        double term = shares[i] * x[row];
        double sum = x[index[i]] + term;
        lost[index[i]] += WideSum.lost(x[index[i]], term, sum);
        x[index[i]] = sum;
      }
    }
    for (int row = 0; row < x.length; row++) {
      int[] index = pattern.supernodes[pattern.supernodeOf[row]].index;
      double[] shares = row(row);
      CompensatedSum sum = new CompensatedSum();
      sum.add(x[row] * Cholesky.inverse(pivot[row]));
      for (int i = 0; i < shares.length; i++) {
        sum.add(shares[i] * x[index[i]]);
      }
      x[row] = sum.value();
    }
    return Arrays.stream(pattern.position).mapToDouble(row -> x[row]).toArray();
  }

  /** The factor as {@link CsrMatrix} describes it, with the matrix's own numbers for the rows. */
  public CsrMatrix compressed(Team team) {
    int[] original = new int[pivot.length];
    int[] starts = new int[pivot.length + 1];
    for (int row = 0; row < original.length; row++) {
      original[pattern.position[row]] = row;
      starts[row + 1] = Math.addExact(starts[row], row(pattern.position[row]).length);
    }
    CsrMatrix factor = new CsrMatrix(starts);
    team.forEachRange(
        original.length,
        original.length / Subtrees.SHARES + 1,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int here = pattern.position[row];
            int[] index = pattern.supernodes[pattern.supernodeOf[here]].index;
            System.arraycopy(row(here), 0, factor.value, starts[row], factor.length(row));
            for (int i = 0; i < factor.length(row); i++) {
              factor.column[starts[row] + i] = original[index[i]];
            }
            factor.diagonal[row] = Cholesky.inverse(pivot[here]);
          }
        });
    return factor;
  }

  private double[] row(int row) {
    int s = pattern.supernodeOf[row];
    return multipliers[s][row - pattern.supernodes[s].first];
  }

  /** Eliminates one supernode after another. */
  private final class Elimination implements SymbolicFactor.Step {
    private final List<Update> updates = new ArrayList<>();
    private final double[] scales = new double[SymbolicFactor.WIDEST];

    @Override
    public void run(int s, Team team) {
      Supernode node = pattern.supernodes[s];
      double[][] rows = new double[node.width][];
      multipliers[s] = rows;
      int parts = Math.min(team.size(), node.width);
      while (updates.size() < parts) {
        updates.add(new Update());
      }
      team.forEach(
          parts,
          part ->
              updates
                  .get(part)
                  .form(s, node.width * part / parts, node.width * (part + 1) / parts));
      for (int r = node.width - 1; r >= 0; r--) {
        eliminate(node, rows, r);
      }
    }

    private void eliminate(Supernode node, double[][] rows, int r) {
      double[] row = rows[r];
      for (int later = r + 1; later < node.width; later++) {
        scales[later] = rows[later][row.length] * pivot[node.first + later];
      }
      DenseProduct.addRow(row, scales, rows, r + 1, node.width, 0, row.length);
      CompensatedSum sum = new CompensatedSum();
      for (double conductance : row) {
        sum.add(conductance);
      }
      double inverse = Cholesky.inverse(sum.value());
      for (int i = 0; i < row.length; i++) {
        row[i] *= inverse;
      }
      pivot[node.first + r] = sum.value();
      roundings[node.first + r] += DenseProduct.roundings(node.width - r - 1) + PIVOT_ROUNDINGS;
    }
  }

  /** Adds up the conductances that some rows of a supernode get from outside it. */
  private final class Update {
    private final double[][] scales = new double[SymbolicFactor.WIDEST][SymbolicFactor.WIDEST];
    private double[][] product = new double[SymbolicFactor.WIDEST][0];
    private int[] places = {};

    void form(int s, int from, int to) {
      Supernode node = pattern.supernodes[s];
      if (places.length < node.index.length) {
        places = new int[node.index.length + node.index.length / 2];
        product = new double[SymbolicFactor.WIDEST][places.length];
      }
      for (int r = from; r < to; r++) {
        multipliers[s][r] = edges(node, node.first + r);
      }
      int widest = 0;
      for (int i = start[s]; i < start[s + 1]; i++) {
        absorb(descendants[i], s, node.first + from, node.first + to);
        widest = Math.max(widest, pattern.supernodes[descendants[i]].width);
      }
      for (int row = node.first + from; row < node.first + to; row++) {
        roundings[row] += DenseProduct.roundings(widest);
      }
    }

    private double[] edges(Supernode node, int row) {
      double[] conductances = new double[node.tail + row - node.first];
      for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
        if (laplacian.column[entry] < row) {
          int place = node.place(laplacian.column[entry]);
          roundings[row] += conductances[place] == 0 ? 0 : 1;
          conductances[place] += laplacian.value[entry];
        }
      }
      return conductances;
    }

    /** Adds the edges that a descendant's elimination made from a range of rows. */
    private void absorb(int descendant, int s, int fromRow, int toRow) {
      Supernode below = pattern.supernodes[descendant];
      Supernode node = pattern.supernodes[s];
      double[][] shares = multipliers[descendant];
      int from = below.place(fromRow);
      int to = below.place(toRow);
      if (from == to) {
        return;
      }
      for (int at = from; at < to; at++) {
        Arrays.fill(product[at - from], 0, to - 1, 0);
        for (int r = 0; r < below.width; r++) {
          scales[at - from][r] = shares[r][at] * pivot[below.first + r];
        }
      }
      DenseProduct.add(product, scales, shares, to - from, below.width, 0, to - 1);
      node.places(below, to - 1, places);
      for (int at = from; at < to; at++) {
        scatter(product[at - from], at, multipliers[s][below.index[at] - node.first]);
        roundings[below.index[at]]++;
      }
    }

    private void scatter(double[] values, int count, double[] row) {
      for (int i = 0; i < count; i++) {
        row[places[i]] += values[i];
      }
    }
  }
}
