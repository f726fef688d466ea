package io.hitwalk.internal.linalg.laplacian;

import io.hitwalk.internal.linalg.CsrMatrix;
import java.util.BitSet;

/**
 * The eliminated rows that a {@link LowRankUpdate} reaches: its edges' ends, and their ancestors in
 * the elimination tree. All other eliminated rows need no iteration. Here the reached rows are
 * numbered on from those of the Schur complement.
 */
final class Reach {
  /** The place in the factor of each reached row. */
  final int[] places;

  /** Their columns of L, with 1/√D as the diagonal. The other rows are empty. */
  final CsrMatrix factor;

  /** The update, in this numbering. */
  final LowRankUpdate update;

  /**
   * Finds the reach of all lanes' edges.
   *
   * @param number scratch for each place in the factor, as {@link #numbers} makes it
   */
  Reach(PartialCholesky whole, LowRankUpdate changes, int[] number) {
    BitSet found = new BitSet();
    for (int[] ends : changes.ends) {
      for (int row : ends) {
        climb(whole.lower, row, number, found);
      }
    }
    places = new int[found.cardinality()];
    for (int i = 0, place = -1; i < places.length; i++) {
      place = found.nextSetBit(place + 1);
      places[i] = place;
    }
    factor = extract(whole.lower, whole.schur.rows(), number);
    update = changes.renumbered(number);
    for (int place : places) {
      number[place] = -1;
    }
  }

  static int[] numbers(PartialCholesky whole) {
    int[] number = new int[whole.lower.rows()];
    for (int place = 0; place < number.length; place++) {
      number[place] = place < whole.schur.rows() ? place : -1;
    }
    return number;
  }

  private static void climb(CsrMatrix exact, int from, int[] number, BitSet found) {
    for (int place = from; number[place] < 0; place = exact.parent(place)) {
      number[place] = 0;
      found.set(place);
    }
  }

  private CsrMatrix extract(CsrMatrix exact, int rest, int[] number) {
    int rows = rest + places.length;
    int[] start = new int[rows + 1];
    for (int row = rest; row < rows; row++) {
      number[places[row - rest]] = row;
      start[row + 1] = start[row] + exact.length(places[row - rest]);
    }
    CsrMatrix part = new CsrMatrix(start);
    for (int row = rest; row < rows; row++) {
      exact.copyRow(places[row - rest], number, part, row);
      part.diagonal[row] = Math.sqrt(part.diagonal[row]);
    }
    return part;
  }
}
