package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The tallies of a whole input, added up, with lines counted from the start of their files. */
final class Ledger {
  private final Map<Mark, Long> counts = new EnumMap<>(Mark.class);
  private final Map<Mark, String> firsts = new EnumMap<>(Mark.class);
  private final Map<Mark, String> examples = new EnumMap<>(Mark.class);
  final List<String> notices = new ArrayList<>();
  private long lines;

  private Ledger() {}

  /**
   * Adds up tallies that are in the order of the input.
   *
   * @param unit "line" or "row"
   * @throws InvalidInputException for the first fault
   */
  static Ledger of(List<Tally> tallies, String unit) {
    Ledger ledger = new Ledger();
    long before = 0;
    for (Tally tally : tallies) {
      before = tally.continues ? before : 0;
      if (tally.fault != null) {
        throw new InvalidInputException(
            place(tally, unit, before, tally.line) + ": " + tally.fault);
      }
      for (Mark mark : Mark.values()) {
        int at = mark.ordinal();
        if (tally.counts[at] > 0) {
          String example = tally.examples[at];
          ledger.counts.merge(mark, tally.counts[at], Long::sum);
          ledger.examples.putIfAbsent(mark, example == null ? "" : example);
          ledger.firsts.putIfAbsent(
              mark,
              place(tally, unit, before, tally.firstLines[at])
                  + (example == null ? "" : " (" + Words.quote(example) + ")"));
        }
      }
      ledger.notices.addAll(tally.notices);
      before += tally.line;
      ledger.lines += tally.line;
    }
    return ledger;
  }

  private static String place(Tally tally, String unit, long before, long line) {
    return tally.source + (line > 0 ? ", " + unit + " " + (before + line) : "");
  }

  long lines() {
    return lines;
  }

  long count(Mark mark) {
    return counts.getOrDefault(mark, 0L);
  }

  boolean has(Mark mark) {
    return counts.containsKey(mark);
  }

  /** The text on which a mark was first met, if that was kept. */
  String example(Mark mark) {
    return examples.getOrDefault(mark, "");
  }

  /** Where a mark was first met, and on what text. */
  String first(Mark mark) {
    return firsts.getOrDefault(mark, "nowhere");
  }
}
