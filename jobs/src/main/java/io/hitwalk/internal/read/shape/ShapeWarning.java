package io.hitwalk.internal.read.shape;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.Ids;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.InputStats;
import io.hitwalk.internal.read.rows.ReadSummary;
import io.hitwalk.internal.read.rows.SplitStats;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A reason to suspect that a table is not an edge list, found in its first rows. If later rows
 * could disprove it, as when a sorted file starts with a hub's edges, it is reported only after the
 * scan.
 */
public final class ShapeWarning implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What the whole input must show for the warning to hold. */
  private enum Condition {
    NONE,
    CONSTANT_END,
    RISING_SOURCE,
    ROW_COUNT
  }

  private final Condition condition;
  private final long line;
  private final String message;

  /** False if an edge list is the likelier reading, so that a notice will do. */
  private boolean refuses = true;

  private int end;
  private String value = "";
  private long[] rowCounts = new long[0];

  private ShapeWarning(Condition condition, long line, String message) {
    this.condition = condition;
    this.line = line;
    this.message = message;
  }

  public static ShapeWarning certain(long line, String message) {
    return new ShapeWarning(Condition.NONE, line, message);
  }

  static Optional<ShapeWarning> certainIf(boolean sign, Supplier<String> message) {
    return sign ? Optional.of(certain(0, message.get())) : Optional.empty();
  }

  /** Holds if every row has the same source (end 0) or the same target (end 1). */
  static ShapeWarning ifConstant(int end, String value, String message) {
    ShapeWarning warning = new ShapeWarning(Condition.CONSTANT_END, 0, message);
    warning.end = end;
    warning.value = value;
    return warning;
  }

  /** Holds if the sources increase from row to row, or restart at their first value. */
  static ShapeWarning ifRising(String first, String message) {
    ShapeWarning warning = new ShapeWarning(Condition.RISING_SOURCE, 0, message);
    warning.value = first;
    return warning;
  }

  /** Holds if the input has one of these numbers of rows. */
  public static ShapeWarning ifRows(long line, String message, long... counts) {
    ShapeWarning warning = new ShapeWarning(Condition.ROW_COUNT, line, message);
    warning.rowCounts = counts;
    return warning;
  }

  public ShapeWarning refusingIf(boolean likely) {
    refuses = likely;
    return this;
  }

  boolean refuses() {
    return refuses;
  }

  /** Throws for the first refusal that does not depend on the remaining rows. */
  public static void raiseCertain(List<ShapeWarning> warnings) {
    for (ShapeWarning warning : warnings) {
      if (warning.condition == Condition.NONE && warning.refuses) {
        throw new ParseException(warning.line, warning.message);
      }
    }
  }

  /** Refuses the input, or adds a notice, for each warning that the scan confirmed. */
  public static void report(
      List<ShapeWarning> warnings, String source, ReadSummary summary, InputStats totals) {
    for (ShapeWarning warning : warnings) {
      boolean confirmed =
          switch (warning.condition) {
            case NONE -> true;
            case CONSTANT_END, RISING_SOURCE -> !totals.has(Counter.PATTERN_BROKEN);
            case ROW_COUNT ->
                Arrays.stream(warning.rowCounts).anyMatch(n -> n == totals.count(Counter.ROW));
          };
      InvalidInputException refusal =
          confirmed ? new ParseException(warning.line, warning.message).in(source) : null;
      if (refusal != null && warning.refuses) {
        throw refusal;
      } else if (refusal != null) {
        summary.notices.add(refusal.getMessage());
      }
    }
  }

  /** Checks the rows of one split until one of them breaks the pattern behind a warning. */
  public static final class PatternCheck {
    private final SplitStats stats;
    private @Nullable ShapeWarning warning;
    private long previous = Long.MIN_VALUE;

    /** At most one of the warnings may be about a pattern. */
    public PatternCheck(List<ShapeWarning> warnings, SplitStats stats) {
      this.stats = stats;
      this.warning =
          warnings.stream()
              .filter(
                  w ->
                      w.condition == Condition.CONSTANT_END
                          || w.condition == Condition.RISING_SOURCE)
              .findFirst()
              .orElse(null);
    }

    /** The end whose id {@link #see} needs from the next row: 0, 1, or −1 for none. */
    public int end() {
      return warning == null ? -1 : warning.end;
    }

    public void see(String id) {
      ShapeWarning watched = Objects.requireNonNull(warning);
      boolean holds = id.equals(watched.value);
      if (watched.condition == Condition.RISING_SOURCE && Ids.key(id) instanceof Long number) {
        holds |= number > previous;
        previous = number;
      }
      if (!holds) {
        stats.note(Counter.PATTERN_BROKEN);
        warning = null;
      }
    }
  }
}
