package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.file.Fields;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.FileSplit;
import io.hitwalk.internal.read.file.Lines;
import io.hitwalk.internal.read.file.Records;
import java.io.IOException;
import java.util.function.LongConsumer;

/** Iterates over the lines that start in a split, and counts them. */
public abstract class LineRowReader implements RowReader {
  protected final Records records;
  protected final Fields fields;
  protected final RowSink sink;
  protected final SplitStats stats;
  private final FileContent content;
  private final long end;
  private long undeclaredNodes;
  private LongConsumer declaration = node -> {};

  protected LineRowReader(
      FileContent content, FileSplit split, String delimiter, boolean quotes, RowSink sink)
      throws IOException {
    this.content = content;
    Lines lines = split.start == 0 ? content.lines() : content.linesFrom(split.start);
    this.records = new Records(lines, delimiter, quotes);
    this.fields = records.fields;
    this.sink = sink;
    this.stats = sink.stats();
    this.end = split.end;
  }

  /** Reads the current line, which is not blank. */
  protected abstract void readLine(Records.Kind kind) throws IOException;

  /** Checks that the text may end here. */
  protected void finish() {}

  /** Declares the nodes 1 to n before the next line, one a call, so that chunks stay bounded. */
  protected final void declareNodes(long n, LongConsumer node) {
    undeclaredNodes = n;
    declaration = node;
  }

  @Override
  public final boolean advance() throws IOException {
    if (undeclaredNodes > 0) {
      declaration.accept(undeclaredNodes--);
      stats.increment(Counter.DECLARED_NODE);
      return true;
    }
    if (records.lines.offset() >= end || !records.lines.next()) {
      finish();
      return false;
    }
    stats.line++;
    Records.Kind kind = Records.kind(records.lines);
    if (kind == Records.Kind.BLANK) {
      stats.increment(Counter.BLANK_LINE);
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
