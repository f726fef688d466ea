package io.hitwalk.internal.read.text;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.PythonDict;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.guess.DelimiterGuess;
import io.hitwalk.internal.read.guess.SampledColumn;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The delimiter, header and conventions of one adjacency list or SIF file. */
final class AdjacencyListDialect {
  /** A field such as "2,3,4" or "1: 2", which a second delimiter would cut. */
  private static final Pattern SEVERAL_NUMBERS = Pattern.compile("\\d++[,;:\\h]++\\d[\\d,;\\h]*+");

  private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+");
  private static final Pattern ARROW = Pattern.compile(":|=|[-=]{1,2}>|--?");
  private static final Pattern RELATION_NAME = Pattern.compile("(?i)(interaction|relation).*|type");

  final String delimiter;

  /** The line of the header, or 0 if there is none. */
  final int headerLine;

  /** The field of a line's first neighbour: after the node, and after a relation or an arrow. */
  final int firstNeighbour;

  /** Whether lines start as in "a: b c". */
  final boolean colons;

  final boolean hashesStartIds;

  /** Whether line 1 is the comment in which NetworkX notes its own command. */
  final boolean startsWithCommand;

  private final Format format;
  private final ReadOptions options;

  AdjacencyListDialect(Sample sample, Format format) {
    this.format = format;
    this.options = sample.options;
    this.delimiter = delimiter(sample);
    List<Row> all = sample.rows(delimiter);
    this.startsWithCommand = AdjacencyListFormat.isFromNetworkX(sample);
    boolean headed =
        !all.isEmpty() && (options.header != null ? options.header : startsWithHeader(all));
    this.headerLine = headed ? all.get(0).line() : 0;
    List<Row> rows = all.subList(headed ? 1 : 0, all.size());
    boolean arrows =
        new SampledColumn(rows, 1).values.stream().allMatch(ARROW.asMatchPredicate())
            && rows.stream().anyMatch(row -> row.cells().size() > 2);
    this.firstNeighbour = format == Format.SIF || arrows ? 2 : 1;
    this.colons =
        rows.stream().allMatch(row -> row.cell(0).length() > 1 && row.cell(0).endsWith(":"));
    this.hashesStartIds = neighbours(rows, 1).anyMatch(id -> id.matches("#.+"));
    if (headed && format == Format.SIF && all.get(0).cells().size() > 3) {
      throw new ParseException(
          headerLine,
          "the header has more than three columns, and SIF would take the further ones for"
              + " neighbours. Pass --source-column 1 --target-column 3, and no --format.");
    }
    check(rows);
  }

  private static Stream<String> neighbours(List<Row> rows, int first) {
    return rows.stream().flatMap(row -> row.cells().stream().skip(first));
  }

  /** SIF is separated by tabs if it has any, and otherwise by blanks. */
  private String delimiter(Sample sample) {
    String mark = DelimiterGuess.forUniformRows(sample);
    if (options.delimiter != null) {
      return mark;
    } else if (format == Format.SIF) {
      boolean tabs = sample.rows(Delimiter.TAB).stream().anyMatch(row -> row.cells().size() > 1);
      return tabs ? Delimiter.TAB : Delimiter.BLANKS;
    }
    List<Row> rows = sample.rows(mark);
    boolean blanksInIds = neighbours(rows, 0).anyMatch(id -> id.contains(" "));
    if (mark.equals(Delimiter.TAB) || mark.equals(Delimiter.BLANKS) || !blanksInIds) {
      return mark;
    }
    // The ids hold either blanks or the mark. One reading must match over twice as many neighbours.
    long byMark = knownNeighbours(rows);
    long byBlanks = knownNeighbours(sample.rows(Delimiter.BLANKS));
    if (Math.max(byMark, byBlanks) <= 2 * Math.min(byMark, byBlanks)) {
      throw new ParseException(
          rows.get(0).line(),
          "the ids may be parted by "
              + Messages.quote(mark)
              + " or by blanks. Use one of the two throughout, and say which with --delimiter.");
    }
    return byMark > byBlanks ? mark : Delimiter.BLANKS;
  }

  /** How many neighbours have a line of their own. */
  private static long knownNeighbours(List<Row> rows) {
    return neighbours(rows, 1).filter(new SampledColumn(rows, 0).values::contains).count();
  }

  private boolean startsWithHeader(List<Row> rows) {
    List<String> first = rows.get(0).cells();
    boolean named =
        Columns.areNamedIn(first, RowType.EDGES, options)
            || (format == Format.SIF && RELATION_NAME.matcher(rows.get(0).cell(1)).matches());
    return named
        && !startsWithCommand
        && neighbours(rows.subList(1, rows.size()), 0).noneMatch(first::contains);
  }

  /** Refuses fields that are evidently more, or less, than one id. */
  private void check(List<Row> rows) {
    SampledColumn nodes = new SampledColumn(rows, 0);
    boolean lists =
        new SampledColumn(rows, firstNeighbour).listOf(nodes).isPresent()
            || (!rows.isEmpty() && nodes.values.stream().allMatch(id -> id.matches("\\S+: .+")));
    boolean decimalIds = nodes.values.stream().anyMatch(DECIMAL.asMatchPredicate());
    for (Row row : rows) {
      List<String> cells = row.cells();
      if (cells.stream().anyMatch(PythonDict::looksLike)) {
        throw new ParseException(
            row.line(),
            "this line has attributes in braces, as in an edge list or in NetworkX's multiline"
                + " adjacency list, which hitwalk does not read. Write the graph with"
                + " write_edgelist, and pass --format text.");
      }
      boolean cut =
          TextChecks.cutsBrackets(cells, cells.size())
              || cells.stream()
                  .anyMatch(id -> id.endsWith(",") || SEVERAL_NUMBERS.matcher(id).matches());
      if (lists || (cut && !(options.delimiter != null && delimiter.equals(Delimiter.TAB)))) {
        throw new ParseException(
            row.line(),
            "the fields "
                + Messages.list(cells)
                + " do not look like one id each. Write a tab, and nothing else, between each two ids, and pass"
                + " --delimiter tab.");
      }
      if (!decimalIds
          && options.delimiter == null
          && cells.stream().skip(firstNeighbour).anyMatch(DECIMAL.asMatchPredicate())) {
        throw new ParseException(
            row.line(),
            "among the fields "
                + Messages.list(cells)
                + " is a number with a point, which no node is. Write the neighbours as the nodes are written, and leave out weights. If it is an id, name the delimiter with --delimiter.");
      }
    }
  }
}
