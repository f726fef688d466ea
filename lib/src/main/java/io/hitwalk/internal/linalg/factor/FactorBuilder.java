package io.hitwalk.internal.linalg.factor;

import io.hitwalk.internal.linalg.CsrMatrix;
import java.util.Arrays;

/** The rows of a factor, collected in the order of elimination: the last row first. */
final class FactorBuilder {
  /** Row r has the entries from {@code end[r + 1]} to {@code end[r]}. */
  private final int[] end;

  private final double[] diagonal;
  private int next;
  private int size;

  int[] column;
  double[] value;

  FactorBuilder(int rows, int expectedEntries) {
    end = new int[rows + 1];
    diagonal = new double[rows];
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

  void finishRow(double inversePivot) {
    diagonal[next] = inversePivot;
    end[next--] = size;
  }

  /** The factor. The rows that were never eliminated are empty, with this diagonal. */
  CsrMatrix build(double diagonalOfRest) {
    while (next >= 0) {
      finishRow(diagonalOfRest);
    }
    CsrMatrix rows = new CsrMatrix(new int[end.length], new int[size], new double[size], diagonal);
    for (int row = 0; row < end.length; row++) {
      rows.start[row] = size - end[row];
    }
    for (int entry = 0; entry < size; entry++) {
      rows.column[entry] = column[size - 1 - entry];
      rows.value[entry] = value[size - 1 - entry];
    }
    return rows;
  }
}
