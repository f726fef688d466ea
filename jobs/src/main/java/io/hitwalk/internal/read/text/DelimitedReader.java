package io.hitwalk.internal.read.text;

import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.Fields;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.FileSplit;
import io.hitwalk.internal.read.file.Records;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.LineRowReader;
import io.hitwalk.internal.read.rows.RowSink;
import io.hitwalk.internal.read.shape.ShapeWarning;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Reads one split of delimited text, and counts every line by its kind. */
final class DelimitedReader extends LineRowReader {
  static final Pattern URL_ESCAPE = Pattern.compile("%[0-9A-Fa-f][0-9A-F]|%[c-f][0-9a-f]%");

  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

  private final CsvDialect dialect;
  private final RowParser parser;
  private final boolean whole;
  private final int preambleLines;

  DelimitedReader(
      FileContent content,
      FileSplit split,
      CsvDialect dialect,
      List<ShapeWarning> warnings,
      RowSink sink)
      throws IOException {
    super(content, split, dialect.delimiter, !dialect.options.noQuotes, sink);
    boolean first = split.start == 0;
    this.dialect = dialect;
    this.parser = new RowParser(dialect, warnings, records, sink);
    this.whole = split.isWhole();
    this.preambleLines = first ? dialect.preambleLines : 0;
    if (first && dialect.matrix != null) {
      declareNodes(dialect.matrix.nodes, sink::node);
    }
  }

  @Override
  protected void readLine(Records.Kind kind) throws IOException {
    if (stats.line <= preambleLines) {
      skipPreamble(kind);
    } else if (kind == Records.Kind.PLAIN) {
      readRecord();
    } else {
      readMarkedLine(kind);
    }
  }

  private void skipPreamble(Records.Kind kind) throws IOException {
    boolean plain = kind == Records.Kind.PLAIN;
    int further = plain ? records.split(true) : 0;
    if (plain && dialect.guessedInPart && fields.filled() > 0) {
      stats.note(Counter.GUESSED_IN_PART, records.lines.text());
    }
    if (stats.line == dialect.headerLine) {
      stats.note(Counter.HEADER_LINE);
    } else if (plain) {
      stats.note(fields.filled() == 0 ? Counter.BLANK_LINE : Counter.TITLE_LINE);
    } else {
      stats.note(Counter.COMMENT_LINE);
    }
    countContinued(further);
  }

  private void readRecord() throws IOException {
    int further = records.split(whole);
    if (fields.filled() == 0) {
      stats.note(Counter.BLANK_LINE);
    } else if (repeatsHeader()) {
      stats.note(Counter.HEADER_LINE);
      stats.note(Counter.REPEATED_HEADER);
    } else {
      parser.parse();
    }
    countContinued(further);
  }

  private void countContinued(int lines) {
    for (int i = 0; i < lines; i++) {
      stats.line++;
      stats.note(Counter.CONTINUED_LINE);
    }
  }

  /** Concatenated files have a header wherever one of them began. */
  private boolean repeatsHeader() {
    List<String> header = dialect.header;
    if (header.isEmpty() || fields.digits(0) != Fields.NOT_DIGITS) {
      return false;
    }
    for (int i = 0; i < header.size(); i++) {
      if (!fields.text(i).equals(header.get(i))) {
        return false;
      }
    }
    return fields.filled() == header.size();
  }

  /**
   * A line that starts with # or % is a comment, unless it has a row's shape and the file's ids may
   * start with that character.
   */
  private void readMarkedLine(Records.Kind kind) {
    boolean shaped =
        dialect.matrix == null
            && dialect.konect == null
            && fields.split()
            && (dialect.rowType == RowType.PATHS
                ? fields.filled() > 1
                : dialect.columns != null
                    && fields.count() >= dialect.width
                    && fields.filled() <= dialect.width
                    && fields.filled() >= dialect.rowType.ids);
    if (shaped && kind == Records.Kind.MARKED && startsWithAnId()) {
      stats.note(Counter.COMMENT_LIKE_ROW, records.lines.text());
      parser.parse();
      return;
    }
    stats.note(Counter.COMMENT_LINE);
    boolean amongRows = stats.continues || stats.count(Counter.ROW) > 0;
    boolean ambiguous =
        kind == Records.Kind.MARKED
            ? amongRows || !dialect.numeric
            : amongRows && !dialect.numeric && !dialect.delimiter.equals(Delimiter.BLANKS);
    if (shaped && ambiguous) {
      stats.note(Counter.ROW_LIKE_COMMENT, records.lines.text());
    }
  }

  private boolean startsWithAnId() {
    String first = fields.text(0);
    String mark = first.startsWith("#") ? "#" : "%";
    if (dialect.numeric) {
      return SPREADSHEET_ERROR.matcher(first).matches();
    }
    return !dialect.header.isEmpty()
        || dialect.idMarks.contains(mark)
        || fields.text(1).startsWith(mark)
        || URL_ESCAPE.matcher(first).lookingAt()
        || SPREADSHEET_ERROR.matcher(first).matches();
  }
}
