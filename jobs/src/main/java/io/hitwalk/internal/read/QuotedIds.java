package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds ids that a file has both in quotation marks and without. Where the marks are part of the
 * text, as in titles, those are two nodes, which reading would merge.
 *
 * <p>A scan keeps some ids that were quoted with no need. Only if other words were left bare does a
 * second scan look for those ids among them.
 */
final class QuotedIds implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Of each stretch. A writer that quotes by rule quotes every word, and then none are kept. */
  private static final int MOST_KEPT = 1000;

  private final HashSet<String> quoted = new HashSet<>();
  private transient @Nullable Set<String> sought;

  /** Makes this stretch look for ids that an earlier scan found in quotes. */
  void seek(Set<String> ids) {
    sought = ids;
  }

  /** Takes note of an id that is not a plain number. */
  void see(Fields fields, int field, String id, Tally tally) {
    if (fields.isQuoted(field)) {
      if (quoted.size() < MOST_KEPT && !fields.needsQuotes(id)) {
        quoted.add(id);
      }
      return;
    }
    tally.note(Mark.BARE_WORD);
    if (id.charAt(0) == '"') {
      tally.note(Mark.STRAY_QUOTE);
    }
    if (sought != null && sought.contains(id)) {
      tally.note(Mark.QUOTED_AND_BARE, id);
    }
  }

  /** Forgets the ids of a stretch that has no bare words. */
  void trim(Tally tally) {
    if (tally.count(Mark.BARE_WORD) == 0) {
      quoted.clear();
    }
  }

  /** The ids that a second scan must look for; most often none. */
  static HashSet<String> suspects(Scan scan) {
    HashSet<String> ids = new HashSet<>();
    scan.receipts.forEach(r -> r.tallies.forEach(tally -> ids.addAll(tally.quotedIds.quoted)));
    return ids;
  }

  /**
   * Refuses an input whose quotes are likely to be text, and else tells of ids that were merged.
   */
  static void settle(Account account, Ledger ledger, ReadOptions options) {
    if (!ledger.has(Mark.QUOTED_AND_BARE)) {
      return;
    }
    String cause =
        ledger.first(Mark.QUOTED_AND_BARE)
            + ": this id also stands in quotation marks elsewhere. If the marks are part of the"
            + " text, so that these are two nodes, pass --no-quotes.";
    boolean edges = account.shape == Shape.EDGES && account.facts.containsKey("columns");
    // Files that are parted by tabs are seldom quoted at all.
    boolean tabs = Delimiter.label(Delimiter.TAB).equals(account.facts.get("delimiter"));
    if (options.namesIdColumns() || !(ledger.has(Mark.STRAY_QUOTE) || (tabs && edges))) {
      account.notices.add(cause + " They are read as one.");
    } else {
      throw new InvalidInputException(
          cause
              + " If they are one, write them alike"
              + (edges ? ", or pass --source-column and --target-column." : "."));
    }
  }
}
