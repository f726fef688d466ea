package io.hitwalk.internal.hitting.network;

import java.util.Arrays;

/** The rows of a factor, collected in the order of elimination: the last row first. */
final class Elimination {
  /** Row r has the entries from {@code end[r + 1]} to {@code end[r]}. */
  private final int[] end;

  private final double[] own;
  private int next;
  private int size;

  int[] column;
  double[] value;

  Elimination(int rows, int expectedEntries) {
    end = new int[rows + 1];
    own = new double[rows];
    next = rows - 1;
    column = new int[expectedEntries + 1];
    value = new double[expectedEntries + 1];
  }

  /** Where a finished row's entries, or the current row's, begin. */
  int from(int row) {
    return end[row + 1];
  }

  /** Where a finished row's entries end. */
  int to(int row) {
    return end[row];
  }

  void add(int other, double entry) {
    if (size == column.length) {
      column = Arrays.copyOf(column, Math.addExact(size, size / 2 + 1));
      value = Arrays.copyOf(value, column.length);
    }
    column[size] = other;
    value[size++] = entry;
  }

  void finishRow(double ownEntry) {
    own[next] = ownEntry;
    end[next--] = size;
  }

  /** The factor. The rows that were never eliminated are empty, with this entry of their own. */
  Rows build(double ownOfRest) {
    while (next >= 0) {
      finishRow(ownOfRest);
    }
    Rows rows = new Rows(new int[end.length], new int[size], new double[size], own);
    for (int row = 0; row < end.length; row++) {
      rows.start[row] = size - end[row];
    }
    for (int entry = 0; entry < size; entry++) {
      rows.column[entry] = column[size - 1 - entry];
      rows.value[entry] = value[size - 1 - entry];
    }
    return rows;
  }

  /** One over a pivot; 0 for one so small that the row is in effect cut off. */
  static double inverse(double pivot) {
    return pivot >= Double.MIN_NORMAL ? 1 / pivot : 0;
  }
}
