package io.hitwalk.internal.read.guess;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.Sample.Row;
import java.util.List;

/** Finds the first column in which pandas writes its index, and R its row names. */
public final class IndexColumn {

  /** In fewer rows, a column counts up by chance. */
  private static final int MIN_ROWS = 3;

  private IndexColumn() {}

  /** Whether a header leaves its first cell empty, above whole numbers. */
  public static boolean isUnderEmptyCell(List<String> header, List<Row> rows) {
    return header.size() > 2
        && header.get(0).isEmpty()
        && header.stream().skip(1).noneMatch(String::isEmpty)
        && !rows.isEmpty()
        && rows.stream().allMatch(row -> Cells.isInteger(row.cell(0)))
        // Under counted names, rows of many lengths are a node and its neighbours.
        && !(MatrixSample.areCounted(header.subList(1, header.size()))
            && rows.stream().anyMatch(row -> row.cells().size() < header.size()));
  }

  /**
   * Whether the rows have a first column that the header lacks, as R's write.table leaves it. A
   * header may also lack the last column, so there must be evidence that the first holds no node
   * ids.
   */
  public static boolean isLeftOutOf(List<String> header, List<Row> rows) {
    SampledColumn first = new SampledColumn(rows, 0);
    if (!mayBeLeftOutOf(header, rows)) {
      return false;
    }
    if (first.kind == SampledColumn.Kind.INTEGERS && rows.stream().allMatch(Row::startsWithQuote)) {
      return true;
    }
    SampledColumn second = new SampledColumn(rows, 1);
    SampledColumn third = new SampledColumn(rows, 2);

    boolean counted = MatrixSample.areCounted(first.cells);
    boolean words = second.cells.stream().noneMatch(Cells::isNumber);
    return rows.size() >= MIN_ROWS
        && first.kind == SampledColumn.Kind.INTEGERS
        && (words
            ? counted || second.pairsWith(third)
            : counted && second.joins(third) && !Sample.isPath(rows));
  }

  /** Whether every row has one field more than the header, and the first column never repeats. */
  public static boolean mayBeLeftOutOf(List<String> header, List<Row> rows) {
    return header.size() > 1
        && rows.stream().allMatch(row -> row.width() == header.size() + 1)
        && rows.stream().anyMatch(row -> row.cells().size() > header.size())
        && !new SampledColumn(rows, 0).repeats();
  }

  /** Whether the first row can be recognised as a header only through an index column. */
  static boolean revealsHeader(List<Row> rows) {
    List<String> first = rows.get(0).cells();
    List<Row> below = rows.subList(1, rows.size());
    boolean names =
        first.stream().noneMatch(Cells::isNumber)
            || (first.get(0).equals("0") && MatrixSample.areCounted(first));
    return isUnderEmptyCell(first, below) || (names && isLeftOutOf(first, below));
  }
}
