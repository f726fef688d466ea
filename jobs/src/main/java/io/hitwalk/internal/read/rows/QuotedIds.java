package io.hitwalk.internal.read.rows;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.Fields;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds ids that occur both with and without quotation marks. If the marks are part of the text, as
 * in titles, these are two nodes that parsing would merge.
 *
 * <p>The first scan keeps some ids that were quoted needlessly. Only if other words were unquoted
 * does a second scan look for the kept ids among them.
 */
public final class QuotedIds implements Serializable {

  /** The most ids kept for one split. If every word is quoted, {@link #trim} leaves none. */
  private static final int MAX_IDS = 1000;

  private final HashSet<String> quoted = new HashSet<>();
  private transient @Nullable Set<String> suspects;

  /** Makes this split look for ids that an earlier scan found in quotes. */
  public void lookFor(Set<String> ids) {
    suspects = ids;
  }

  /** Records an id that is not a plain number. */
  void observe(Fields fields, int field, String id, SplitStats stats) {
    if (fields.isQuoted(field)) {
      if (quoted.size() < MAX_IDS && !fields.needsQuotes(id)) {
        quoted.add(id);
      }
      return;
    }
    stats.increment(Counter.UNQUOTED_WORD);
    if (id.charAt(0) == '"') {
      stats.increment(Counter.STRAY_QUOTE);
    }
    if (suspects != null && suspects.contains(id)) {
      stats.increment(Counter.QUOTED_AND_UNQUOTED, id);
    }
  }

  /** Discards the ids of a split that has no unquoted words. */
  public void trim(SplitStats stats) {
    if (stats.count(Counter.UNQUOTED_WORD) == 0) {
      quoted.clear();
    }
  }

  /** The ids that a second scan must look for; most often none. */
  public static HashSet<String> suspects(List<SplitStats> splits) {
    HashSet<String> ids = new HashSet<>();
    splits.forEach(stats -> ids.addAll(stats.quotedIds.quoted));
    return ids;
  }

  /** Refuses an input whose quotes are likely part of the text, or notes that ids were merged. */
  public static void report(ReadSummary summary, InputStats totals) {
    if (!totals.has(Counter.QUOTED_AND_UNQUOTED)) {
      return;
    }
    String cause =
        totals.first(Counter.QUOTED_AND_UNQUOTED)
            + ": this id also stands in quotation marks elsewhere. If the marks are part of the"
            + " text, so that these are two nodes, pass --no-quotes.";
    boolean edges = summary.rowType == RowType.EDGES && summary.facts.containsKey("columns");
    // Tab-separated files are seldom quoted at all.
    boolean tabs = Delimiter.label(Delimiter.TAB).equals(summary.facts.get("delimiter"));
    if (summary.options.namesIdColumns() || !(totals.has(Counter.STRAY_QUOTE) || (tabs && edges))) {
      summary.notices.add(cause + " They are read as one.");
    } else {
      throw new InvalidInputException(
          "%s If they are one, write them alike%s"
              .formatted(cause, edges ? ", or pass --source-column and --target-column." : "."));
    }
  }
}
