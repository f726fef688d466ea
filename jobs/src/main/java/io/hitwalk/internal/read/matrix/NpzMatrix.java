package io.hitwalk.internal.read.matrix;

import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.file.SizeLimit;
import io.hitwalk.internal.read.file.ZipArchive;
import io.hitwalk.internal.read.rows.RowReader;
import java.io.IOException;
import java.io.InputStream;

/** A sparse matrix as {@code scipy.sparse.save_npz} writes it: CSR, CSC, BSR, COO or DIA. */
public final class NpzMatrix {
  private final ZipArchive zip;
  private final AdjacencyMatrix matrix;
  private final NpyArray data;
  private final int nodes;

  private NpzMatrix(ZipArchive zip, AdjacencyMatrix matrix) throws IOException {
    this.zip = zip;
    this.matrix = matrix;
    this.data = array("data");
    NpyArray shape = array("shape");
    if (shape.size != 2) {
      throw shape.damaged("is not that of a matrix");
    }
    this.nodes = AdjacencyMatrix.checkSize(shape.whole(0), shape.whole(1), data.size);
  }

  public static ParseException notSparse() {
    return new ParseException(
        "this holds plain NumPy arrays, which may be edges or a matrix. Save a matrix with"
            + " scipy.sparse.save_npz, or edges with numpy.savetxt(fmt='%d').");
  }

  static RowReader read(ZipArchive zip, AdjacencyMatrix matrix) throws IOException {
    if (!zip.names().contains("format.npy")) {
      throw notSparse();
    }
    SizeLimit.WHOLE_FILE.check(
        (long) zip.names().stream().mapToDouble(zip::size).map(Math::abs).sum());
    NpzMatrix file = new NpzMatrix(zip, matrix);
    NpyArray format = file.array("format");
    switch (format.text()) {
      case "csr", "bsr" -> file.compressed(false);
      case "csc" -> file.compressed(true);
      case "coo" -> file.coordinates();
      case "dia" -> file.diagonals();
      default -> throw format.damaged("names no sparse format");
    }
    return matrix.numbered(file.nodes);
  }

  private NpyArray array(String name) throws IOException {
    String member = name + ".npy";
    if (!zip.names().contains(member)) {
      throw new ParseException(member + " is missing. Save the matrix with scipy.sparse.save_npz.");
    }
    try (InputStream in = zip.open(member)) {
      return new NpyArray(member, in.readAllBytes());
    }
  }

  /** Compressed rows or columns. In BSR each stored item is a dense block, and else one value. */
  private void compressed(boolean byColumn) throws IOException {
    NpyArray starts = array("indptr");
    NpyArray indices = array("indices");
    int height = data.shape.length == 3 ? data.shape[1] : 1;
    int width = data.shape.length == 3 ? data.shape[2] : 1;
    if ((long) indices.size * height * width != data.size
        || (starts.size - 1L) * height != nodes
        || width == 0
        || starts.whole(0) != 0) {
      throw starts.damaged("does not fit the other arrays");
    }
    for (int outer = 0; outer < starts.size - 1; outer++) {
      long end = starts.whole(outer + 1);
      if (end < starts.whole(outer) || end > indices.size) {
        throw starts.damaged("is out of order");
      }
      for (int item = (int) starts.whole(outer); item < end; item++) {
        long inner = index(indices, item, nodes / width);
        for (int at = 0; at < height * width; at++) {
          long major = (long) outer * height + at / width;
          long minor = inner * width + at % width;
          add(byColumn ? minor : major, byColumn ? major : minor, item * height * width + at);
        }
      }
    }
  }

  private void coordinates() throws IOException {
    boolean joined = zip.names().contains("coords.npy");
    NpyArray rows = array(joined ? "coords" : "row");
    NpyArray columns = joined ? rows : array("col");
    int first = joined ? data.size : 0;
    if (rows.size != first + data.size || columns.size != rows.size) {
      throw data.damaged("does not fit the other arrays");
    }
    for (int at = 0; at < data.size; at++) {
      add(index(rows, at, nodes), index(columns, first + at, nodes), at);
    }
  }

  /** Row k of the data holds diagonal k by column, with padding where that is off the matrix. */
  private void diagonals() throws IOException {
    NpyArray offsets = array("offsets");
    if (data.shape.length != 2 || data.shape[0] != offsets.size) {
      throw offsets.damaged("does not fit the other arrays");
    }
    for (int diagonal = 0; diagonal < offsets.size; diagonal++) {
      for (int column = 0; column < Math.min(nodes, data.shape[1]); column++) {
        long row = column - offsets.whole(diagonal);
        if (row >= 0 && row < nodes) {
          add(row, column, diagonal * data.shape[1] + column);
        }
      }
    }
  }

  private static long index(NpyArray indices, int position, int bound) {
    long index = indices.whole(position);
    if (index < 0 || index >= bound) {
      throw indices.damaged("has an index outside the matrix");
    }
    return index;
  }

  private void add(long row, long column, int position) {
    double value = data.number(position);
    try {
      matrix.add((int) row, (int) column, value);
    } catch (ParseException failure) {
      throw new ParseException(
          "in row " + (row + 1) + " and column " + (column + 1) + ", " + failure.reason);
    }
  }
}
