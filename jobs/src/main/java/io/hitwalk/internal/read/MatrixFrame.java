package io.hitwalk.internal.read;

import io.hitwalk.internal.read.Sample.Row;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first rows of delimited text, seen as a matrix: where its labels are, and if it is one. */
final class MatrixFrame {
  /** With this many columns, a square of numbers is seldom an edge list. */
  static final int WIDE = 5;

  /** Lines of one cell above the matrix. */
  final List<Row> titles;

  final @Nullable Row header;
  final boolean hasRowLabels;

  /** The columns of values. */
  final int size;

  private final List<Row> body;
  final boolean wholeFile;

  /**
   * Whether any rising numbers may label the rows, as they may once the rows are known to be a
   * matrix.
   */
  private final boolean anyNumbersLabel;

  private MatrixFrame(
      List<Row> titles,
      List<Row> rows,
      boolean wholeFile,
      @Nullable Boolean headed,
      boolean known) {
    this.titles = titles;
    this.wholeFile = wholeFile;
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    this.anyNumbersLabel = known || width > WIDE;
    boolean hasHeader =
        rows.size() > 1 && (headed != null ? headed : startsWithHeader(rows, width));
    this.header = hasHeader ? rows.get(0) : null;
    this.body = rows.subList(hasHeader ? 1 : 0, rows.size());
    this.hasRowLabels = findRowLabels(width);
    this.size = width - (hasRowLabels ? 1 : 0);
  }

  /**
   * @param headed what the user said of a header, if anything
   */
  static MatrixFrame of(List<Row> rows, boolean wholeFile, @Nullable Boolean headed) {
    return of(rows, wholeFile, headed, false);
  }

  /**
   * @param known whether the rows are known to be a matrix
   */
  static MatrixFrame of(
      List<Row> rows, boolean wholeFile, @Nullable Boolean headed, boolean known) {
    int titles = 0;
    while (titles < Math.min(HeaderGuess.MOST_TITLES, rows.size() - 2)
        && rows.get(titles).cells().size() == 1
        && !Weights.isNumber(rows.get(titles).cell(0))) {
      titles++;
    }
    return new MatrixFrame(
        rows.subList(0, titles), rows.subList(titles, rows.size()), wholeFile, headed, known);
  }

  private boolean startsWithHeader(List<Row> rows, int width) {
    Row first = rows.get(0);
    List<String> numbers = first.cells().stream().filter(Weights::isNumber).toList();
    if (numbers.stream().distinct().count() < numbers.size()) {
      return false;
    }
    boolean corner =
        first.cell(0).isEmpty() || (isWord(first.cell(0)) && !isWord(rows.get(1).cell(0)));
    boolean oneRowMore = !wholeFile || rows.size() == width + 1;
    return corner
        || first.width() == width - 1
        || first.cells().stream().skip(1).anyMatch(MatrixFrame::isWord)
        || (oneRowMore && (areCounted(first.cells()) || (width > 2 && rise(first.cells()))));
  }

  private boolean findRowLabels(int width) {
    List<String> first = rowLabels();
    if (first.stream().anyMatch(MatrixFrame::isWord)) {
      return true;
    } else if (header == null) {
      return (!wholeFile || body.size() == width - 1) && body.size() > 1 && mayLabel(first);
    }
    return header.cells().size() == width - 1
        || header.cell(0).isEmpty()
        || ((isWord(header.cell(0)) || header.cell(0).equals("0"))
            && mayBeAmong(first, header.cells().subList(1, header.cells().size())))
        || (wholeFile && body.size() == width - 1 && mayLabel(first));
  }

  /** Whether some labels all differ, and most of them are among others. */
  private static boolean mayBeAmong(List<String> labels, List<String> others) {
    Set<String> own = new HashSet<>(labels);
    return own.size() == labels.size()
        && 2 * others.stream().filter(own::contains).count() > own.size();
  }

  private boolean mayLabel(List<String> cells) {
    return areCounted(cells) || (anyNumbersLabel && rise(cells));
  }

  private static boolean rise(List<String> cells) {
    return cells.stream().allMatch(HeaderGuess::isInteger)
        && IntStream.range(1, cells.size())
            .allMatch(i -> Weights.number(cells.get(i - 1)) < Weights.number(cells.get(i)));
  }

  /**
   * Whether the first row and column may be labels as well as values: with a corner of 0, or with
   * an empty one at the start of an empty diagonal.
   */
  boolean hasDoubtfulLabels() {
    List<Row> rows = Stream.concat(Stream.ofNullable(header), body.stream()).toList();
    if (rows.size() < 3) {
      return false;
    }
    List<String> above = rows.get(0).cells().stream().skip(1).toList();
    List<String> beside = rows.stream().skip(1).map(row -> row.cell(0)).toList();
    if (rows.get(0).cell(0).equals("0")) {
      return above.size() > 2
          && rise(above)
          && above.size() >= beside.size()
          && above.subList(0, beside.size()).equals(beside);
    }
    return header != null
        && IntStream.range(0, rows.size()).allMatch(i -> rows.get(i).cell(i).isEmpty())
        && above.stream().noneMatch(MatrixFrame::isWord)
        && !rise(above);
  }

  /** A cell's number, with 1 for true, and 0 for false or for no value; or NaN. */
  static double value(String cell) {
    if (cell.equalsIgnoreCase("true")) {
      return 1;
    }
    double number = Weights.number(cell);
    boolean none =
        Double.isNaN(number) && (cell.equalsIgnoreCase("false") || HeaderGuess.isNoValue(cell));
    return none ? 0 : number;
  }

