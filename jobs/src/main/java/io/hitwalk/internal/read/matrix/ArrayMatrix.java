package io.hitwalk.internal.read.matrix;

import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.file.Fields;
import io.hitwalk.internal.read.file.Lines;
import io.hitwalk.internal.read.file.Records;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.SplitStats;
import java.io.IOException;
import java.util.List;

/** Matrix Market's dense form: column by column, and if symmetric from the diagonal down. */
record ArrayMatrix(Lines lines, Fields fields, SplitStats stats) {

  static RowReader read(Lines lines, AdjacencyMatrix matrix) throws IOException {
    ArrayMatrix file =
        new ArrayMatrix(lines, new Fields(lines, Delimiter.BLANKS, false), matrix.stats);
    boolean symmetric = file.readBanner();
    int nodes = file.readSize();
    file.readValues(matrix, nodes, symmetric);
    return matrix.numbered(nodes);
  }

  /** Returns whether the matrix is symmetric. */
  private boolean readBanner() throws IOException {
    List<String> banner = List.of();
    while (!banner.contains("matrixmarket") && lines.next()) {
      stats.line++;
      banner = MatrixMarket.words(lines.text());
    }
    if (MatrixMarket.isSigned(banner)) {
      throw new ParseException(
          "complex or skew-symmetric values cannot be weights. Save their absolute values.");
    }
    return MatrixMarket.isSymmetric(banner, stats.line);
  }

  private int readSize() throws IOException {
    if (!nextRow() || fields.count() != 2 || fields.digits(0) < 0 || fields.digits(1) < 0) {
      throw new ParseException(
          "the size line of an array is 'ROWS COLUMNS'. Mend it, or say 'coordinate' in the banner"
              + " if the entries are in coordinate form.");
    }
    return AdjacencyMatrix.checkSize(fields.digits(0), fields.digits(1), 0);
  }

  private void readValues(AdjacencyMatrix matrix, int nodes, boolean symmetric) throws IOException {
    int row = 0;
    int column = 0;
    while (nextRow()) {
      for (int field = 0; field < fields.count(); field++) {
        if (column == nodes) {
          throw new ParseException(
              "there are more values than the size line promises. Mend that line.");
        }
        matrix.add(row, column, fields, field, false);
        if (symmetric && row != column) {
          matrix.add(column, row, fields, field, false);
        }
        if (++row == nodes) {
          column++;
          row = symmetric ? column : 0;
        }
      }
    }
    if (column < nodes) {
      throw new ParseException(
          ("the values end in column %s of %s. The file may be cut short: copy it again,"
                  + " or mend the size line.")
              .formatted(column + 1, nodes));
    }
  }

  private boolean nextRow() throws IOException {
    while (lines.next()) {
      stats.line++;
      if (Records.kind(lines) == Records.Kind.PLAIN) {
        return fields.split();
      }
    }
    return false;
  }
}
