package io.hitwalk.internal.read.shape;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.Ids;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.InputStats;
import io.hitwalk.internal.read.rows.ReadSummary;
import io.hitwalk.internal.read.rows.SplitStats;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * A reason to suspect that a table is not an edge list, found in its first rows. If later rows
 * could disprove it, as when a sorted file starts with a hub's edges, it is reported only after the
 * scan.
 *
 * @param refuses false if an edge list is the likelier reading, so that a notice will do
 */
public record ShapeWarning(
    long line, String message, boolean refuses, @Nullable Condition condition)
    implements Serializable {
  /** What the whole input must show for a warning to hold. */
  public interface Condition extends Serializable {
    boolean holds(InputStats totals);
  }

  /** Every row has {@code value} at one end (0 or 1) or, if {@code rising}, a greater number. */
  private record RowPattern(int end, String value, boolean rising) implements Condition {
    @Override
    public boolean holds(InputStats totals) {
      return !totals.has(Counter.PATTERN_BROKEN);
    }
  }

  public static ShapeWarning certain(long line, String message) {
    return new ShapeWarning(line, message, true, null);
  }

  static Optional<ShapeWarning> certainIf(boolean sign, String message) {
    return sign ? Optional.of(certain(0, message)) : Optional.empty();
  }

  /** This warning, if every row has the same source (end 0) or the same target (end 1). */
  ShapeWarning ifConstant(int end, String value) {
    return new ShapeWarning(line, message, refuses, new RowPattern(end, value, false));
  }

  /** This warning, if the sources increase from row to row, or restart at their first value. */
  ShapeWarning ifRising(String first) {
    return new ShapeWarning(line, message, refuses, new RowPattern(0, first, true));
  }

  /** This warning, if the input has one of these numbers of rows. */
  public ShapeWarning ifRows(long... counts) {
    Condition counted = totals -> ArrayUtils.contains(counts, totals.count(Counter.ROW));
    return new ShapeWarning(line, message, refuses, counted);
  }

  /** Throws for the first refusal that does not depend on the remaining rows. */
  public static void raiseCertain(List<ShapeWarning> warnings) {
    for (ShapeWarning warning : warnings) {
      if (warning.condition == null && warning.refuses) {
        throw new ParseException(warning.line, warning.message);
      }
    }
  }

  /** Refuses the input, or adds a notice, for each warning that the scan confirmed. */
  public static void report(
      List<ShapeWarning> warnings, String source, ReadSummary summary, InputStats totals) {
    for (ShapeWarning warning : warnings) {
      if (warning.condition == null || warning.condition.holds(totals)) {
        InvalidInputException error = new ParseException(warning.line, warning.message).in(source);
        if (warning.refuses) {
          throw error;
        }
        summary.notices.add(error.getMessage());
      }
    }
  }

  /** Checks the rows of one split until one of them breaks the pattern behind a warning. */
  public static final class PatternCheck {
    private final SplitStats stats;
    private @Nullable RowPattern pattern;
    private long previous = Long.MIN_VALUE;

    /** At most one of the warnings may be about a pattern. */
    public PatternCheck(List<ShapeWarning> warnings, SplitStats stats) {
      this.stats = stats;
      for (ShapeWarning warning : warnings) {
        pattern = warning.condition instanceof RowPattern own ? own : pattern;
      }
    }

    /** The end whose id {@link #observe} needs from the next row: 0, 1, or −1 for none. */
    public int end() {
      return pattern == null ? -1 : pattern.end;
    }

    public void observe(String id) {
      RowPattern watched = Objects.requireNonNull(pattern);
      boolean holds = id.equals(watched.value);
      if (watched.rising && Ids.key(id) instanceof Long number) {
        holds |= number > previous;
        previous = number;
      }
      if (!holds) {
        stats.increment(Counter.PATTERN_BROKEN);
        pattern = null;
      }
    }
  }
}
