package io.hitwalk.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/**
 * Some files of delimited text or Matrix Market entries. The driver works out the layout of the
 * first; each task works out that of its own file, with the first as a guide.
 */
final class TextFiles implements LineFormat {
  private static final long serialVersionUID = 1L;

  /** How many files of a single row are passed over in search of one that shows more. */
  private static final int MOST_LOOKS = 20;

  private final Format format;
  private final Layout lead;
  private final String leadName;
  private final ArrayList<Doubt> doubts;

  private TextFiles(
      DataFile file, Configuration conf, Format format, Shape shape, ReadOptions options)
      throws IOException {
    Sample sample = FileKind.samplePart(file, conf, format, shape, options);
    this.format = format;
    this.lead = new Layout(sample, format, shape, options, null);
    this.leadName = file.name;
    this.doubts = new ArrayList<>(EdgeListDoubts.ofText(sample, lead));
    Doubt.raiseCertain(doubts);
  }

  /** Looks at the start of the files, of which there is at least one. */
  static TextFiles of(
      List<DataFile> files, Configuration conf, Format format, Shape shape, ReadOptions options) {
    TextFiles best = null;
    int looks = 0;
    for (DataFile file : files) {
      TextFiles text = file.attempt(() -> new TextFiles(file, conf, format, shape, options));
      // A lone row may be the header of a part that has no rows.
      if (text.lead.headerLine > 0 || text.lead.sampledRows > 1) {
        return text;
      }
      if (best == null || text.lead.sampledRows > best.lead.sampledRows) {
        best = text;
      }
      if (text.lead.sampledRows > 0 && ++looks == MOST_LOOKS) {
        break;
      }
    }
    return Objects.requireNonNull(best);
  }

  @Override
  public boolean canSplit(Sample start) throws IOException {
    start.rows(lead.delimiter, Records.Kind.PLAIN);
    return !start.hasMultiLineRows();
  }

  @Override
  public Cursor open(Split split, Configuration conf, Sink sink) throws IOException {
    ReadOptions options = lead.options;
    Layout layout =
        split.file.name.equals(leadName)
            ? lead
            : new Layout(
                FileKind.samplePart(split.file, conf, format, lead.shape, options),
                format,
                lead.shape,
                options,
                lead);
    return new TextCursor(Content.open(split.file, conf, options), split, layout, doubts, sink);
  }

  @Override
  public void describe(Account account, Ledger ledger) {
    Doubt.settle(doubts, leadName, account, ledger);
    if (lead.matrix != null) {
      lead.matrix.checkCount(leadName, ledger.count(Mark.ROW));
    }
    account.facts.put("delimiter", Delimiter.label(lead.delimiter));
    LineFormat.countLines(account, ledger);
    if (lead.shape == Shape.PATHS) {
      account.facts.put("self_loop_steps_dropped", ledger.count(Mark.DROPPED_STEP));
    }
    account.notices.addAll(lead.notices);
    if (lead.columns != null) {
      lead.columns.describe(account, ledger, lead.options);
    }
    if (lead.konect != null && lead.konect.bipartite) {
      account.notices.add(
          "The file is bipartite and numbers each side from 1, so the ids of the first column are"
              + " L1, L2, ... and those of the second R1, R2, ...");
    }
    account.notice(
        ledger,
        Mark.GUESSED_IN_PART,
        "Skipped as titles or headers of later files",
        " If they are data, pass --no-header.");
    account.notice(ledger, Mark.REPEATED_HEADER, "Skipped as repeats of the header", "");
    account.notice(
        ledger,
        Mark.COMMENT_LIKE_ROW,
        "Read as data, though starting with # or %",
        " To make a comment of a line, put a blank after the mark.");
    account.notice(
        ledger,
        Mark.CONTINUED_LINE,
        "Read as the rest of a field in quotes",
        " If quotation marks are part of the text, pass --no-quotes.");
  }
}
