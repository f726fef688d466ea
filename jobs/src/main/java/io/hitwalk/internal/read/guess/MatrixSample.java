package io.hitwalk.internal.read.guess;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.file.Sample.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first rows of delimited text, seen as a matrix: where its labels and its values are. */
public final class MatrixSample {
  /** With this many columns, a square of numbers is seldom an edge list. */
  public static final int WIDE = 5;

  /** Lines of one cell above the matrix. */
  public final List<Row> titles;

  public final @Nullable Row header;
  public final boolean hasRowLabels;

  /** The number of columns of values. */
  public final int size;

  /** The rows below the header. */
  final List<Row> body;

  public final boolean wholeFile;

  /**
   * Whether any increasing integers may be row labels, and not only those that count from 0 or 1.
   * This holds if the rows are wide, or known to be a matrix.
   */
  private final boolean anyNumbersLabel;

  /**
   * @param headed whether the user said that there is a header; null if unsaid
   * @param known whether the rows are known to be a matrix
   */
  public MatrixSample(List<Row> all, boolean wholeFile, @Nullable Boolean headed, boolean known) {
    this.titles =
        all.stream()
            .limit(Math.max(0, Math.min(HeaderGuess.MAX_TITLES, all.size() - 2)))
            .takeWhile(row -> row.cells().size() == 1 && !Cells.isNumber(row.cell(0)))
            .toList();
    List<Row> rows = all.subList(titles.size(), all.size());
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

  private boolean startsWithHeader(List<Row> rows, int width) {
    Row first = rows.get(0);
    List<String> numbers = first.cells().stream().filter(Cells::isNumber).toList();
    if (numbers.stream().distinct().count() < numbers.size()) {
      return false;
    }
    boolean corner =
        first.cell(0).isEmpty() || (isWord(first.cell(0)) && !isWord(rows.get(1).cell(0)));
    boolean oneRowMore = !wholeFile || rows.size() == width + 1;
    return corner
        || first.width() == width - 1
        || first.cells().stream().skip(1).anyMatch(MatrixSample::isWord)
        || (oneRowMore
            && (areCounted(first.cells()) || (width > 2 && areIncreasing(first.cells()))));
  }

  private boolean findRowLabels(int width) {
    List<String> first = rowLabels();
    if (first.stream().anyMatch(MatrixSample::isWord)) {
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
    return areCounted(cells) || (anyNumbersLabel && areIncreasing(cells));
  }

  private static boolean areIncreasing(List<String> cells) {
    return cells.stream().allMatch(Cells::isInteger)
        && IntStream.range(1, cells.size())
            .allMatch(i -> Cells.number(cells.get(i - 1)) < Cells.number(cells.get(i)));
  }

  /**
   * Whether the first row and column could be either labels or values. That happens if the corner
   * is 0, or if it is empty like the rest of the diagonal.
   */
  public boolean hasAmbiguousLabels() {
    List<Row> rows = Stream.concat(Stream.ofNullable(header), body.stream()).toList();
    if (rows.size() < 3) {
      return false;
    }
    List<String> above = rows.get(0).cells().stream().skip(1).toList();
    List<String> beside = rows.stream().skip(1).map(row -> row.cell(0)).toList();
    if (rows.get(0).cell(0).equals("0")) {
      return above.size() > 2
          && areIncreasing(above)
          && above.size() >= beside.size()
          && above.subList(0, beside.size()).equals(beside);
    }
    return header != null
        && IntStream.range(0, rows.size()).allMatch(i -> rows.get(i).cell(i).isEmpty())
        && above.stream().noneMatch(MatrixSample::isWord)
        && !areCounted(above);
  }

  /** A cell's number, with 1 for true, and 0 for false or for no value; or NaN. */
  public static double value(String cell) {
    if (cell.equalsIgnoreCase("true")) {
      return 1;
    }
    double number = Cells.number(cell);
    boolean none =
        Double.isNaN(number) && (cell.equalsIgnoreCase("false") || Cells.isNoValue(cell));
    return none ? 0 : number;
  }

  static boolean isWord(String cell) {
    return Double.isNaN(value(cell));
  }

  /** Whether labels count from 0 or 1, like the defaults of pandas, or like V1, V2 in R. */
  public static boolean areCounted(List<String> labels) {
    return Stream.of("", "V", "X")
        .anyMatch(prefix -> count(labels, prefix, 0) || count(labels, prefix, 1));
  }

  private static boolean count(List<String> labels, String prefix, int from) {
    return IntStream.range(0, labels.size())
        .allMatch(i -> labels.get(i).equals(prefix + (from + i)));
  }

  List<String> rowLabels() {
    return body.stream().map(row -> row.cell(0)).toList();
  }

  List<String> columnLabels() {
    return header == null ? List.of() : header.cells().subList(firstLabel(), header.cells().size());
  }

  /** The header's field that labels the first column of values. */
  public int firstLabel() {
    return header == null ? 0 : Math.max(0, header.cells().size() - size);
  }

  /** Whether rows and columns have mostly the same names. */
  public boolean labelsMatch() {
    if (header == null || !hasRowLabels || Cells.isNumber(header.cell(0)) && firstLabel() > 0) {
      return false;
    }
    Set<String> columns = new HashSet<>(columnLabels());
    long shared = rowLabels().stream().distinct().filter(columns::contains).count();
    return shared >= 2 && 2 * shared > body.size();
  }
}
