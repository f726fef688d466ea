package io.hitwalk.internal.shard;

import io.hitwalk.internal.arithmetic.WideSum;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** Combines values by key across blocks, however many keys there are, with none on the driver. */
public enum Totals {
  SUM(Double::sum),
  MINIMUM(Math::min),
  MAXIMUM(Math::max);

  private final DoubleBinaryOperator combine;

  Totals(DoubleBinaryOperator combine) {
    this.combine = combine;
  }

  /**
   * For each entry, the total over all entries with its key. A negative key belongs to no group,
   * and gets 0.
   *
   * @param entries keys and values, which are read more than once
   */
  public Shards<double[]> byKey(Shards<Pair<long[], double[]>> entries) {
    int blocks = entries.count();
    Shards<List<Pair<long[], double[]>>> answers =
        entries.shuffle(blocks, some -> scatter(some, blocks)).shuffle(blocks, this::answer);
    return entries.zip(answers, (some, totals) -> lookUp(merge(totals), some.first));
  }

  /**
   * Combines the values in order. A sum is compensated, so its error does not grow with their
   * number.
   */
  private Long2DoubleMap merge(List<Pair<long[], double[]>> groups) {
    Long2DoubleMap totals = new Long2DoubleOpenHashMap();
    Long2DoubleMap lost = new Long2DoubleOpenHashMap();
    for (Pair<long[], double[]> group : groups) {
      long[] keys = group.first;
      for (int from = 0, to = 0; from < keys.length; from = to) {
        while (to < keys.length && keys[to] == keys[from]) {
          to++;
        }
        if (keys[from] >= 0) {
          mergeRun(keys[from], group.second, from, to, totals, lost);
        }
      }
    }
    for (Long2DoubleMap.Entry rest : lost.long2DoubleEntrySet()) {
      totals.mergeDouble(rest.getLongKey(), rest.getDoubleValue(), Double::sum);
    }
    return totals;
  }

  private void mergeRun(
      long key, double[] values, int from, int to, Long2DoubleMap totals, Long2DoubleMap lost) {
    boolean known = totals.containsKey(key);
    double total = known ? totals.get(key) : values[from];
    double rest = 0;
    for (int at = known ? from : from + 1; at < to; at++) {
      double next = combine.applyAsDouble(total, values[at]);
      if (this == SUM) {
        rest += WideSum.lost(total, values[at], next);
      }
      total = next;
    }
    totals.put(key, total);
    if (rest != 0 && Double.isFinite(rest)) {
      lost.mergeDouble(key, rest, Double::sum);
    }
  }

  private List<Pair<long[], double[]>> scatter(Pair<long[], double[]> entries, int blocks) {
    List<Long2DoubleMap> shares = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      shares.add(new Long2DoubleLinkedOpenHashMap());
    }
    for (Long2DoubleMap.Entry total : merge(List.of(entries)).long2DoubleEntrySet()) {
      int home = Math.floorMod(HashCommon.murmurHash3(total.getLongKey()), blocks);
      shares.get(home).put(total.getLongKey(), total.getDoubleValue());
    }
    return shares.stream()
        .map(share -> new Pair<>(share.keySet().toLongArray(), share.values().toDoubleArray()))
        .toList();
  }

  private List<Pair<long[], double[]>> answer(List<Pair<long[], double[]>> questions) {
    Long2DoubleMap totals = merge(questions);
    return questions.stream()
        .map(asked -> new Pair<>(asked.first, lookUp(totals, asked.first)))
        .toList();
  }

  private static double[] lookUp(Long2DoubleMap totals, long[] keys) {
    double[] found = new double[keys.length];
    for (int at = 0; at < keys.length; at++) {
      found[at] = at > 0 && keys[at] == keys[at - 1] ? found[at - 1] : totals.get(keys[at]);
    }
    return found;
  }
}
