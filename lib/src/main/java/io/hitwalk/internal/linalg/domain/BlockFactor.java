package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrBuilder;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.factor.DropRule;
import io.hitwalk.internal.linalg.factor.GroundedLu;
import io.hitwalk.internal.linalg.factor.GthElimination;
import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.linalg.ordering.EliminationOrder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An LU factor of one block's {@link RateRows}, exact if that is cheap and else incomplete. Its
 * thresholds decide only how fast a solve is.
 */
public final class BlockFactor implements Serializable {
  /** A triangle of an exact factor may have this many entries for each arc, and these besides. */
  private static final double FILL = 4;

  private static final double FILL_ALWAYS_ALLOWED = 200_000;

  /** It may take this many multiplications for each arc, and these besides. */
  private static final double WORK = 300;

  private static final double WORK_ALWAYS_ALLOWED = 3e7;

  /** Up to three unknowns at each node multiply those figures by at most about this much. */
  private static final int SLACK = 20;

  /** Making a factor takes this much heap for each entry, and may take a third of all. */
  private static final long SET_UP_BYTES = 36;

  /** An incomplete factor drops what is below this share of its row. */
  private static final double FINE = 0.01;

  /**
   * If even that fills in, it drops what is below this share. Last of all it keeps the diagonal.
   */
  private static final double COARSE = 0.1;

  /** In an expander it keeps only the rates that are this share of their row. */
  private static final double STRONG = 0.1;

  /** A Schur complement that is too large first loses what is below this share of its row. */
  private static final double FAINT = 1e-8;

  final SparseLu lu;

  /** The factor's rows that were grounded. */
  final int[] grounds;

  /** So many of the first rows were eliminated with nothing dropped. */
  final int exactRows;

  /** The entries of the rows on the interface, before they filled in. */
  private final int sharedEntries;

  private final long[] keys;
  private final int @Nullable [] position;
  private final int[] standIns;

  private BlockFactor(RateRows rows, GroundedLu grounded, int exactRows) {
    this.exactRows = exactRows;
    lu = grounded.factor;
    grounds = grounded.grounds;
    sharedEntries = rows.rates().entries() - rows.rates().start[rows.interior()];
    keys = rows.keys();
    position = rows.position();
    standIns = rows.standIns();
  }

  /**
   * The order in which to eliminate the rows of a symmetric pattern, with some of them last.
   *
   * @param scale an exact factor may cost as much as it could for this many entries, if the pattern
   *     has fewer
   */
  public static EliminationOrder order(CsrMatrix pattern, int[] last, long scale) {
    long entries = Math.max(scale, pattern.entries());
    return EliminationOrder.of(
        pattern, last, FILL * entries + FILL_ALWAYS_ALLOWED, WORK * entries + WORK_ALWAYS_ALLOWED);
  }

  /** Factors some rows, of which some are to be grounded in any case. */
  static BlockFactor of(RateRows rows, int... grounds) {
    if (rows.isExpander()) {
      return ofStrongRates(rows, STRONG, grounds);
    }
    CsrMatrix rates = rows.rates();
    long maxEntries =
        Math.min(
            (long) (SLACK * (FILL * rates.entries() + FILL_ALWAYS_ALLOWED)),
            Math.min(Runtime.getRuntime().maxMemory() / 3 / SET_UP_BYTES, Integer.MAX_VALUE / 2));
    long maxWork = (long) (SLACK * (WORK * rates.entries() + WORK_ALWAYS_ALLOWED));
    for (DropRule rule :
        List.of(new DropRule(rows.cheap(), FINE), new DropRule(0, FINE), new DropRule(0, COARSE))) {
      GroundedLu grounded =
          GroundedLu.of(
              rows.loss(),
              sums ->
                  GthElimination.factor(rates, sums, rows.interior(), rule, maxEntries, maxWork),
              grounds);
      if (grounded != null) {
        return new BlockFactor(rows, grounded, rule.exactRows());
      }
    }
    return ofStrongRates(rows, Double.POSITIVE_INFINITY, grounds);
  }

  /** Factors the rates that are at least some share of their row. */
  private static BlockFactor ofStrongRates(RateRows rows, double share, int[] grounds) {
    CsrMatrix rates = rows.rates();
    CsrMatrix kept = strong(rates, rows.loss(), row -> share * Math.abs(rates.diagonal[row]));
    DropRule rule = new DropRule(0, share);
    GroundedLu grounded =
        GroundedLu.of(
            kept.diagonal,
            sums ->
                GthElimination.factor(
                    kept, sums, rows.interior(), rule, Long.MAX_VALUE, Long.MAX_VALUE),
            grounds);
    return new BlockFactor(rows, Objects.requireNonNull(grounded), 0);
  }

  /** The rates from some size on. The others count as loss, which is the result's diagonal. */
  private static CsrMatrix strong(CsrMatrix rates, double[] loss, IntToDoubleFunction least) {
    CsrBuilder strong = new CsrBuilder(loss.length);
    for (int row = 0; row < loss.length; row++) {
      double limit = least.applyAsDouble(row);
      double weak = 0;
      for (int entry = rates.start[row]; entry < rates.start[row + 1]; entry++) {
        if (Math.abs(rates.value[entry]) >= limit) {
          strong.add(rates.column[entry], rates.value[entry]);
        } else {
          weak += rates.value[entry];
        }
      }
      strong.finishRow(row, loss[row] + Math.max(weak, 0));
    }
    return strong.build();
  }

  /** So many of the first rows were eliminated. */
  int interior() {
    return lu.rows() - lu.schur.rows();
  }

  /** The Schur complement, without its weakest rates if it has filled in beyond some entries. */
  InterfaceRows interfaceRows(long room) {
    CsrMatrix full = lu.schur;
    CsrMatrix kept = full;
    for (double share = FAINT; kept.entries() > room + sharedEntries && share < 1; share *= 10) {
      double least = share;
      kept =
          strong(
              full,
              full.diagonal,
              row ->
                  least
                      * Arrays.stream(full.value, full.start[row], full.start[row + 1])
                          .map(Math::abs)
                          .sum());
    }
    return new InterfaceRows(kept, keys);
  }

  /** The factor's row for one of the caller's. */
  int factorRow(int row) {
    return position == null ? row : position[row];
  }

  /** For each of the factor's rows, the row of the caller's vectors that is or stands for it. */
  IntUnaryOperator callerRows() {
    if (position == null) {
      return row -> row;
    }
    int own = position.length - standIns.length;
    int[] rows = new int[position.length];
    for (int row = 0; row < rows.length; row++) {
      rows[position[row]] = row < own ? row : standIns[row - own];
    }
    return row -> rows[row];
  }

  private String kind() {
    if (lu.entries() == 0 && lu.schur.rows() == 0) {
      return "diagonal";
    }
    return lu.isExact ? "sparse LU" : "incomplete LU";
  }

  Subdomain subdomain() {
    return new Subdomain(
        lu.withoutSchur(),
        kind(),
        position == null ? null : Arrays.copyOf(position, position.length - standIns.length),
        interior(),
        lu.rows());
  }
}
