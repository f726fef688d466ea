package io.hitwalk.internal.layout;

import io.hitwalk.internal.store.Checkpoints;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Cuts targets into ranges so that those with saved work stay as they were. The earlier run may
 * have had other cores, another heap, or a solver with batches of another width.
 */
final class SavedRanges {
  private static final Pattern NAME = Pattern.compile("(iterate-)?targets-(\\d+)-(\\d+)-.*");

  /** A finished range is only read, unless it proves damaged, so it may be this much too long. */
  private static final int FINISHED_LEEWAY = 2;

  private record Range(long from, long to, boolean finished) {}

  /** Each range's end by its start. No two overlap. */
  private final TreeMap<Long, Long> ends = new TreeMap<>();

  private long finishedTargets;

  private SavedRanges() {}

  /**
   * Takes finished ranges first, and then those with iterates. It tells the user of any that it
   * cannot take.
   *
   * @param longest the most targets that one range may have
   */
  static SavedRanges of(Attempt attempt, long longest) {
    SavedRanges saved = new SavedRanges();
    Checkpoints checkpoints = attempt.checkpoints();
    if (checkpoints == null) {
      return saved;
    }
    List<Range> ranges =
        checkpoints.names().stream()
            .map(NAME::matcher)
            .filter(Matcher::matches)
            .map(
                name ->
                    new Range(
                        Long.parseLong(name.group(2)),
                        Long.parseLong(name.group(3)),
                        name.group(1) == null))
            .distinct()
            .sorted(Comparator.comparing(range -> !range.finished))
            .toList();
    long tooLong = 0;
    for (Range range : ranges) {
      Map.Entry<Long, Long> before = saved.ends.lowerEntry(range.to);
      if (range.to - range.from > (range.finished ? FINISHED_LEEWAY : 1) * (double) longest) {
        tooLong++;
      } else if (range.from < range.to && (before == null || before.getValue() <= range.from)) {
        saved.ends.put(range.from, range.to);
        saved.finishedTargets += range.finished ? range.to - range.from : 0;
      }
    }
    if (tooLong > 0) {
      attempt
          .progress()
          .notice(
              "%,d saved batches have more targets than this run has memory for. That work is done again.",
              tooLong);
    }
    return saved;
  }

  /** How many targets need not be solved again, if their checkpoints prove whole. */
  long finishedTargets() {
    return finishedTargets;
  }

  /**
   * The ranges' starts, and then the last one's end.
   *
   * @param freshEnd where a new range ends, given its start and how far it may go
   */
  long[] cuts(long targets, LongBinaryOperator freshEnd) {
    LongStream.Builder cuts = LongStream.builder().add(0);
    for (long from = 0; from < targets; ) {
      Map.Entry<Long, Long> next = ends.ceilingEntry(from);
      long limit = next == null ? targets : Math.min(next.getKey(), targets);
      from =
          next != null && limit == from
              ? Math.min(next.getValue(), targets)
              : freshEnd.applyAsLong(from, limit);
      cuts.add(from);
    }
    return cuts.build().toArray();
  }
}
