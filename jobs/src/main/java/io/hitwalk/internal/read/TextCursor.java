package io.hitwalk.internal.read;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the lines of a stretch of a text file, and accounts for every one. */
final class TextCursor extends LineCursor {
  static final Pattern URL_ESCAPE = Pattern.compile("%[0-9A-Fa-f][0-9A-F]|%[c-f][0-9a-f]%");

  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

  private final Layout layout;
  private final RowParser parser;
  private final boolean whole;
  private final int preambleLines;

  TextCursor(Content content, Split split, Layout layout, List<Doubt> doubts, Sink sink)
      throws IOException {
    super(content, split, layout.delimiter, !layout.options.noQuotes, sink);
    boolean first = split.start == 0;
    this.layout = layout;
    this.parser = new RowParser(layout, doubts, records, sink);
    this.whole = split.isWhole();
    this.preambleLines = first ? layout.preambleLines : 0;
    if (first && layout.matrix != null) {
      declareNodes(layout.matrix.nodes, sink::node);
    }
  }

  @Override
  void readLine(Records.Kind kind) throws IOException {
    if (tally.line <= preambleLines) {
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
    if (plain && layout.guessedInPart && fields.filled() > 0) {
      tally.note(Mark.GUESSED_IN_PART, records.lines.text());
    }
    if (tally.line == layout.headerLine) {
      tally.note(Mark.HEADER_LINE);
    } else if (plain) {
      tally.note(fields.filled() == 0 ? Mark.BLANK_LINE : Mark.TITLE_LINE);
    } else {
      tally.note(Mark.COMMENT_LINE);
    }
    countContinued(further);
  }

  private void readRecord() throws IOException {
    int further = records.split(whole);
    if (fields.filled() == 0) {
      tally.note(Mark.BLANK_LINE);
    } else if (repeatsHeader()) {
      tally.note(Mark.HEADER_LINE);
      tally.note(Mark.REPEATED_HEADER);
    } else {
      parser.parse();
    }
    countContinued(further);
  }

  private void countContinued(int lines) {
    for (int i = 0; i < lines; i++) {
      tally.line++;
      tally.note(Mark.CONTINUED_LINE);
    }
  }

  /** Files that were joined end to end have a header wherever one of them began. */
  private boolean repeatsHeader() {
    List<String> header = layout.header;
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

  /** A line that starts with # or % is a comment, unless it has a row's shape and ids start so. */
  private void readMarkedLine(Records.Kind kind) {
    boolean shaped =
        layout.matrix == null
            && layout.konect == null
            && fields.split()
            && (layout.shape == Shape.PATHS
                ? fields.filled() > 1
                : layout.columns != null
                    && fields.count() >= layout.width
                    && fields.filled() <= layout.width
                    && fields.filled() >= layout.shape.ids);
    if (shaped && kind == Records.Kind.MARKED && startsWithAnId()) {
      tally.note(Mark.COMMENT_LIKE_ROW, records.lines.text());
      parser.parse();
      return;
    }
    tally.note(Mark.COMMENT_LINE);
    boolean amongRows = tally.continues || tally.count(Mark.ROW) > 0;
    boolean doubtful =
        kind == Records.Kind.MARKED
            ? amongRows || !layout.numeric
            : amongRows && !layout.numeric && !layout.delimiter.equals(Delimiter.BLANKS);
    if (shaped && doubtful) {
      tally.note(Mark.ROW_LIKE_COMMENT, records.lines.text());
    }
  }

  private boolean startsWithAnId() {
    String first = fields.text(0);
    String mark = first.startsWith("#") ? "#" : "%";
    if (layout.numeric) {
      return SPREADSHEET_ERROR.matcher(first).matches();
    }
    return !layout.header.isEmpty()
        || layout.idMarks.contains(mark)
        || fields.text(1).startsWith(mark)
        || URL_ESCAPE.matcher(first).lookingAt()
        || SPREADSHEET_ERROR.matcher(first).matches();
  }
}
