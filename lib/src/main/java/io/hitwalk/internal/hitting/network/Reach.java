package io.hitwalk.internal.hitting.network;

import java.util.BitSet;
import java.util.List;

/**
 * The eliminated rows that some targets' changes reach: the changed edges' ends, and their
 * ancestors in the elimination tree. All other eliminated rows are the same for every target, and
 * need no iteration. Here the reached rows are numbered on from the factor's rest.
 */
final class Reach {
  /** The place in the factor of each reached row. */
  final int[] places;

  /** Their columns of L, with 1/√D as their own entries. The rest are empty. */
  final Rows factor;

  final Changes changes;

  /**
   * Finds the reach of one sink to a lane.
   *
   * @param number scratch for each place in the factor, as {@link #numbers} makes it
   */
  Reach(Factor whole, List<Sink> sinks, int[] number) {
    changes = new Changes(sinks);
    BitSet found = new BitSet();
    for (Sink sink : sinks) {
      for (int row : sink.ends()) {
        climb(whole.lower, row, number, found);
      }
    }
    places = new int[found.cardinality()];
    for (int i = 0, place = -1; i < places.length; i++) {
      place = found.nextSetBit(place + 1);
      places[i] = place;
    }
    factor = extract(whole.lower, whole.rest.count(), number);
    changes.renumber(number);
    for (int place : places) {
      number[place] = -1;
    }
  }

  static int[] numbers(Factor whole) {
    int[] number = new int[whole.lower.count()];
    for (int place = 0; place < number.length; place++) {
      number[place] = place < whole.rest.count() ? place : -1;
    }
    return number;
  }

  private static void climb(Rows exact, int from, int[] number, BitSet found) {
    for (int place = from; number[place] < 0; place = exact.parent(place)) {
      number[place] = 0;
      found.set(place);
    }
  }

  private Rows extract(Rows exact, int rest, int[] number) {
    int rows = rest + places.length;
    int[] start = new int[rows + 1];
    for (int row = rest; row < rows; row++) {
      number[places[row - rest]] = row;
      start[row + 1] = start[row] + exact.length(places[row - rest]);
    }
    Rows part = new Rows(start, new int[start[rows]], new double[start[rows]], new double[rows]);
    for (int row = rest; row < rows; row++) {
      exact.copyRow(places[row - rest], number, part, row);
      part.own[row] = Math.sqrt(part.own[row]);
    }
    return part;
  }
}
