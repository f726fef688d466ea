package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.ordering.EliminationOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One block's rows of a matrix of rates, as {@link GthElimination} takes them and in the order of
 * elimination. Columns beyond the rows are rows of other blocks.
 *
 * @param cheap so many of the first rows are cheap to eliminate exactly
 * @param isExpander true if only the strongest rates are worth a factor
 * @param interior the rows from this one on are on the interface
 * @param keys for those rows and then for the further columns, as in {@link InterfaceRows}. They
 *     are not read if no row is on the interface.
 * @param position the row here for each of the caller's, or null if they are the same
 * @param standIns the caller's last rows may be in no vector. For each, a row that is near it.
 */
public record RateRows(
    CsrMatrix rates,
    double[] loss,
    int cheap,
    boolean isExpander,
    int interior,
    long[] keys,
    int @Nullable [] position,
    int[] standIns) {

  /**
   * Puts rows in an order of elimination.
   *
   * @param shared the rows on the interface, in the order of their keys
   * @param scale as in {@link BlockFactor#order}
   */
  public static RateRows ordered(
      CsrMatrix rates, double[] loss, int[] shared, long[] keys, long scale) {
    EliminationOrder order = BlockFactor.order(EliminationOrder.symmetrized(rates), shared, scale);
    int[] position = order.positions();
    int columns = Arrays.stream(rates.column, 0, rates.entries()).max().orElse(0) + 1;
    int[] renumbering = IntStream.range(0, Math.max(columns, loss.length)).toArray();
    System.arraycopy(position, 0, renumbering, 0, position.length);
    return new RateRows(
        rates.renumbered(renumbering),
        Arrays.stream(order.rows()).mapToDouble(row -> loss[row]).toArray(),
        order.cheap(),
        false,
        loss.length - shared.length,
        keys,
        position,
        new int[0]);
  }

  /** The same rows, of which the caller's last few are in no vector. */
  public RateRows withStandIns(int[] rows) {
    return new RateRows(rates, loss, cheap, isExpander, interior, keys, position, rows);
  }
}
