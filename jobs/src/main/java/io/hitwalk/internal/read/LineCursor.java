package io.hitwalk.internal.read;

import java.io.IOException;
import java.util.function.LongConsumer;

/** Goes through the lines that start in a split, and counts them. */
abstract class LineCursor implements Cursor {
  final Records records;
  final Fields fields;
  final Sink sink;
  final Tally tally;
  private final Content content;
  private final long end;
  private long undeclaredNodes;
  private LongConsumer declaration = node -> {};

  /** Takes over the content, and closes it even if this fails. */
  LineCursor(Content content, Split split, String delimiter, boolean quotes, Sink sink)
      throws IOException {
    this.content = content;
    try {
      Lines lines = split.start == 0 ? content.lines() : content.linesFrom(split.start);
      this.records = new Records(lines, delimiter, quotes);
    } catch (IOException | RuntimeException e) {
      content.close();
      throw e;
    }
    this.fields = records.fields;
    this.sink = sink;
    this.tally = sink.tally();
    this.end = split.end;
  }

  /** Reads the current line, which is not blank. */
  abstract void readLine(Records.Kind kind) throws IOException;

  /** Checks that the text may end here. */
  void finish() {}

  /** Passes the numbers 1 to n to a declaration, before any further line is read. */
  final void declareNodes(long count, LongConsumer node) {
    undeclaredNodes = count;
    declaration = node;
  }

  @Override
  public final boolean advance() throws IOException {
    if (undeclaredNodes > 0) {
      declaration.accept(undeclaredNodes--);
      tally.note(Mark.DECLARED_NODE);
      return true;
    }
    if (records.lines.offset() >= end || !records.lines.next()) {
      finish();
      return false;
    }
    tally.line++;
    Records.Kind kind = Records.kind(records.lines);
    if (kind == Records.Kind.BLANK) {
      tally.note(Mark.BLANK_LINE);
    } else {
      readLine(kind);
    }
    return true;
  }

  @Override
  public final void close() throws IOException {
    content.close();
  }
}
