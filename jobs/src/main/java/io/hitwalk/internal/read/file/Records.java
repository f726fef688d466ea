package io.hitwalk.internal.read.file;

import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import java.io.IOException;

/** The records of delimited text. A record is one line, unless a quoted field holds line breaks. */
public final class Records {

  /** A quote that is still open after this many lines is reported as unclosed. */
  private static final int MAX_LINES = 1000;

  /** The kind of a line, judged from that line alone. */
  public enum Kind {
    BLANK,
    /** Starts with # or %, and then a blank, the end of the line or the same mark again. */
    COMMENT,
    /** Starts with # or % directly followed by text, as both comments and some ids do. */
    MARKED,
    PLAIN
  }

  public final Lines lines;
  public final Fields fields;

  public Records(Lines lines, String delimiter, boolean quotes) {
    this.lines = lines;
    this.fields = new Fields(lines, delimiter, quotes);
  }

  public static Kind kind(Lines line) {
    int at = line.firstVisible();
    if (at == line.end) {
      return Kind.BLANK;
    }
    byte mark = line.buffer[at];
    if (mark != '#' && mark != '%') {
      return Kind.PLAIN;
    }
    boolean clear =
        at + 1 == line.end || line.buffer[at + 1] == mark || Fields.isBlank(line.buffer[at + 1]);
    return clear ? Kind.COMMENT : Kind.MARKED;
  }

  /**
   * Splits the current line into fields, with as many further lines as its quotes span.
   *
   * @param mayContinue false if the file is read in splits, which cannot tell whether they start
   *     inside quotes
   * @return the count of further lines
   */
  public int split(boolean mayContinue) throws IOException {
    if (fields.split()) {
      return 0;
    }
    String first = lines.text();
    for (int further = 1; mayContinue && further <= MAX_LINES && lines.extend(); further++) {
      if (fields.split()) {
        if (fields.hasStrayQuote()) {
          break;
        }
        return further;
      }
    }
    throw new ParseException(
        "a quote is opened and not closed in "
            + Messages.quote(first)
            + ". Close it, or put the field in quotes and double the quote inside, or pass --no-quotes if quotation marks are part of the text"
            + (mayContinue ? "." : ". Here a field cannot hold a line break."));
  }
}
