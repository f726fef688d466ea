package io.hitwalk.internal.read;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * Text with a node and its neighbours on each line: an adjacency list, or Cytoscape's SIF, which
 * has the name of a relation between the two. A node may stand alone.
 */
final class NeighbourLists implements LineFormat {
  private static final long serialVersionUID = 1L;

  /** The second of the three comments with which NetworkX starts an adjacency list. */
  private static final Pattern NETWORKX_DATE = Pattern.compile("# GMT \\w{3} \\w{3} .*");

  private final Format format;
  private final ReadOptions options;

  NeighbourLists(Format format, ReadOptions options) {
    this.format = format;
    this.options = options;
  }

  static boolean isFromNetworkX(Sample sample) {
    return sample.openingComments.stream().anyMatch(c -> NETWORKX_DATE.matcher(c.text()).matches());
  }

  @Override
  public Cursor open(Split split, Configuration conf, Sink sink) throws IOException {
    ListLayout layout =
        new ListLayout(
            FileKind.samplePart(split.file, conf, format, Shape.EDGES, options), format, options);
    return new Reader(Content.open(split.file, conf, options), split, layout, sink);
  }

  @Override
  public void describe(Account account, Ledger ledger) {
    LineFormat.countLines(account, ledger);
    if (options.header == null) {
      account.notice(
          ledger, Mark.HEADER_LINE, "Skipped as headers", " If they are data, pass --no-header.");
    }
  }

  private final class Reader extends LineCursor {
    private final ListLayout layout;

    Reader(Content content, Split split, ListLayout layout, Sink sink) throws IOException {
      super(content, split, layout.delimiter, !options.noQuotes, sink);
      this.layout = layout;
    }

    private boolean isAt(int line) {
      return !tally.continues && tally.line == line;
    }

    @Override
    void readLine(Records.Kind kind) throws IOException {
      if (kind != Records.Kind.PLAIN && !startsWithAnId(kind)) {
        tally.note(Mark.COMMENT_LINE);
        // NetworkX's first line is its own command, with no blank after the mark.
        if (kind == Records.Kind.MARKED && !isAt(1)) {
          tally.note(Mark.ROW_LIKE_COMMENT, records.lines.text());
        }
        return;
      }
      records.split(false);
      if (fields.filled() == 0) {
        tally.note(Mark.BLANK_LINE);
      } else if (isAt(layout.headerLine)) {
        tally.note(Mark.HEADER_LINE, records.lines.text());
      } else {
        tally.note(Mark.ROW);
        readList();
      }
    }

    private boolean startsWithAnId(Records.Kind kind) {
      return kind == Records.Kind.MARKED
          && !(layout.startsWithCommand && isAt(1))
          && (records.lines.text().strip().startsWith("#")
              ? layout.hashesStartIds
              : TextCursor.URL_ESCAPE.matcher(records.lines.text().strip()).lookingAt());
    }

    private void readList() {
      int count = fields.isRemark(1) ? 1 : fields.filled();
      if (count == 2 && format == Format.SIF) {
        throw new Fault(
            "the line "
                + Words.quote(records.lines.text())
                + " has two fields, but SIF has a node, a relation and a neighbour. Mend it, or"
                + " pass --format text if the file is an edge list.");
      }
      int node =
          layout.colons ? sink.node(lessColon(fields.id(0, "node"))) : sink.node(fields, 0, "node");
      for (int field = layout.firstNeighbour; field < count; field++) {
        sink.edge(node, sink.node(fields, field, "neighbour"), 1, Direction.UNSTATED);
      }
    }

    private String lessColon(String id) {
      return id.length() > 1 && id.endsWith(":") ? id.substring(0, id.length() - 1) : id;
    }
  }
}
