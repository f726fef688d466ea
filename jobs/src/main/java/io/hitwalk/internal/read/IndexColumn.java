package io.hitwalk.internal.read;

import io.hitwalk.internal.read.Sample.Row;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the first column in which pandas writes its index, and R its row names. */
final class IndexColumn {
  /** What pandas and PyArrow call an index that has no name. */
  private static final Pattern NAME = Pattern.compile("Unnamed: 0(\\.\\d+)?|__index_level_0__");

  private IndexColumn() {}

  static boolean isNamedSo(String name) {
    return NAME.matcher(name).matches();
  }

  /** Whether a header leaves its first cell empty, above whole numbers. */
  static boolean isUnderEmptyCell(List<String> header, List<Row> rows) {
    return header.size() > 2
        && header.get(0).isEmpty()
        && header.stream().skip(1).noneMatch(String::isEmpty)
        && !rows.isEmpty()
        && rows.stream().allMatch(row -> HeaderGuess.isInteger(row.cell(0)))
        // Under counted names, rows of many lengths are a node and its neighbours.
        && !(MatrixFrame.areCounted(header.subList(1, header.size()))
            && rows.stream().anyMatch(row -> row.cells().size() < header.size()));
  }

  /**
   * Whether the rows have a first column that the header lacks, as R's write.table leaves it. A
   * header may also lack the last column, so the first must be seen to be no end of an edge.
   */
  static boolean isLeftOutOf(List<String> header, List<Row> rows) {
    SampledColumn first = new SampledColumn(rows, 0);
    if (!mayBeLeftOutOf(header, rows)) {
      return false;
    }
    if (first.kind == SampledColumn.Kind.INTEGERS && rows.stream().allMatch(Row::startsWithQuote)) {
      return true;
    }
    SampledColumn second = new SampledColumn(rows, 1);
    SampledColumn third = new SampledColumn(rows, 2);
    boolean path =
        IntStream.range(1, rows.size())
            .allMatch(i -> rows.get(i - 1).cell(1).equals(rows.get(i).cell(0)));
    boolean counted = MatrixFrame.areCounted(first.cells);
    boolean words = second.cells.stream().noneMatch(Weights::isNumber);
    return rows.size() >= 3
        && first.kind == SampledColumn.Kind.INTEGERS
        && (words ? counted || second.pairsWith(third) : counted && second.joins(third) && !path);
  }

  /** Whether every row has a field more than the header, and a first field of its own. */
  static boolean mayBeLeftOutOf(List<String> header, List<Row> rows) {
    return header.size() > 1
        && rows.stream().allMatch(row -> row.width() == header.size() + 1)
        && rows.stream().anyMatch(row -> row.cells().size() > header.size())
        && !new SampledColumn(rows, 0).repeats();
  }

  /** Whether the first row is a header that only an index column shows to be one. */
  static boolean revealsHeader(List<Row> rows) {
    List<String> first = rows.get(0).cells();
    List<Row> below = rows.subList(1, rows.size());
    boolean names =
        first.stream().noneMatch(Weights::isNumber)
            || (first.get(0).equals("0") && MatrixFrame.areCounted(first));
    return isUnderEmptyCell(first, below) || (names && isLeftOutOf(first, below));
  }
}
