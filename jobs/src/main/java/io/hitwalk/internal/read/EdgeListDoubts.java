package io.hitwalk.internal.read;

import static io.hitwalk.internal.read.SampledTable.NAME_THE_COLUMNS;

import io.hitwalk.internal.read.Sample.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a table's first rows say against taking it for an edge list in its first two columns. There
 * is no doubt where a header or the user names the columns of the ids.
 */
final class EdgeListDoubts {
  /** A first line that counts fewer edges than this is as likely to be one of them. */
  private static final int FEWEST_COUNTED = 3;

  /** From here on, a number in the first line seldom equals the count of rows by chance. */
  private static final int MANY_COUNTED = 10;

  private final List<Row> rows;
  private final Columns columns;
  private final List<Doubt> doubts = new ArrayList<>();

  private EdgeListDoubts(List<Row> rows, Columns columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** The doubts about delimited text, whose sample has been laid out. */
  static List<Doubt> ofText(Sample sample, Layout layout) throws IOException {
    Columns columns = layout.columns;
    List<Row> rows = layout.dataRows(sample);
    if (layout.shape != Shape.EDGES
        || columns == null
        || !columns.byPositionAlone
        || layout.matrix != null
        || layout.konect != null
        || rows.isEmpty()) {
      return List.of();
    }
    EdgeListDoubts found = new EdgeListDoubts(rows, columns);
    found.brackets();
    found.blanksInIds(sample, layout);
    if (layout.headerLine == 0 && layout.options.header == null) {
      found.countsLine(sample.isWholeFile);
    }
    if (layout.headerLine == 0) {
      found.unevenRows();
    }
    if (columns.weight == Columns.NONE) {
      List<Row> all =
          sample.rows(layout.delimiter).stream()
              .filter(row -> row.line() >= layout.headerLine)
              .toList();
      found.square(MatrixFrame.of(all, sample.isWholeFile, layout.options.header), layout);
      found.mostlyZeros();
    }
    List<String> names =
        layout.headerLine > 0 ? columns.names() : sample.lastOpeningComment(layout.delimiter);
    found.doubts.addAll(EndpointDoubts.of(new SampledTable(rows, names, columns, true)));
    return found.doubts;
  }

  /** The doubts about a table with typed columns, whose first rows are given as text. */
  static List<Doubt> ofTable(List<Row> rows, boolean wholeTable, Columns columns) {
    EdgeListDoubts found = new EdgeListDoubts(rows, columns);
    if (columns.weight == Columns.NONE && !rows.isEmpty()) {
      MatrixFrame frame = MatrixFrame.of(rows, wholeTable, false);
      MatrixEvidence evidence = MatrixEvidence.of(frame);
      boolean wide = wholeTable && frame.size >= MatrixFrame.WIDE;
      if (evidence == MatrixEvidence.EVIDENT || (wide && evidence == MatrixEvidence.PLAUSIBLE)) {
        found.doubts.add(
            Doubt.certain(
                0,
                "this looks like a matrix. Save it as CSV, or as a row for each edge. If it has that already, pass --source-column and --target-column."));
      }
      found.mostlyZeros();
    }
    found.doubts.addAll(EndpointDoubts.of(new SampledTable(rows, columns.names(), columns, false)));
    return found.doubts;
  }

  /** Whether one of the first few cells opens a bracket that a later one closes. */
  static boolean cutsBrackets(List<String> cells, int few) {
    int firstOpen = -1;
    for (int i = 0; i < cells.size(); i++) {
      long balance =
          cells
              .get(i)
              .chars()
              .map(c -> "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0)
              .sum();
      if (balance < 0 && firstOpen >= 0) {
        return true;
      }
      firstOpen = firstOpen < 0 && balance > 0 && i < few ? i : firstOpen;
    }
    return false;
  }

  private void brackets() {
    List<Row> cut =
        rows.stream().filter(row -> cutsBrackets(row.cells(), columns.ids[1] + 1)).toList();
    if (2 * cut.size() >= rows.size()) {
      Row row = cut.get(0);
      doubts.add(
          Doubt.certain(
              row.line(),
              "the ids would be "
                  + Words.list(List.of(row.cell(columns.ids[0]), row.cell(columns.ids[1])))
                  + ", with unbalanced brackets, as when tuples are cut apart. Write a tab between"
                  + " the ids, or put each in double quotes. If they are right, pass"
                  + " --source-column and --target-column."));
    }
  }

  /** NetworkX writes ids that hold blanks as they are. Its dictionary then comes too late. */
  private void blanksInIds(Sample sample, Layout layout) {
    if (!layout.hasDictionaries
        && layout.headerLine == 0
        && DelimiterGuess.beforeDictionaries(sample) != null) {
      doubts.add(
          Doubt.certain(
              rows.get(0).line(),
              "more than two fields come before the attributes in braces, so some ids seem to hold"
                  + " the delimiter. Write a tab between the ids, as write_edgelist does with"
                  + " delimiter='\\t', or else pass --source-column and --target-column."));
    }
  }

  /** A first line such as "NODES EDGES", above rows that agree with it. */
  private void countsLine(boolean wholeFile) {
    List<String> first = rows.get(0).cells();
    if (rows.size() < 2
        || first.size() < 2
        || first.size() > 3
        || !first.stream().allMatch(c -> c.matches("\\d{1,15}"))) {
      return;
    }
    long[] counts = first.stream().mapToLong(Long::parseLong).toArray();
    List<Row> below = rows.subList(1, rows.size());
    Set<String> ids = new HashSet<>();
    below.forEach(row -> ids.addAll(List.of(row.cell(0), row.cell(1))));
    int line = rows.get(0).line();
    String cause =
        "the first line, "
            + Words.quote(String.join(" ", first))
            + ", seems to count the nodes and the edges. ";
    String message = cause + "Pass --header to skip it, or --no-header if it is an edge.";
    // A path or a cycle that is listed backwards starts with its greatest id.
    boolean goesOn =
        IntStream.range(1, rows.size())
            .allMatch(i -> rows.get(i).cell(0).equals(rows.get(i - 1).cell(1)));
    long nodes = counts[0];
    long edges = counts[counts.length - 1];
    boolean boundsIds =
        (counts.length == 2 || nodes == counts[1])
            && ids.stream().noneMatch(id -> Weights.number(id) > nodes)
            && ids.size() <= nodes
            && !(wholeFile && 2L * ids.size() < nodes);
    int width = below.get(0).width();
    if (boundsIds
        && width != counts.length
        && below.stream().allMatch(row -> row.width() == width)) {
      doubts.add(Doubt.certain(line, cause + "Put '# ' before it."));
    } else if (boundsIds) {
      doubts.add(
          Doubt.ifRows(line, message, edges + 1, edges > nodes ? 2 * edges + 1 : -1)
              .refusingIf(edges >= FEWEST_COUNTED && !goesOn));
    }
    if (!goesOn && Arrays.stream(counts).filter(count -> count >= ids.size()).count() > 1) {
      // In any order, and with any ids.
      long[] rowCounts =
          Arrays.stream(counts).filter(n -> n >= MANY_COUNTED).map(n -> n + 1).toArray();
      doubts.add(Doubt.ifRows(line, message, rowCounts));
    }
  }

  /** One odd row is a mistake, which the reader names. Many are another format. */
  private void unevenRows() {
    Map<Integer, Long> widths =
        rows.stream().collect(Collectors.groupingBy(Row::width, Collectors.counting()));
    boolean padded = rows.stream().map(row -> row.cells().size()).distinct().count() == 1;
    if (!padded && rows.size() - Collections.max(widths.values()) > 1) {
      Row odd =
          rows.stream().filter(row -> row.width() != rows.get(0).width()).findFirst().orElseThrow();
      if (rows.stream()
          .anyMatch(row -> row.width() < columns.count() || row.cells().size() > columns.count())) {
        doubts.add(
            Doubt.certain(
                odd.line(),
                "the lines change shape: this one has "
                    + Words.count(odd.width(), "field")
                    + ", and the first has "
                    + rows.get(0).width()
                    + ". Pass --format adjlist if each is a node and its neighbours, or --format sif"
                    + " if a relation stands between those. If each is a walk's path, give the file"
                    + " to --paths. If each is one edge, put ids that hold"
                    + " the delimiter in double quotes, or pass --source-column and"
                    + " --target-column."));
      }
    }
  }

  private void square(MatrixFrame frame, Layout layout) {
    MatrixEvidence evidence = MatrixEvidence.of(frame);
    if (evidence != MatrixEvidence.NONE) {
      int size = frame.size;
      boolean likely = evidence != MatrixEvidence.SQUARE;
      int headerAsRow = frame.header != null && layout.headerLine == 0 ? 1 : 0;
      String cause = "the numbers form a square, " + size + " by " + size;
      String message =
          likely
              ? cause
                  + ", so this may be a matrix. "
                  + NAME_THE_COLUMNS
                  + ", or pass --format matrix."
              : cause
                  + ", but are read as an edge list. If they are a matrix, pass --format matrix.";
      Doubt doubt =
          frame.wholeFile
              ? Doubt.certain(0, message)
              : Doubt.ifRows(0, message, size + headerAsRow);
      doubts.add(doubt.refusingIf(likely));
    }
  }

  /** A matrix that is not square, such as that of a bipartite graph, is mostly zeros or ones. */
  private void mostlyZeros() {
    List<SampledColumn> values =
        IntStream.range(columns.ids[1], columns.count())
            .mapToObj(column -> new SampledColumn(rows, column))
            .toList();
    Predicate<SampledColumn> sparse =
        column ->
            3 * column.cells.stream().filter(c -> MatrixFrame.value(c) == 0).count() >= rows.size();
    double[] all =
        values.stream().flatMap(c -> c.values.stream()).mapToDouble(MatrixFrame::value).toArray();
    boolean binary = Arrays.stream(all).allMatch(value -> value == 0 || value == 1);
    if (rows.size() > 1
        && values.size() > 2
        && Arrays.stream(all).noneMatch(Double::isNaN)
        && (binary
            || (sparse.test(values.get(0))
                && 4 * values.stream().filter(sparse).count() >= 3L * values.size()))) {
      doubts.add(
          Doubt.certain(
              0,
              "most cells are 0 or 1, as in a matrix, but a graph's matrix is square and comes in"
                  + " one file. For a bipartite graph, write an edge list in which the two sides"
                  + " have different ids. If this is one, pass --source-column and"
                  + " --target-column."));
    }
  }
}