  private static boolean isWord(String cell) {
    return Double.isNaN(value(cell));
  }

  /** Whether labels only count from 0 or 1, as those of pandas do, or R's V1, V2 and so on. */
  static boolean areCounted(List<String> labels) {
    return Stream.of("", "V", "X")
        .anyMatch(
            prefix ->
                IntStream.of(0, 1)
                    .anyMatch(
                        from ->
                            IntStream.range(0, labels.size())
                                .allMatch(i -> labels.get(i).equals(prefix + (from + i)))));
  }

  private List<String> rowLabels() {
    return body.stream().map(row -> row.cell(0)).toList();
  }

  /** The header's field that labels the first column of values. */
  int firstLabel() {
    return header == null ? 0 : Math.max(0, header.cells().size() - size);
  }

  /** Whether rows and columns have mostly the same names. */
  boolean labelsMatch() {
    if (header == null || !hasRowLabels || Weights.isNumber(header.cell(0)) && firstLabel() > 0) {
      return false;
    }
    Set<String> columns =
        new HashSet<>(header.cells().subList(firstLabel(), header.cells().size()));
    long shared = rowLabels().stream().distinct().filter(columns::contains).count();
    return shared >= 2 && 2 * shared > body.size();
  }

  /** The values, with NaN for words; or null if the rows are no rectangle of numbers. */
  private double @Nullable [][] values() {
    int from = hasRowLabels ? 1 : 0;
    if (size < 2 || body.stream().anyMatch(row -> row.width() < from + size)) {
      return null;
    }
    double[][] values = new double[body.size()][size];
    long words = 0;
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < size; j++) {
        values[i][j] = value(body.get(i).cell(from + j));
        words += Double.isNaN(values[i][j]) ? 1 : 0;
      }
    }
    boolean named = labelsMatch() && rowLabels().stream().allMatch(MatrixFrame::isWord);
    return words == 0 || (named && words < (long) size * values.length) ? values : null;
  }

  private boolean mayBeSquare() {
    return wholeFile ? body.size() == size : body.size() <= size;
  }

  /** Whether this is a matrix beyond reasonable doubt, though perhaps not a valid one. */
  boolean isEvident() {
    double[][] a = values();
    if (a == null) {
      return false;
    }
    // Under pandas' counted labels, a few edges are a square too.
    if (labelsMatch()
        && (!areCounted(rowLabels()) || size >= WIDE || (mayBeSquare() && size > 3))) {
      return true;
    }
    if (!mayBeSquare() || body.size() < 2) {
      return false;
    }
    boolean stochastic =
        Arrays.stream(a).allMatch(row -> TransitionTable.isOne(Arrays.stream(row).sum()));
    if (size == 2) {
      return stochastic && hasFractionsAsIds(a);
    }
    boolean symmetric =
        IntStream.range(0, a.length)
            .allMatch(i -> IntStream.range(0, i).allMatch(j -> a[i][j] == a[j][i]));
    // A few edges under their header are often zeros and ones too.
    if (size < WIDE
        && header != null
        && !areCounted(header.cells().subList(firstLabel(), header.cells().size()))) {
      return (stochastic && hasFractionsAsIds(a)) || (symmetric && hasZeroDiagonal(a));
    }
    long zeros = cells(a, 0, 2).filter(value -> value == 0).count();
    return stochastic
        || cells(a, 0, size).allMatch(value -> value == 0 || value == 1)
        || (size == 3 ? symmetric && hasZeroDiagonal(a) : symmetric || hasZeroDiagonal(a))
        || (size >= WIDE && (hasFractionsAsIds(a) || zeros > a.length));
  }

  /** The rows that the file would have if it were a square of numbers, or 0 if it cannot be one. */
  int rowsIfSquare() {
    return (size > 2 || labelsMatch()) && mayBeSquare() && values() != null ? size : 0;
  }

  /** Whether a square is as likely to be a matrix as to be a few edges with attributes. */
  boolean isPlausible() {
    double[][] a = Objects.requireNonNull(values());
    return size >= WIDE
        || labelsMatch()
        || hasZeroDiagonal(a)
        || hasFractionsAsIds(a)
        // So few edges cannot join so many nodes.
        || cells(a, 0, 2).distinct().count() > size + 1
        || (cells(a, 2, size).anyMatch(v -> v == 0) && hasLoopsOrRepeats(a));
  }

  private static DoubleStream cells(double[][] a, int fromColumn, int toColumn) {
    return Arrays.stream(a).flatMapToDouble(row -> Arrays.stream(row, fromColumn, toColumn));
  }

  private static boolean hasFractionsAsIds(double[][] a) {
    return cells(a, 0, 2).anyMatch(value -> value != Math.rint(value));
  }

  /** Whether the first two columns would be an unusual set of edges. */
  private static boolean hasLoopsOrRepeats(double[][] a) {
    return Arrays.stream(a).anyMatch(row -> row[0] == row[1])
        || Arrays.stream(a)
                .map(row -> List.of(Math.min(row[0], row[1]), Math.max(row[0], row[1])))
                .distinct()
                .count()
            < a.length;
  }

  private static boolean hasZeroDiagonal(double[][] a) {
    return IntStream.range(0, a.length).allMatch(i -> a[i][i] == 0);
  }
}
