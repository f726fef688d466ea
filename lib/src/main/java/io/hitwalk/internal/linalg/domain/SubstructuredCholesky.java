package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.LaplacianBuilder;
import io.hitwalk.internal.linalg.factor.Cholesky;
import io.hitwalk.internal.linalg.factor.SparseLdl;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Places;
import io.hitwalk.internal.shard.Shards;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A {@link Substructuring} of a Laplacian, whose Schur complement on the interface is a Laplacian
 * again. Each component is grounded at its last row, which makes the preconditioner positive
 * definite.
 */
public final class SubstructuredCholesky {
  /** One block's rows. */
  public interface Rows {
    int index();

    /** Entries that are 0 are no edges, and columns beyond the rows are {@link #ghosts}. */
    CsrMatrix laplacian();

    /** The {@link Places} of other blocks' rows. */
    long[] ghosts();
  }

  /** With no interface, a block is factored only if at most this share of its entries leave it. */
  private static final double MAX_LEAVING = 0.2;

  private SubstructuredCholesky() {}

  /** Factors some stored rows. */
  public static <R extends Rows> Substructuring of(Shards<R> rows) {
    long room = Substructuring.interfaceRoom(rows, own -> count(own.laplacian()));
    if (room == 0) {
      return new Substructuring(rows.map(own -> alone(own.laplacian(), 0)).seal(), null);
    }
    long share = Substructuring.share(room, rows.count());
    Shards<Pair<Subdomain, InterfaceRows>> blocks =
        rows.map(own -> withInterface(own, share)).keep();
    try {
      return new Substructuring(
          blocks.map(own -> own.first).seal(),
          blocks
              .gather(own -> own.second)
              .map(all -> alone(InterfaceRows.joined(all), room))
              .seal());
    } finally {
      blocks.free();
    }
  }

  /** The diagonal of some stored rows. */
  public static <R extends Rows> Substructuring diagonal(Shards<R> rows) {
    return new Substructuring(rows.map(own -> jacobi(own.laplacian())).seal(), null);
  }

  private static boolean leaves(CsrMatrix laplacian, int entry) {
    return laplacian.column[entry] >= laplacian.rows() && laplacian.value[entry] > 0;
  }

  private static boolean isShared(CsrMatrix laplacian, int row) {
    for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
      if (leaves(laplacian, entry)) {
        return true;
      }
    }
    return false;
  }

  private static int[] sharedRows(CsrMatrix laplacian) {
    return IntStream.range(0, laplacian.rows()).filter(row -> isShared(laplacian, row)).toArray();
  }

  private static long[] count(CsrMatrix laplacian) {
    long shared = Arrays.stream(sharedRows(laplacian)).mapToLong(laplacian::length).sum();
    return new long[] {shared, laplacian.entries()};
  }

  private static double inverseDiagonal(CsrMatrix laplacian, int row) {
    return laplacian.diagonal[row] < 0 ? Cholesky.inverse(-laplacian.diagonal[row]) : 1;
  }

  private static Subdomain jacobi(CsrMatrix laplacian) {
    double[] inverse = new double[laplacian.rows()];
    Arrays.setAll(inverse, row -> inverseDiagonal(laplacian, row));
    return new Subdomain(new SparseLdl(CsrMatrix.diagonal(inverse)), "diagonal", null, 0, 0);
  }

  /** A block's factor with all other blocks grounded, as one further row. */
  private static Subdomain alone(CsrMatrix laplacian, long scale) {
    long leaving =
        IntStream.range(0, laplacian.entries()).filter(e -> leaves(laplacian, e)).count();
    if (leaving > MAX_LEAVING * laplacian.entries()) {
      return jacobi(laplacian);
    }
    int[] ground = {laplacian.rows()};
    LaplacianFactor factor = LaplacianFactor.of(ownEdges(laplacian, true), ground, 1, scale);
    factor.factor().diagonal[0] = 0;
    return subdomain(laplacian, factor, 0);
  }

  private static Pair<Subdomain, InterfaceRows> withInterface(Rows block, long room) {
    CsrMatrix laplacian = block.laplacian();
    int[] shared = sharedRows(laplacian);
    LaplacianFactor factor = LaplacianFactor.of(ownEdges(laplacian, false), shared, room, 0);
    CsrMatrix inner = factor.schur();
    CsrMatrix schur =
        LaplacianBuilder.collect(
            shared.length,
            entries -> {
              for (int i = 0; i < shared.length; i++) {
                for (int entry = inner.start[i]; entry < inner.start[i + 1]; entry++) {
                  entries.add(i, inner.column[entry], inner.value[entry]);
                }
                for (int entry = laplacian.start[shared[i]];
                    entry < laplacian.start[shared[i] + 1];
                    entry++) {
                  if (leaves(laplacian, entry)) {
                    int ghost = laplacian.column[entry] - laplacian.rows();
                    entries.add(i, shared.length + ghost, laplacian.value[entry]);
                  }
                }
              }
            });
    long[] keys =
        LongStream.concat(
                Arrays.stream(shared).mapToLong(row -> Places.of(block.index(), row)),
                Arrays.stream(block.ghosts()))
            .toArray();
    return new Pair<>(subdomain(laplacian, factor, shared.length), new InterfaceRows(schur, keys));
  }

  /**
   * The edges within a block.
   *
   * @param grounded true if the others are to lead to one further row
   */
  private static CsrMatrix ownEdges(CsrMatrix laplacian, boolean grounded) {
    int rows = laplacian.rows();
    return LaplacianBuilder.collect(
        rows + (grounded ? 1 : 0),
        entries -> {
          for (int row = 0; row < rows; row++) {
            for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
              double conductance = laplacian.value[entry];
              if (conductance > 0 && laplacian.column[entry] < rows) {
                entries.add(row, laplacian.column[entry], conductance);
              } else if (conductance > 0 && grounded) {
                entries.add(row, rows, conductance);
                entries.add(rows, row, conductance);
              }
            }
          }
        });
  }

  /**
   * The rows on the interface pass through the factor, and any other without a pivot is grounded.
   */
  private static Subdomain subdomain(CsrMatrix laplacian, LaplacianFactor factor, int shared) {
    double[] inverse = factor.factor().diagonal;
    int[] position = Arrays.copyOf(factor.position(), laplacian.rows());
    for (int row = 0; row < position.length; row++) {
      if (inverse[position[row]] == 0) {
        inverse[position[row]] = position[row] < shared ? 1 : inverseDiagonal(laplacian, row);
      }
    }
    return new Subdomain(new SparseLdl(factor.factor()), factor.kind(), position, 0, shared);
  }
}
