package io.hitwalk.internal.hitting.network;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A sparse matrix whose row r stands for {@code own[r] x[r] + Σ value[e] x[column[e]]}. A row may
 * name a column more than once.
 *
 * <p>In a Laplacian the values are conductances and {@code own} is minus their sum, so a row gives
 * the current that flows in. In a factor L D Lᵀ, row r holds column r of −L and {@code own} is 1/D.
 * Factors eliminate the last row first, so a row names only earlier ones.
 */
final class Rows implements Serializable {
  private static final long serialVersionUID = 1L;

  final int[] start;
  final int[] column;
  final double[] value;
  final double[] own;

  Rows(int[] start, int[] column, double[] value, double[] own) {
    this.start = start;
    this.column = column;
    this.value = value;
    this.own = own;
  }

  /** Rows with nothing in them. */
  static Rows empty(int count) {
    return new Rows(new int[count + 1], new int[0], new double[0], new double[count]);
  }

  int count() {
    return own.length;
  }

  int entries() {
    return start[count()];
  }

  int length(int row) {
    return start[row + 1] - start[row];
  }

  /** An eliminated row's parent in an exact factor's elimination tree. */
  int parent(int row) {
    return column[start[row + 1] - 1];
  }

  long bytes() {
    return 12L * column.length + 12L * own.length;
  }

  /** The same matrix with row and column i moved to {@code position[i]}. */
  Rows renumbered(int[] position) {
    int[] starts = new int[count() + 1];
    for (int row = 0; row < count(); row++) {
      starts[position[row] + 1] = length(row);
    }
    accumulate(starts);
    Rows moved = new Rows(starts, new int[entries()], new double[entries()], new double[count()]);
    for (int row = 0; row < count(); row++) {
      copyRow(row, position, moved, position[row]);
    }
    return moved;
  }

  /** Copies a row into its place in another matrix, renaming its columns. */
  void copyRow(int row, int[] position, Rows into, int at) {
    int to = into.start[at];
    System.arraycopy(value, start[row], into.value, to, length(row));
    for (int entry = start[row]; entry < start[row + 1]; entry++) {
      into.column[to++] = position[column[entry]];
    }
    into.own[at] = own[row];
  }

  /** Turns counts into running totals. */
  static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** Collects a Laplacian, one direction of an edge at a time. */
  static final class LaplacianBuilder {
    private final Rows rows;
    private final int[] next;

    /** Makes room for exactly this many entries in each row. */
    LaplacianBuilder(int[] lengths) {
      int[] start = new int[lengths.length + 1];
      System.arraycopy(lengths, 0, start, 1, lengths.length);
      accumulate(start);
      int entries = start[lengths.length];
      rows = new Rows(start, new int[entries], new double[entries], new double[lengths.length]);
      next = Arrays.copyOf(start, lengths.length);
    }

    void add(int row, int column, double conductance) {
      rows.column[next[row]] = column;
      rows.value[next[row]++] = conductance;
      rows.own[row] -= conductance;
    }

    Rows build() {
      return rows;
    }
  }
}
