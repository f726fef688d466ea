package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.file.Sample;

/** A reader whose lines are independent of each other, so that several tasks can share a file. */
public interface LineFormat extends FormatReader {
  /** Whether a file with this sample can be split, which it cannot if a row spans lines. */
  default boolean canSplit(Sample start) {
    return true;
  }

  /** Records how many lines there were of each kind. With the rows, they add up to all lines. */
  static void countLines(ReadSummary summary, InputStats totals) {
    summary.facts.put("lines", totals.lines());
    summary.facts.put("header_lines", totals.count(Counter.HEADER_LINE));
    summary.facts.put("title_lines", totals.count(Counter.TITLE_LINE));
    summary.facts.put("comment_lines", totals.count(Counter.COMMENT_LINE));
    summary.facts.put("blank_lines", totals.count(Counter.BLANK_LINE));
    summary.facts.put("continued_lines", totals.count(Counter.CONTINUED_LINE));
    summary.notice(
        totals,
        Counter.ROW_LIKE_COMMENT,
        "Skipped as comments, though shaped like rows",
        " To keep an id that starts with # or %, put it in double quotes.");
  }
}
