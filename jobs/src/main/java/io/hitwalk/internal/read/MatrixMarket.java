package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Sample.Line;
import io.hitwalk.internal.read.Sample.Row;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/** The banner and the size line of a Matrix Market file. Its entries are read as delimited text. */
final class MatrixMarket implements Serializable {
  private static final long serialVersionUID = 1L;

  final Direction direction;

  /** Whether the third field of an entry is a weight. */
  final boolean valued;

  /** How many fields an entry has. */
  final int width;

  final long nodes;
  final int sizeLine;
  private final long entries;

  MatrixMarket(Sample sample, ReadOptions options) throws IOException {
    Line first =
        sample.openingComments.stream()
            .filter(comment -> comment.text().toLowerCase(Locale.ROOT).contains("matrixmarket"))
            .findFirst()
            .orElse(sample.first);
    int line = first.number();
    List<String> banner = words(first.text());
    if (!banner.contains("matrixmarket") || !banner.contains("coordinate")) {
      throw new Fault(
          line,
          "the file does not start with '%%MatrixMarket matrix coordinate' or '... array'. Add that banner, or pass --format text for a plain edge list.");
    }
    if (isSigned(banner) && !options.unweighted) {
      throw new Fault(
          line, "complex or skew-symmetric values cannot be weights. Pass --unweighted.");
    }
    this.direction = Direction.of(!isSymmetric(banner, line));
    this.valued = !banner.contains("pattern");
    this.width = banner.contains("complex") ? 4 : valued ? 3 : 2;

    Row size = sizeLine(sample);
    this.sizeLine = size.line();
    this.nodes = Long.parseLong(size.cell(0));
    this.entries = Long.parseLong(size.cell(2));
    try {
      AdjacencyMatrix.checkSize(nodes, Long.parseLong(size.cell(1)), entries);
    } catch (Fault fault) {
      throw new Fault(sizeLine, fault.reason);
    }
  }

  static List<String> words(String banner) {
    return List.of(banner.toLowerCase(Locale.ROOT).split("[%\\h]+", -1));
  }

  static boolean isSigned(List<String> banner) {
    return banner.stream().anyMatch(List.of("complex", "hermitian", "skew-symmetric")::contains);
  }

  static boolean isSymmetric(List<String> banner, long line) {
    boolean symmetric =
        banner.stream().anyMatch(List.of("symmetric", "hermitian", "skew-symmetric")::contains);
    if (!symmetric && !banner.contains("general")) {
      throw new Fault(line, "the banner says neither 'general' nor 'symmetric'. Add one.");
    }
    return symmetric;
  }

  /** The first row; or the last comment above it, where Network Repository puts the sizes. */
  private static Row sizeLine(Sample sample) throws IOException {
    List<Row> rows = sample.rows(Delimiter.BLANKS, Records.Kind.PLAIN);
    Row first = rows.isEmpty() ? new Row(sample.first.number(), List.of(), 0) : rows.get(0);
    if (!sample.openingComments.isEmpty()
        && !(isSize(first.cells()) && first.cell(0).equals(first.cell(1)))) {
      Line last = sample.openingComments.get(sample.openingComments.size() - 1);
      List<String> cells = sample.cells(last.text().substring(1), Delimiter.BLANKS);
      if (isSize(cells)) {
        return new Row(last.number(), cells, 3);
      }
    }
    if (!isSize(first.cells())) {
      throw new Fault(
          first.line(),
          "the size line, 'ROWS COLUMNS ENTRIES', is missing. Add it above the rows.");
    }
    return first;
  }

  private static boolean isSize(List<String> cells) {
    return cells.size() == 3 && cells.stream().allMatch(cell -> cell.matches("\\d{1,15}"));
  }

  void checkCount(String file, long found) {
    if (found != entries) {
      throw new InvalidInputException(
          file
              + ", line "
              + sizeLine
              + ": the size line promises "
              + entries
              + " entries, but the file has "
              + found
              + ". It may be cut short: copy it again, or mend the size line.");
    }
  }
}
