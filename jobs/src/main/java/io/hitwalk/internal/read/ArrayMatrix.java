package io.hitwalk.internal.read;

import java.io.IOException;
import java.util.List;

/**
 * Matrix Market's dense form. Values go column by column, and those of a symmetric matrix from the
 * diagonal down.
 */
final class ArrayMatrix {
  private final Lines lines;
  private final Fields fields;
  private final Tally tally;

  private ArrayMatrix(Lines lines, Tally tally) {
    this.lines = lines;
    this.fields = new Fields(lines, Delimiter.BLANKS, false);
    this.tally = tally;
  }

  static Cursor read(Lines lines, AdjacencyMatrix matrix, Tally tally) throws IOException {
    ArrayMatrix file = new ArrayMatrix(lines, tally);
    boolean symmetric = file.readBanner();
    int nodes = file.readSize();
    file.readValues(matrix, nodes, symmetric);
    return matrix.numbered(nodes);
  }

  /** Returns whether the matrix is symmetric. */
  private boolean readBanner() throws IOException {
    List<String> banner = List.of();
    while (!banner.contains("matrixmarket") && lines.next()) {
      tally.line++;
      banner = MatrixMarket.words(lines.text());
    }
    if (MatrixMarket.isSigned(banner)) {
      throw new Fault(
          "complex or skew-symmetric values cannot be weights. Save their absolute values.");
    }
    return MatrixMarket.isSymmetric(banner, tally.line);
  }

  private int readSize() throws IOException {
    if (!nextRow() || fields.count() != 2 || fields.digits(0) < 0 || fields.digits(1) < 0) {
      throw new Fault(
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
          throw new Fault("there are more values than the size line promises. Mend that line.");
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
      throw new Fault(
          "the values end in column "
              + (column + 1)
              + " of "
              + nodes
              + ". The file may be cut short: copy it again, or mend the size line.");
    }
  }

  private boolean nextRow() throws IOException {
    while (lines.next()) {
      tally.line++;
      if (Records.kind(lines) == Records.Kind.PLAIN) {
        return fields.split();
      }
    }
    return false;
  }
}
