package io.hitwalk.internal.shard;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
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

  private Long2DoubleMap merge(List<Pair<long[], double[]>> groups) {
    Long2DoubleMap totals = new Long2DoubleOpenHashMap();
    for (Pair<long[], double[]> group : groups) {
      for (int i = 0; i < group.first.length; i++) {
        if (group.first[i] >= 0) {
          totals.mergeDouble(group.first[i], group.second[i], combine);
        }
      }
    }
    return totals;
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
    return Arrays.stream(keys).mapToDouble(totals::get).toArray();
  }
}
