package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.factor.TriangularFactor;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One block's factor in a {@link Substructuring}, or the factor of the interface. */
final class Subdomain implements Serializable {
  enum Vector implements VectorName {
    /** A vector in the factor's order, where that is not the block's own. */
    ORDERED,
    /** The rows on the interface. */
    SHARED
  }

  /** So many multiplications for one column repay compiling vector code, if there are several. */
  private static final long LONG_RUN = 200_000;

  final TriangularFactor factor;

  /** The kind of factor, in a few words. */
  final String kind;

  /** The factor's row for each of the block's, or null if they are the same. */
  private final int @Nullable [] position;

  /** The factor's rows from one up to the other are on the interface. */
  private final int firstShared;

  private final int endShared;

  Subdomain(
      TriangularFactor factor,
      String kind,
      int @Nullable [] position,
      int firstShared,
      int endShared) {
    this.factor = factor;
    this.kind = kind;
    this.position = position;
    this.firstShared = firstShared;
    this.endShared = endShared;
  }

  private RowKernels kernels(int width) {
    return RowKernels.of(width, factor.entries() + factor.rows() >= LONG_RUN);
  }

  /** Eliminates the interior from r, and leaves what remains as {@link Vector#SHARED}. */
  void forward(Workspace work, VectorName r, VectorName z, boolean transposed) {
    int width = work.width;
    double[] b = work.get(r);
    double[] y;
    if (position == null) {
      y = work.uninitialised(z);
    } else {
      y = work.uninitialised(Vector.ORDERED, factor.rows() * width);
      b = ordered(position, b, y, width);
    }
    factor.forward(kernels(width), b, y, transposed);
    work.put(Vector.SHARED, Arrays.copyOfRange(y, firstShared * width, endShared * width));
  }

  /** Finishes z, given the solution on the interface. */
  void backward(Workspace work, double[] shared, VectorName z, boolean transposed) {
    int width = work.width;
    double[] y = work.edit(position == null ? z : Vector.ORDERED);
    System.arraycopy(shared, 0, y, firstShared * width, shared.length);
    factor.backward(kernels(width), y, transposed);
    if (position != null) {
      unordered(position, y, work.uninitialised(z), width);
    }
    work.release(Vector.values());
  }

  /** Both substitutions at once and in place, for the factor of the interface. */
  void solve(double[] x, int width, boolean transposed) {
    int[] rows = Objects.requireNonNull(position);
    double[] y = ordered(rows, x, new double[factor.rows() * width], width);
    factor.forward(kernels(width), y, y, transposed);
    factor.backward(kernels(width), y, transposed);
    unordered(rows, y, x, width);
  }

  private static double[] ordered(int[] position, double[] x, double[] y, int width) {
    if (position.length * width < y.length) {
      Arrays.fill(y, 0);
    }
    for (int row = 0; row < position.length; row++) {
      copyRow(x, row, y, position[row], width);
    }
    return y;
  }

  private static void unordered(int[] position, double[] y, double[] x, int width) {
    for (int row = 0; row < position.length; row++) {
      copyRow(y, position[row], x, row, width);
    }
  }

  private static void copyRow(double[] from, int row, double[] to, int at, int width) {
    for (int column = 0; column < width; column++) {
      to[at * width + column] = from[row * width + column];
    }
  }

  long bytes() {
    return factor.bytes() + (position == null ? 0 : (long) Integer.BYTES * position.length);
  }
}
