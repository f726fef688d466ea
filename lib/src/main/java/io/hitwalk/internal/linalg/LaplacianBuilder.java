package io.hitwalk.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;

/** Collects a Laplacian, one direction of an edge at a time. */
public final class LaplacianBuilder {
  private final CsrMatrix matrix;
  private final int[] next;

  /** Takes entries. */
  public interface Entries {
    void add(int row, int column, double conductance);
  }

  /** The Laplacian of the entries that some code lists, which is run once to count them. */
  public static CsrMatrix collect(int rows, Consumer<Entries> list) {
    int[] lengths = new int[rows];
    list.accept((row, column, conductance) -> lengths[row]++);
    LaplacianBuilder builder = new LaplacianBuilder(lengths);
    list.accept(builder::add);
    return builder.build();
  }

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
