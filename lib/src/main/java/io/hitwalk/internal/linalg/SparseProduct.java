package io.hitwalk.internal.linalg;

import java.util.function.IntFunction;

/**
 * A matrix times a vector, a range of rows at a time. Once the vector is far larger than the cache,
 * the time goes on waiting for its rows. They are then read from a copy in which they are aligned
 * with the cache lines, and fetched ahead by a loop so tight that many are under way at once. The
 * result is the same to the last bit.
 */
public final class SparseProduct {
  /** A vector with so many entries does not stay in the cache. */
  private static final int MIN_FAR_ENTRIES = 1 << 22;

  /** The collector starts a large array at a cache line, and its header takes two entries' room. */
  private static final int SHIFT = RowKernels.WIDE - 2;

  /** So many of the matrix's entries have their rows fetched together. */
  private static final int AHEAD = 320;

  /** Longer rows are long enough for the processor to fetch ahead by itself. */
  private static final int MAX_LENGTH = 4 * RowKernels.WIDE;

  private final RowKernels kernels;
  private final CsrMatrix matrix;
  private final double[] own;
  private final boolean isPacked;

  /** The vector or its copy, the entries in one of its rows, and where the first row begins. */
  private final double[] x;

  private final int length;
  private final int shift;

  /** What fetching has read. It is stored only so that the compiler keeps the reads. */
  long fetched;

  /**
   * @param room gives an array of a length, for the copy
   */
  public SparseProduct(
      RowKernels kernels, CsrMatrix matrix, double[] x, IntFunction<double[]> room) {
    this(kernels, matrix, x, x, false, room);
  }

  /**
   * The product with {@link PackedRows}.
   *
   * @param own the same values for the matrix's own rows, not packed
   */
  public static SparseProduct packed(
      RowKernels kernels, CsrMatrix matrix, double[] own, double[] x, IntFunction<double[]> room) {
    return new SparseProduct(kernels, matrix, own, x, true, room);
  }

  private SparseProduct(
      RowKernels kernels,
      CsrMatrix matrix,
      double[] own,
      double[] x,
      boolean isPacked,
      IntFunction<double[]> room) {
    this.kernels = kernels;
    this.matrix = matrix;
    this.own = own;
    this.isPacked = isPacked;
    length = isPacked ? PackedRows.length(kernels.width) : kernels.width;
    boolean isFar = length % 2 == 0 && length <= MAX_LENGTH && x.length >= MIN_FAR_ENTRIES;
    shift = isFar ? SHIFT : 0;
    this.x = isFar ? room.apply(x.length + SHIFT) : x;
    if (isFar) {
      System.arraycopy(x, 0, this.x, SHIFT, x.length);
    }
  }

  /** Sets some rows of the product. */
  public void multiply(int from, int to, double[] product) {
    long read = 0;
    for (int row = from, ready = matrix.start[from]; row < to; row++) {
      if (shift > 0 && ready < matrix.start[row + 1]) {
        int end = Math.min(matrix.start[to], matrix.start[row] + AHEAD);
        read ^= fetch(matrix.column, ready, end, length, x);
        ready = Math.max(end, matrix.start[row + 1]);
      }
      if (isPacked) {
        kernels.gatherPackedRow(matrix, row, own, x, shift, product);
      } else {
        kernels.gatherRow(matrix, row, own, x, shift, product);
      }
    }
    fetched = read;
  }

  private static long fetch(int[] column, int from, int to, int length, double[] shifted) {
    long read = 0;
    for (int line = SHIFT; line < SHIFT + length; line += RowKernels.WIDE) {
      for (int entry = from; entry < to; entry++) {
        read ^= Double.doubleToRawLongBits(shifted[column[entry] * length + line]);
      }
    }
    return read;
  }
}
