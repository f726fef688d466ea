package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.Ids;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A reason not to take a table for an edge list. It is raised on the first rows. Where the rest
 * could prove it wrong, as when a sorted file starts with a hub's edges, it waits for the scan.
 */
final class Doubt implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What the whole input must show for the doubt to stand. */
  private enum Proof {
    NONE,
    CONSTANT_END,
    RISING_SOURCE,
    ROW_COUNT
  }

  private final Proof proof;
  private final long line;
  private final String message;

  /** False if an edge list is the likelier reading, so that a notice will do. */
  private boolean refuses = true;

  private int end;
  private String value = "";
  private long[] rowCounts = new long[0];

  private Doubt(Proof proof, long line, String message) {
    this.proof = proof;
    this.line = line;
    this.message = message;
  }

  static Doubt certain(long line, String message) {
    return new Doubt(Proof.NONE, line, message);
  }

  static Optional<Doubt> certainIf(boolean sign, Supplier<String> message) {
    return sign ? Optional.of(certain(0, message.get())) : Optional.empty();
  }

  /** Stands if every row has the same source (end 0) or the same target (end 1). */
  static Doubt ifConstant(int end, String value, String message) {
    Doubt doubt = new Doubt(Proof.CONSTANT_END, 0, message);
    doubt.end = end;
    doubt.value = value;
    return doubt;
  }

  /** Stands if the sources rise from row to row, or start again at their first value. */
  static Doubt ifRising(String first, String message) {
    Doubt doubt = new Doubt(Proof.RISING_SOURCE, 0, message);
    doubt.value = first;
    return doubt;
  }

  /** Stands if the input has one of these numbers of rows. */
  static Doubt ifRows(long line, String message, long... counts) {
    Doubt doubt = new Doubt(Proof.ROW_COUNT, line, message);
    doubt.rowCounts = counts;
    return doubt;
  }

  Doubt refusingIf(boolean likely) {
    refuses = likely;
    return this;
  }

  boolean refuses() {
    return refuses;
  }

  /** Refuses now what no further row can change. */
  static void raiseCertain(List<Doubt> doubts) {
    for (Doubt doubt : doubts) {
      if (doubt.proof == Proof.NONE && doubt.refuses) {
        throw new Fault(doubt.line, doubt.message);
      }
    }
  }

  /** Refuses the input, or adds a notice, for each doubt that the scan did not lift. */
  static void settle(List<Doubt> doubts, String source, Account account, Ledger ledger) {
    for (Doubt doubt : doubts) {
      boolean stands =
          switch (doubt.proof) {
            case NONE -> true;
            case CONSTANT_END, RISING_SOURCE -> !ledger.has(Mark.PATTERN_BROKEN);
            case ROW_COUNT ->
                Arrays.stream(doubt.rowCounts).anyMatch(n -> n == ledger.count(Mark.ROW));
          };
      InvalidInputException refusal =
          stands ? new Fault(doubt.line, doubt.message).in(source) : null;
      if (refusal != null && doubt.refuses) {
        throw refusal;
      } else if (refusal != null) {
        account.notices.add(refusal.getMessage());
      }
    }
  }

  /** Follows one stretch of rows until one of them breaks the pattern that raised a doubt. */
  static final class Watch {
    private final Tally tally;
    private @Nullable Doubt doubt;
    private long previous = Long.MIN_VALUE;

    /** At most one of the doubts is about a pattern. */
    Watch(List<Doubt> doubts, Tally tally) {
      this.tally = tally;
      this.doubt =
          doubts.stream()
              .filter(d -> d.proof == Proof.CONSTANT_END || d.proof == Proof.RISING_SOURCE)
              .findFirst()
              .orElse(null);
    }

    /** The end whose id {@link #see} needs from the next row: 0, 1, or −1 for none. */
    int end() {
      return doubt == null ? -1 : doubt.end;
    }

    void see(String id) {
      Doubt watched = Objects.requireNonNull(doubt);
      boolean holds = id.equals(watched.value);
      if (watched.proof == Proof.RISING_SOURCE && Ids.key(id) instanceof Long number) {
        holds |= number > previous;
        previous = number;
      }
      if (!holds) {
        tally.note(Mark.PATTERN_BROKEN);
        doubt = null;
      }
    }
  }
}
