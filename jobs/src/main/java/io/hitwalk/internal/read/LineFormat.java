package io.hitwalk.internal.read;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A format whose lines can be read apart from each other, so that tasks can share a file. */
interface LineFormat extends Serializable {
  /** Starts to read a split into the sink's current tally. */
  Cursor open(Split split, Configuration conf, Sink sink) throws IOException;

  /** Whether a file that starts so has no row that spans lines. */
  default boolean canSplit(Sample start) throws IOException {
    return true;
  }

  /** Checks what only the whole input shows, and enters what was read. */
  void describe(Account account, Ledger ledger);

  /** Enters the counts of the kinds of line, which add up to the lines together with the rows. */
  static void countLines(Account account, Ledger ledger) {
    account.facts.put("lines", ledger.lines());
    account.facts.put("header_lines", ledger.count(Mark.HEADER_LINE));
    account.facts.put("title_lines", ledger.count(Mark.TITLE_LINE));
    account.facts.put("comment_lines", ledger.count(Mark.COMMENT_LINE));
    account.facts.put("blank_lines", ledger.count(Mark.BLANK_LINE));
    account.facts.put("continued_lines", ledger.count(Mark.CONTINUED_LINE));
    account.notice(
        ledger,
        Mark.ROW_LIKE_COMMENT,
        "Skipped as comments, though shaped like rows",
        " To keep an id that starts with # or %, put it in double quotes.");
  }
}
