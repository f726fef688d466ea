package io.hitwalk.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A matrix as delimited text, with labels above it, beside it, both or neither. */
final class DelimitedMatrix {
  private static final String OVERRIDE =
      " If this is an edge list, pass --source-column and --target-column, and no --format.";

  private final ReadOptions options;
  private final AdjacencyMatrix matrix;
  private final Tally tally;
  private final String delimiter;
  private final MatrixFrame frame;
  private final List<String> columnLabels = new ArrayList<>();
  private final List<String> rowLabels = new ArrayList<>();
  private int rows;
  private long emptyCells;

  DelimitedMatrix(Sample sample, ReadOptions options, AdjacencyMatrix matrix, Tally tally)
      throws IOException {
    this.options = options;
    this.matrix = matrix;
    this.tally = tally;
    this.delimiter = DelimiterGuess.plainest(sample, options);
    this.frame = MatrixFrame.of(sample.rows(delimiter), sample.isWholeFile, options.header);
  }

  Cursor read(Lines lines) throws IOException {
    Records records = new Records(lines, delimiter, !options.noQuotes);
    int titles = frame.titles.size();
    while (lines.next()) {
      tally.line++;
      if (Records.kind(lines) != Records.Kind.PLAIN) {
        continue;
      }
      int further = records.split(true);
      Fields fields = records.fields;
      // A row of empty cells has no edges, but only a matrix with no labels needs it as a row.
      if (fields.filled() == 0 && (frame.hasRowLabels || rows == 0 || rows >= frame.size)) {
        continue;
      } else if (titles > 0) {
        titles--;
        tally.notices.add(
            "Line " + tally.line + " (" + Words.quote(lines.text()) + ") was skipped as a title.");
      } else if (frame.header != null && columnLabels.isEmpty()) {
        for (int column = 0; column < frame.size; column++) {
          columnLabels.add(fields.id(frame.firstLabel() + column, "label of a column"));
        }
      } else {
        readRow(fields);
      }
      tally.line += further;
    }
    tally.line = 0;
    if (rows != frame.size) {
      throw new Fault(AdjacencyMatrix.notSquare(rows, frame.size).reason + OVERRIDE);
    }
    if (emptyCells > 0) {
      tally.notices.add("The matrix has " + Words.count(emptyCells, "empty cell") + ", read as 0.");
    }
    if (options.format == null) {
      tally.notices.add(
          "The file was read as a matrix, from row to column."
              + OVERRIDE.replace(", and no --format", ""));
    }
    if (rowLabels.isEmpty() != columnLabels.isEmpty()) {
      boolean above = rowLabels.isEmpty();
      if (Weights.isNumber((above ? columnLabels : rowLabels).get(0))) {
        tally.notices.add(
            "The matrix's first " + (above ? "row" : "column") + " was read as the nodes' labels.");
      }
    }
    List<String> labels = labels();
    return labels.isEmpty() ? matrix.numbered(rows) : matrix.labelled(labels);
  }

  private void readRow(Fields fields) {
    int first = frame.hasRowLabels ? 1 : 0;
    int width = first + frame.size;
    if (fields.count() < width || fields.filled() > width) {
      throw new Fault(
          "this row of the matrix has "
              + Words.count(Math.min(fields.count(), Math.max(width, fields.filled())), "field")
              + " where "
              + width
              + " are expected. Mend it, or pass --delimiter if fields are not parted by "
              + Words.quote(Delimiter.label(delimiter))
              + ".");
    }
    if (frame.hasRowLabels) {
      rowLabels.add(fields.id(0, "label of a row"));
    }
    for (int column = 0; column < frame.size; column++) {
      if (fields.isEmpty(first + column)) {
        emptyCells++;
      } else {
        matrix.add(rows, column, fields, first + column, delimiter.equals(Delimiter.SEMICOLON));
      }
    }
    rows++;
  }

  /** The nodes' names in the order of the columns, with the rows put in that order; or none. */
  private List<String> labels() {
    Map<String, Integer> columns = positions(columnLabels, "columns");
    positions(rowLabels, "rows");
    if (rowLabels.isEmpty()) {
      return columnLabels;
    } else if (columns.keySet().containsAll(rowLabels)) {
      matrix.reorderRows(rowLabels.stream().mapToInt(columns::get).toArray());
      return columnLabels;
    } else if (MatrixFrame.areCounted(columnLabels) || areRNames()) {
      return rowLabels;
    } else if (MatrixFrame.areCounted(rowLabels)) {
      return columnLabels;
    }
    String stranger =
        rowLabels.stream().filter(label -> !columns.containsKey(label)).findFirst().orElseThrow();
    throw new Fault(
        "the row "
            + Words.quote(stranger)
            + " has no column of that name. Give the rows and the columns the same labels, or"
            + " write an edge list.");
  }

  /** R puts an X before a column's name that starts with a digit, and dots for other marks. */
  private boolean areRNames() {
    return IntStream.range(0, rows)
        .allMatch(
            i ->
                columnLabels
                    .get(i)
                    .equals(
                        rowLabels
                            .get(i)
                            .replaceFirst("^(?=\\d)", "X")
                            .replaceAll("[^\\p{L}\\d_]", ".")));
  }

  private static Map<String, Integer> positions(List<String> labels, String what) {
    Map<String, Integer> positions = new HashMap<>();
    for (String label : labels) {
      if (positions.put(label, positions.size()) != null) {
        throw new Fault(
            "two " + what + " have the label " + Words.quote(label) + ". Give each its own.");
      }
    }
    return positions;
  }
}
