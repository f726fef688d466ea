package io.hitwalk.internal.shard;

import java.util.Arrays;
import java.util.Collections;

/** Running totals in the order of keys, wherever those lie, with none of them on the driver. */
public final class PrefixSums {
  private PrefixSums() {}

  /**
   * For each entry, the total amount of all entries with smaller keys. The result is sealed.
   *
   * @param entries keys and amounts, which are read more than once. Keys are distinct numbers from
   *     0, and each block must have room for its share of their range.
   */
  public static Shards<long[]> before(Shards<Pair<long[], long[]>> entries) {
    int blocks = entries.count();
    long greatest =
        Collections.max(entries.collect(some -> Arrays.stream(some.first).max().orElse(0)));
    int span = Math.toIntExact(greatest / blocks + 1);
    Shards<long[]> letters = entries.map(some -> letters(some.first, some.second, span));
    long[] earlier = letters.sum(some -> byNextHome(some, blocks));
    Arrays.parallelPrefix(earlier, Long::sum);
    return Letters.ask(letters, 2, entries, (unused, mail) -> answer(mail, span, earlier)).seal();
  }

  private static long[] letters(long[] keys, long[] amounts, int span) {
    long[] letters = new long[2 * keys.length];
    for (int i = 0; i < keys.length; i++) {
      letters[2 * i] = Places.of((int) (keys[i] / span), (int) (keys[i] % span));
      letters[2 * i + 1] = amounts[i];
    }
    return letters;
  }

  private static long[] byNextHome(long[] letters, int blocks) {
    long[] totals = new long[blocks + 1];
    for (int at = 0; at < letters.length; at += 2) {
      totals[Places.block(letters[at]) + 1] += letters[at + 1];
    }
    return totals;
  }

  private static long[] answer(long[] mail, int span, long[] earlier) {
    long[] before = new long[span + 1];
    for (int at = 0; at < mail.length; at += 2) {
      before[Places.row(mail[at]) + 1] = mail[at + 1];
    }
    Arrays.parallelPrefix(before, Long::sum);
    long[] answers = new long[mail.length / 2];
    Arrays.setAll(
        answers, i -> earlier[Places.block(mail[2 * i])] + before[Places.row(mail[2 * i])]);
    return answers;
  }

  /** For each key, how many are smaller. The result is sealed. */
  public static Shards<long[]> ranks(Shards<long[]> keys) {
    return before(keys.map(some -> new Pair<>(some, Arrays.stream(some).map(key -> 1).toArray())));
  }
}
