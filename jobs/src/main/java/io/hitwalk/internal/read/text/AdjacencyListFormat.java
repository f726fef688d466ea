package io.hitwalk.internal.read.text;

import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.FileContent.ContentFunction;
import io.hitwalk.internal.read.file.FileSplit;
import io.hitwalk.internal.read.file.Records;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.Direction;
import io.hitwalk.internal.read.rows.InputStats;
import io.hitwalk.internal.read.rows.LineFormat;
import io.hitwalk.internal.read.rows.LineRowReader;
import io.hitwalk.internal.read.rows.ReadSummary;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.RowSink;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * Text with a node and its neighbours on each line: an adjacency list, or Cytoscape's SIF, which
 * has the name of a relation between the two. A node may stand alone.
 */
public record AdjacencyListFormat(
    Format format, ReadOptions options, ContentFunction<Sample> sampler) implements LineFormat {

  /** The second of the three comments with which NetworkX starts an adjacency list. */
  private static final Pattern NETWORKX_DATE = Pattern.compile("# GMT \\w{3} \\w{3} .*");

  public static boolean isFromNetworkX(Sample sample) {
    return sample.openingComments.stream().anyMatch(c -> NETWORKX_DATE.matcher(c.text()).matches());
  }

  @Override
  public RowReader read(FileContent content, FileSplit split, RowSink sink) throws IOException {
    return new ListReader(
        content, split, new AdjacencyListDialect(content.reread(sampler), format), sink);
  }

  @Override
  public void describe(ReadSummary summary, InputStats totals) {
    LineFormat.countLines(summary, totals);
    if (options.header == null) {
      String remedy = " If they are data, pass --no-header.";
      summary.notice(totals, Counter.HEADER_LINE, "Skipped as headers", remedy);
    }
  }

  private final class ListReader extends LineRowReader {
    private final AdjacencyListDialect dialect;

    ListReader(FileContent content, FileSplit split, AdjacencyListDialect dialect, RowSink sink)
        throws IOException {
      super(content, split, dialect.delimiter, !options.noQuotes, sink);
      this.dialect = dialect;
    }

    @Override
    protected void readLine(Records.Kind kind) throws IOException {
      if (kind != Records.Kind.PLAIN && !startsWithAnId(kind)) {
        stats.increment(Counter.COMMENT_LINE);
        // NetworkX's first line is its own command, with no blank after the mark.
        if (kind == Records.Kind.MARKED && !stats.isAt(1)) {
          stats.increment(Counter.ROW_LIKE_COMMENT, records.lines.text());
        }
        return;
      }
      records.split(false);
      if (fields.unpaddedCount() == 0) {
        stats.increment(Counter.BLANK_LINE);
      } else if (stats.isAt(dialect.headerLine)) {
        stats.increment(Counter.HEADER_LINE, records.lines.text());
      } else {
        stats.increment(Counter.ROW);
        readList();
      }
    }

    private boolean startsWithAnId(Records.Kind kind) {
      return kind == Records.Kind.MARKED
          && !(dialect.startsWithCommand && stats.isAt(1))
          && (records.lines.text().strip().startsWith("#")
              ? dialect.hashesStartIds
              : DelimitedReader.URL_ESCAPE.matcher(records.lines.text().strip()).lookingAt());
    }

    private void readList() {
      int count = fields.isInlineComment(1) ? 1 : fields.unpaddedCount();
      if (count == 2 && format == Format.SIF) {
        throw new ParseException(
            "the line "
                + Messages.quote(records.lines.text())
                + " has two fields, but SIF has a node, a relation and a neighbour. Mend it, or"
                + " pass --format text if the file is an edge list.");
      }
      int node =
          dialect.colons
              ? sink.node(withoutColon(fields.id(0, "node")))
              : sink.node(fields, 0, "node");
      for (int field = dialect.firstNeighbour; field < count; field++) {
        sink.edge(node, sink.node(fields, field, "neighbour"), 1, Direction.UNSTATED);
      }
    }

    private String withoutColon(String id) {
      return id.length() > 1 && id.endsWith(":") ? id.substring(0, id.length() - 1) : id;
    }
  }
}
