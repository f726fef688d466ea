package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.Sample;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A format whose lines can be read apart from each other, so that tasks can share a file. */
public interface LineFormat extends FormatReader {
  /** Whether a file that starts so has no row that spans lines. */
  default boolean canSplit(Sample start) throws IOException {
    return true;
  }

  /** Enters the counts of the kinds of line, which add up to the lines together with the rows. */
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

  /** Samples one of an input's files, and refuses it if its format is not that of the others. */
  interface Sampler extends Serializable {
    Sample sample(DataFile file, Configuration conf) throws IOException;
  }
}
