package io.hitwalk.internal.search;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.PrefixSums;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the closed classes of states, by three label propagations. Label each state with the least
 * state that it can reach. A state is the least of a closed class exactly if it keeps its own
 * number and every state that it can reach has that label too. The class is then all that it can
 * reach. A state at a sink takes no step, and is in no class.
 *
 * @param labels sealed; each state's class, as a number from 0 in order of the classes' least
 *     states, or infinity for none
 */
public record ClosedClasses(Shards<double[]> labels, long count) {
  private enum Vector implements VectorName {
    LABEL,
    /** Minus the greatest label that a state can reach. */
    GREATEST
  }

  public static ClosedClasses of(Shards<Transitions> rows) {
    Shards<long[]> firstStates = firstStates(rows.map(t -> t.block));
    try (Loop<Transitions> loop = new Loop<>(rows, 1)) {
      long count = find(loop, firstStates);
      return new ClosedClasses(loop.view((t, work) -> work.get(Vector.LABEL)).seal(), count);
    } finally {
      firstStates.free();
    }
  }

  /** For each node, how many states the nodes with smaller ids have. */
  private static Shards<long[]> firstStates(Shards<Block> blocks) {
    return PrefixSums.before(
        blocks.map(
            block ->
                new Pair<>(
                    block.numbers(),
                    IntStream.range(0, block.nodes()).mapToLong(block.in::degree).toArray())));
  }

  /**
   * The classes of a walk that takes every turn on an undirected graph. If that is connected and no
   * bare cycle, all states are one class, and there is no search.
   */
  public static ClosedClasses of(Shards<Transitions> rows, Shards<long[]> components) {
    long[] counts =
        rows.with(components).sum(both -> countApartAndTurns(both.first.block, both.second));
    return counts[0] == 0 && counts[1] > 0
        ? new ClosedClasses(rows.map(t -> new double[t.block.states()]).seal(), 1)
        : of(rows);
  }

  /** The nodes outside the first component, and those with arcs that are not links of a chain. */
  private static long[] countApartAndTurns(Block block, long[] components) {
    return new long[] {
      Arrays.stream(components).filter(component -> component != 0).count(),
      IntStream.range(0, block.nodes())
          .filter(node -> block.out.degree(node) > 0 && !block.isLink(node))
          .count()
    };
  }

  private static long find(Loop<Transitions> loop, Shards<long[]> firstStates) {
    loop.then(firstStates, (t, work, first) -> work.put(Vector.LABEL, numbers(t.block, first)));
    LabelPropagation.backward(loop, Vector.LABEL);
    // If every state reaches state 0, that is the greatest label too.
    if (loop.finish((t, work) -> negate(work)).count() > 0) {
      LabelPropagation.backward(loop, Vector.GREATEST);
    }
    loop.then(firstStates, (t, work, first) -> keepRoots(t.block, work, numbers(t.block, first)));
    long count = loop.finish().count();
    Shards<long[]> ranks =
        PrefixSums.ranks(
            loop.view(
                (t, work) ->
                    Arrays.stream(work.get(Vector.LABEL))
                        .filter(Double::isFinite)
                        .mapToLong(root -> (long) root)
                        .toArray()));
    try {
      loop.then(ranks, (t, work, own) -> rankRoots(work.edit(Vector.LABEL), own));
      LabelPropagation.forward(loop, Vector.LABEL);
    } finally {
      ranks.free();
    }
    return count;
  }

  /** Each state's number in the whole graph, in the order of ids. */
  private static double[] numbers(Block block, long[] firstStates) {
    double[] numbers = new double[block.states()];
    for (int node = 0; node < block.nodes(); node++) {
      for (int k = 0; k < block.in.degree(node); k++) {
        numbers[block.in.start[node] + k] = firstStates[node] + k;
      }
    }
    return numbers;
  }

  /** Starts the greatest labels, and counts those that are not 0. */
  private static void negate(Workspace work) {
    double[] labels = work.get(Vector.LABEL);
    double[] greatest = work.uninitialised(Vector.GREATEST);
    long others = 0;
    for (int state = 0; state < labels.length; state++) {
      greatest[state] = -labels[state];
      others += labels[state] == 0 ? 0 : 1;
    }
    work.reduction().addCount(others);
  }

  /** Takes the labels off all states but the least of each closed class, and counts those. */
  private static void keepRoots(Block block, Workspace work, double[] numbers) {
    double[] labels = work.edit(Vector.LABEL);
    double[] greatest = work.get(Vector.GREATEST);
    for (int node = 0; node < block.nodes(); node++) {
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        double own = numbers[state];
        boolean isRoot =
            labels[state] == own && greatest[state] == -own && block.out.degree(node) > 0;
        labels[state] = isRoot ? own : Double.POSITIVE_INFINITY;
        work.reduction().addCount(isRoot ? 1 : 0);
      }
    }
    work.clear(Vector.GREATEST);
  }

  private static void rankRoots(double[] labels, long[] ranks) {
    for (int state = 0, root = 0; root < ranks.length; state++) {
      if (Double.isFinite(labels[state])) {
        labels[state] = ranks[root++];
      }
    }
  }
}
