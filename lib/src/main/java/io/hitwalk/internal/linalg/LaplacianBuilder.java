package io.hitwalk.internal.linalg;

import java.util.Arrays;

/** Collects a Laplacian, one direction of an edge at a time. */
public final class LaplacianBuilder {
  private final CsrMatrix matrix;
  private final int[] next;

  /** Makes room for exactly this many entries in each row. */
  public LaplacianBuilder(int[] lengths) {
    int[] start = new int[lengths.length + 1];
    System.arraycopy(lengths, 0, start, 1, lengths.length);
    CsrMatrix.accumulate(start);
    matrix = new CsrMatrix(start);
    next = Arrays.copyOf(start, lengths.length);
  }

  public void add(int row, int column, double conductance) {
    matrix.column[next[row]] = column;
    matrix.value[next[row]++] = conductance;
    matrix.diagonal[row] -= conductance;
  }

  public CsrMatrix build() {
    return matrix;
  }
}
