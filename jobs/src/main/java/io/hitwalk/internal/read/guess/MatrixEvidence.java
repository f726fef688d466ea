package io.hitwalk.internal.read.guess;

import static io.hitwalk.internal.read.guess.MatrixSample.WIDE;
import static io.hitwalk.internal.read.guess.MatrixSample.areCounted;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.file.Sample.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How strongly a table's first rows suggest an adjacency matrix rather than an edge list. */
public enum MatrixEvidence {
  NONE,
  /** The numbers may form a square, but a few edges with attributes are likelier. */
  SQUARE,
  /** A square that is as likely to be a matrix as not. */
  PLAUSIBLE,
  /** Almost certainly a matrix, though perhaps not a valid one. */
  EVIDENT;

  /** A value up to this many times the largest id is of the same scale as the ids. */
  private static final int SIMILAR_SIZE = 4;

  public static MatrixEvidence of(MatrixSample sample) {
    double[][] a = values(sample);
    if (a == null) {
      return NONE;
    }
    int size = sample.size;
    boolean square = sample.wholeFile ? a.length == size : a.length <= size;
    boolean labelled = sample.labelsMatch();
    // With pandas' default labels 0, 1, 2, a short edge list also looks like a labelled square.
    if (labelled && (!areCounted(sample.rowLabels()) || size >= WIDE || (square && size > 3))) {
      return EVIDENT;
    } else if (square && a.length > 1 && hasStructure(a, !areCounted(sample.columnLabels()))) {
      return EVIDENT;
    } else if (!square || (size == 2 && !labelled)) {
      return NONE;
    }
    return labelled || size >= WIDE || hasZeroDiagonal(a) || wouldBeOddEdges(a)
        ? PLAUSIBLE
        : SQUARE;
  }

  /** The values, with NaN for words; or null if the rows are not a rectangle of numbers. */
  private static double @Nullable [][] values(MatrixSample sample) {
    int from = sample.hasRowLabels ? 1 : 0;
    if (sample.size < 2 || sample.body.stream().anyMatch(row -> row.width() < from + sample.size)) {
      return null;
    }
    double[][] a =
        sample.body.stream().map(row -> values(row, from, sample.size)).toArray(double[][]::new);
    long words = cells(a, 0, sample.size).filter(Double::isNaN).count();
    boolean named =
        sample.labelsMatch() && sample.rowLabels().stream().allMatch(MatrixSample::isWord);
    return words == 0 || (named && words < (long) sample.size * a.length) ? a : null;
  }

  private static double[] values(Row row, int from, int count) {
    return IntStream.range(from, from + count)
        .mapToDouble(j -> MatrixSample.value(row.cell(j)))
        .toArray();
  }

  /**
   * Whether a square is stochastic, symmetric, binary or zero on its diagonal, as an edge list
   * would not be by chance. Smaller squares must meet stricter tests.
   *
   * @param named whether the columns have names, which an edge list's have too
   */
  private static boolean hasStructure(double[][] a, boolean named) {
    int size = a[0].length;
    boolean stochastic =
        Arrays.stream(a).allMatch(row -> Cells.isNearOne(Arrays.stream(row).sum()));
    if (size == 2) {
      return stochastic && hasFractionsAsIds(a);
    }
    boolean symmetric =
        IntStream.range(0, a.length)
            .allMatch(i -> IntStream.range(0, i).allMatch(j -> a[i][j] == a[j][i]));
    if (size < WIDE && named) {
      return (stochastic && hasFractionsAsIds(a)) || (symmetric && hasZeroDiagonal(a));
    }
    long zeros = cells(a, 0, 2).filter(value -> value == 0).count();
    return stochastic
        || cells(a, 0, size).allMatch(value -> value == 0 || value == 1)
        || (size == 3 ? symmetric && hasZeroDiagonal(a) : symmetric || hasZeroDiagonal(a))
        || (size >= WIDE && (hasFractionsAsIds(a) || zeros > a.length));
  }

  /**
   * Whether the first two columns of a small square would make an implausible edge list: fractions
   * as ids, a disconnected graph, or loops and repeats.
   */
  private static boolean wouldBeOddEdges(double[][] a) {
    int size = a[0].length;
    double most = cells(a, 0, 2).max().orElse(0);
    boolean furtherAlike =
        cells(a, 2, size).allMatch(v -> v == Math.rint(v) && v <= SIMILAR_SIZE * most);
    boolean disconnected = cells(a, 0, 2).distinct().count() > size + 1;
    long distinctEdges =
        Arrays.stream(a)
            .filter(row -> row[0] != row[1])
            .map(row -> List.of(Math.min(row[0], row[1]), Math.max(row[0], row[1])))
            .distinct()
            .count();
    return hasFractionsAsIds(a)
        || (disconnected && furtherAlike)
        || (distinctEdges < a.length && cells(a, 2, size).anyMatch(v -> v == 0));
  }

  private static DoubleStream cells(double[][] a, int fromColumn, int toColumn) {
    return Arrays.stream(a).flatMapToDouble(row -> Arrays.stream(row, fromColumn, toColumn));
  }

  private static boolean hasFractionsAsIds(double[][] a) {
    return cells(a, 0, 2).anyMatch(value -> value != Math.rint(value));
  }

  private static boolean hasZeroDiagonal(double[][] a) {
    return IntStream.range(0, a.length).allMatch(i -> a[i][i] == 0);
  }
}
