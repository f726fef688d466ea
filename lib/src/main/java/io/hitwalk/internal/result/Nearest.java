package io.hitwalk.internal.result;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.IdOrder;
import io.hitwalk.internal.graph.Ids;
import it.unimi.dsi.fastutil.doubles.DoubleComparators;
import it.unimi.dsi.fastutil.doubles.DoubleHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds a target's K nearest sources by the rule of {@link Ranking}, from a few candidates of each
 * block. A block leaves out a source that K others are sure to precede: one that is provably
 * farther than its K nearest, or that has K sources with earlier ids and no longer times. Such a
 * source has no part in the first K ranks, so the result does not depend on the blocks.
 */
final class Nearest {
  /** A source that may be among the nearest. */
  static final class Candidate implements Serializable {

    private final long number;
    private final Object sortKey;
    private final double low;
    private final double high;

    private Candidate(long number, Object sortKey, double low, double high) {
      this.number = number;
      this.sortKey = sortKey;
      this.low = low;
      this.high = high;
    }
  }

  private final Block block;
  private final int count;
  private final IdOrder order;

  /** Sort keys take parsing, so the targets of a batch share them. Empty if none are needed. */
  private final Object[] sortKeys;

  Nearest(Block block, int count, IdOrder order) {
    this.block = block;
    this.count = count;
    this.order = order;
    sortKeys = new Object[order instanceof IdOrder.Plain ? 0 : block.nodes()];
  }

  /** The block's candidates for one target, among some ascending nodes. */
  Candidate[] candidates(
      Supplier<IntStream> sources, IntToDoubleFunction time, Uncertainty uncertainty) {
    DoubleHeapPriorityQueue least =
        new DoubleHeapPriorityQueue(DoubleComparators.OPPOSITE_COMPARATOR);
    sources.get().forEach(node -> offer(least, time.applyAsDouble(node)));
    if (least.isEmpty()) {
      return new Candidate[0];
    }
    double reach = uncertainty.high(least.firstDouble());
    int[] near =
        sources.get().filter(node -> uncertainty.low(time.applyAsDouble(node)) <= reach).toArray();
    if (sortKeys.length > 0) {
      IntArrays.mergeSort(near, (a, b) -> Ids.ORDER.compare(sortKey(a), sortKey(b)));
    }
    least.clear();
    IntArrayList kept = new IntArrayList();
    for (int node : near) {
      if (offer(least, time.applyAsDouble(node))) {
        kept.add(node);
      }
    }
    return kept.intStream()
        .mapToObj(node -> candidate(node, time.applyAsDouble(node), uncertainty))
        .toArray(Candidate[]::new);
  }

  /** Keeps the K least times so far, and says whether a new time is one of them. */
  private boolean offer(DoubleHeapPriorityQueue least, double time) {
    if (least.size() == count) {
      if (time >= least.firstDouble()) {
        return false;
      }
      least.dequeueDouble();
    }
    least.enqueue(time);
    return true;
  }

  private Candidate candidate(int node, double time, Uncertainty uncertainty) {
    return new Candidate(
        block.number(node), sortKey(node), uncertainty.low(time), uncertainty.high(time));
  }

  private Object sortKey(int node) {
    if (sortKeys.length == 0) {
      return block.id(node);
    }
    if (sortKeys[node] == null) {
      sortKeys[node] = order.sortKey(block.id(node));
    }
    return sortKeys[node];
  }

  /** The numbers of the nearest sources, by rank, given every block's candidates. */
  static long[] rank(List<Candidate[]> ofBlocks, int count) {
    List<Candidate> byId =
        ofBlocks.stream()
            .flatMap(Arrays::stream)
            .sorted(Comparator.comparing(candidate -> candidate.sortKey, Ids.ORDER))
            .toList();
    double[] low = byId.stream().mapToDouble(candidate -> candidate.low).toArray();
    double[] high = byId.stream().mapToDouble(candidate -> candidate.high).toArray();
    return Arrays.stream(Ranking.least(low, high, count))
        .mapToLong(position -> byId.get(position).number)
        .toArray();
  }
}
