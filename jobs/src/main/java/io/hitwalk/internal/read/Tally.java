package io.hitwalk.internal.read;

import java.io.Serializable;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** What a reader met in one stretch of the input: how often each {@link Mark}, and where first. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MARKS = Mark.values().length;

  /** The file or table. */
  String source;

  /** Whether this stretch follows that of the tally before it, and so does not start at line 1. */
  final boolean continues;

  /** The line (or row) being read, counted within the stretch; at its end, how many there were. */
  long line;

  /** Why reading stopped at {@link #line}. */
  @Nullable String fault;

  /** What the reader of a whole file has to tell the user. */
  final ArrayList<String> notices = new ArrayList<>();

  final QuotedIds quotedIds = new QuotedIds();
  final long[] counts = new long[MARKS];
  final long[] firstLines = new long[MARKS];
  final @Nullable String[] examples = new String[MARKS];

  Tally(String source, boolean continues) {
    this.source = source;
    this.continues = continues;
  }

  long count(Mark mark) {
    return counts[mark.ordinal()];
  }

  /** Counts one more, and says whether it is the first. */
  boolean note(Mark mark) {
    if (counts[mark.ordinal()]++ > 0) {
      return false;
    }
    firstLines[mark.ordinal()] = line;
    return true;
  }

  void note(Mark mark, String example) {
    if (note(mark)) {
      examples[mark.ordinal()] = example;
    }
  }

  void stop(Fault cause) {
    fault = cause.reason;
    line = cause.line > 0 ? cause.line : line;
  }
}
