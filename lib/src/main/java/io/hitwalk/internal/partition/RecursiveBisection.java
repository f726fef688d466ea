package io.hitwalk.internal.partition;

import io.hitwalk.internal.shard.Hashes;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cuts a graph that one task holds into parts of about equal size. Each cut is a {@link Bisection}
 * of a far coarser graph, which is improved at every level on the way back (Karypis and Kumar,
 * 1998).
 */
final class RecursiveBisection {
  /** A part may be larger than the mean by about this share. */
  static final double IMBALANCE = 0.06;

  /** A cluster is at most this share of the graph that is being cut. */
  private static final double LARGEST_CLUSTER = 0.01;

  /** The coarsest graph is cut from this many seeds. */
  private static final int SEEDS = 12;

  private final double tolerance;

  private RecursiveBisection(int parts) {
    tolerance = IMBALANCE / (Integer.SIZE - Integer.numberOfLeadingZeros(parts));
  }

  /** Each node's part. */
  static int[] of(CoarseGraph graph, int parts) {
    return new RecursiveBisection(parts).split(graph, parts);
  }

  private int[] split(CoarseGraph graph, int parts) {
    int[] part = new int[graph.nodes()];
    if (parts == 1 || part.length < 2) {
      return part;
    }
    int[] counts = {parts / 2, parts - parts / 2};
    int[] side = bisect(graph, (double) counts[0] / parts, true);
    for (int half = 0; half < 2; half++) {
      int[] rank = new int[part.length];
      for (int node = 0, found = 0; node < part.length; node++) {
        rank[node] = side[node] == half ? found++ : -1;
      }
      int[] inner = split(new CoarseGraph(0, 1, graph.mapped(node -> rank[node])), counts[half]);
      for (int node = 0; node < part.length; node++) {
        part[node] += rank[node] < 0 ? 0 : half * counts[0] + inner[rank[node]];
      }
    }
    return part;
  }

  /**
   * @param share of the size that side 0 is to have
   * @param isFinest false if a finer level can still mend the balance
   */
  private int[] bisect(CoarseGraph graph, double share, boolean isFinest) {
    long total = graph.totalSize();
    long cap = (long) Math.ceil(LARGEST_CLUSTER * total);
    long slack = isFinest ? 0 : Math.min(cap, Arrays.stream(graph.size).max().orElse(0));
    long[] limit = {
      (long) Math.ceil((1 + tolerance) * share * total) + slack,
      (long) Math.ceil((1 + tolerance) * (1 - share) * total) + slack
    };
    Coarsening step = Coarsening.of(LocalShards.of(List.of(graph), Team.SOLO), cap);
    CoarseGraph coarse = step.coarse().only();
    if (!Coarsening.hasShrunk(graph.nodes(), coarse.nodes())) {
      return grow(graph, limit);
    }
    int[] side = bisect(coarse, share, false);
    return new Bisection(
            graph, step.project(LocalShards.of(List.of(side), Team.SOLO)).only(), limit)
        .side;
  }

  private static int[] grow(CoarseGraph graph, long[] limit) {
    return IntStream.range(0, SEEDS)
        .mapToObj(
            seed -> {
              int[] side = new int[graph.nodes()];
              Arrays.fill(side, 1);
              side[(int) (Hashes.uniform(seed, side.length) * side.length)] = 0;
              return new Bisection(graph, side, limit);
            })
        .reduce((best, next) -> next.isBetterThan(best) ? next : best)
        .orElseThrow()
        .side;
  }
}
