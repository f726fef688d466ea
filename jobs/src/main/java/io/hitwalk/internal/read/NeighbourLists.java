package io.hitwalk.internal.read;

import io.hitwalk.internal.read.Sample.Row;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * Text with a node and its neighbours on each line: an adjacency list, or Cytoscape's SIF, which
 * has the name of a relation between the two. A node may stand alone.
 */
final class NeighbourLists implements LineFormat {
  private static final long serialVersionUID = 1L;

  /** A field such as "2,3,4" or "1: 2", which a second delimiter would cut. */
  private static final Pattern SEVERAL_NUMBERS = Pattern.compile("\\d++[,;:\\h]++\\d[\\d,;\\h]*+");

  private final Format format;
  private final ReadOptions options;

  NeighbourLists(Format format, ReadOptions options) {
    this.format = format;
    this.options = options;
  }

  @Override
  public Cursor open(Split split, Configuration conf, Sink sink) throws IOException {
    Sample sample = FileKind.samplePart(split.file, conf, format, Shape.EDGES, options);
    String delimiter = delimiter(sample);
    List<Row> rows = sample.rows(delimiter);
    checkIds(rows);
    boolean headed =
        !rows.isEmpty()
            && Objects.requireNonNullElseGet(
                options.header,
                () -> Columns.areNamedIn(rows.get(0).cells(), Shape.EDGES, options));
    int headerLine = headed && split.start == 0 ? rows.get(0).line() : 0;
    List<Row> data = rows.subList(headed ? 1 : 0, rows.size());
    return new Reader(
        Content.open(split.file, conf, options), split, delimiter, data, headerLine, sink);
  }

  /** SIF is parted by tabs if it has any, and else by blanks. */
  private String delimiter(Sample sample) throws IOException {
    if (format == Format.ADJLIST || options.delimiter != null) {
      return DelimiterGuess.plainest(sample, options);
    }
    boolean tabs = sample.rows(Delimiter.TAB).stream().anyMatch(row -> row.cells().size() > 1);
    return tabs ? Delimiter.TAB : Delimiter.BLANKS;
  }

  /** Refuses fields that are evidently more, or less, than one id. */
  private void checkIds(List<Row> rows) {
    for (Row row : rows) {
      if (row.cells().stream().anyMatch(PythonDict::isOne)) {
        throw new Fault(
            row.line(),
            "this line has attributes in braces, as in an edge list or in NetworkX's multiline"
                + " adjacency list, which hitwalk does not read. Write the graph with"
                + " write_edgelist, and pass --format text.");
      }
    }
    if (options.delimiter != null) {
      return;
    }
    for (Row row : rows) {
      if (EdgeListDoubts.cutsBrackets(row.cells(), row.cells().size())
          || row.cells().stream().anyMatch(SEVERAL_NUMBERS.asMatchPredicate())) {
        throw new Fault(
            row.line(),
            "the fields "
                + Words.list(row.cells())
                + " do not look like one id each. Write a tab between each two ids, and pass"
                + " --delimiter tab.");
      }
    }
  }

  @Override
  public void describe(Account account, Ledger ledger) {
    LineFormat.countLines(account, ledger);
  }

  private final class Reader extends LineCursor {
    private final int headerLine;

    /** Whether lines start as in "a: b c". */
    private final boolean colons;

    private final boolean hashesStartIds;

    Reader(
        Content content, Split split, String delimiter, List<Row> rows, int headerLine, Sink sink)
        throws IOException {
      super(content, split, delimiter, !options.noQuotes, sink);
      this.headerLine = headerLine;
      this.colons =
          rows.stream().allMatch(row -> row.cell(0).length() > 1 && row.cell(0).endsWith(":"));
      this.hashesStartIds =
          rows.stream()
              .flatMap(row -> row.cells().stream().skip(1))
              .anyMatch(id -> id.matches("#.+"));
    }

    @Override
    void readLine(Records.Kind kind) throws IOException {
      if (kind != Records.Kind.PLAIN && !startsWithAnId(kind)) {
        tally.note(Mark.COMMENT_LINE);
        // NetworkX's first line is its own command, with no blank after the mark.
        if (kind == Records.Kind.MARKED && (tally.continues || tally.line > 1)) {
          tally.note(Mark.ROW_LIKE_COMMENT, records.lines.text());
        }
        return;
      }
      records.split(false);
      if (fields.filled() == 0) {
        tally.note(Mark.BLANK_LINE);
      } else if (tally.line == headerLine) {
        tally.note(Mark.HEADER_LINE);
      } else {
        tally.note(Mark.ROW);
        readList();
      }
    }

    private boolean startsWithAnId(Records.Kind kind) {
      return kind == Records.Kind.MARKED
          && (records.lines.text().strip().startsWith("#")
              ? hashesStartIds
              : TextCursor.URL_ESCAPE.matcher(records.lines.text().strip()).lookingAt());
    }

    private void readList() {
      int count = fields.isRemark(1) ? 1 : fields.filled();
      int first = format == Format.SIF ? 2 : 1;
      if (count == 2 && format == Format.SIF) {
        throw new Fault(
            "the line "
                + Words.quote(records.lines.text())
                + " has two fields, but SIF has a node, a relation and a neighbour. Mend it, or"
                + " pass --format text if the file is an edge list.");
      }
      int node = colons ? sink.node(lessColon(fields.id(0, "node"))) : sink.node(fields, 0, "node");
      for (int field = first; field < count; field++) {
        sink.edge(node, sink.node(fields, field, "neighbour"), 1, Direction.UNSTATED);
      }
    }

    private String lessColon(String id) {
      return id.length() > 1 && id.endsWith(":") ? id.substring(0, id.length() - 1) : id;
    }
  }
}
