package io.hitwalk.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.IdOrder;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.testing.Arcs;
import io.hitwalk.testing.Case;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReductionsTest {
  private static boolean[][] closure(double[][] w, boolean bothWays) {
    int n = w.length;
    boolean[][] reach = new boolean[n][n];
    for (int i = 0; i < n * n; i++) {
      reach[i / n][i % n] =
          i / n == i % n || w[i / n][i % n] > 0 || (bothWays && w[i % n][i / n] > 0);
    }
    for (int via = 0; via < n; via++) {
      for (int i = 0; i < n * n; i++) {
        reach[i / n][i % n] |= reach[i / n][via] && reach[via][i % n];
      }
    }
    return reach;
  }

  private static long[] leastMutual(boolean[][] reach) {
    return IntStream.range(0, reach.length)
        .mapToLong(
            i ->
                IntStream.range(0, i + 1)
                    .filter(j -> reach[i][j] && reach[j][i])
                    .min()
                    .orElseThrow())
        .toArray();
  }

  private static long[] gathered(Shards<long[]> labels) {
    return labels.collect(some -> some).stream().flatMapToLong(Arrays::stream).toArray();
  }

  @Test
  void componentsMatchTheTransitiveClosure() {
    for (long seed = 0; seed < 300; seed++) {
      Case c = Case.random(seed);
      double[][] w = c.graph().matrix();
      Graph graph = c.blocks();
      assertThat(gathered(Components.of(graph.blocks())))
          .as("%s", c)
          .isEqualTo(leastMutual(closure(w, true)));
      assertThat(gathered(StrongComponents.of(graph)))
          .as("%s", c)
          .isEqualTo(leastMutual(closure(w, false)));
    }
  }

  @Test
  void theLargestComponentKeepsExactlyItsOwnArcs() {
    for (long seed = 0; seed < 300; seed++) {
      Case c = Case.random(seed);
      double[][] w = c.graph().matrix();
      long[] labels = leastMutual(closure(w, false));
      long largest =
          Arrays.stream(labels)
              .boxed()
              .min(
                  Comparator.<Long>comparingLong(
                          l -> -Arrays.stream(labels).filter(m -> m == l).count())
                      .thenComparing(l -> l))
              .orElseThrow();
      for (int i = 0; i < w.length * w.length; i++) {
        if (labels[i / w.length] != largest || labels[i % w.length] != largest) {
          w[i / w.length][i % w.length] = 0;
        }
      }
      Arcs.assertHolds(ComponentSizes.keepLargest(c.blocks(), IdOrder.Plain.KEYS), w, c);
    }
  }

  @Test
  void pruningMatchesRemovalOneAtATime() {
    for (long seed = 0; seed < 300; seed++) {
      Case c = Case.random(seed);
      double[][] w = c.graph().matrix();
      for (int pass = 0; pass < w.length * w.length; pass++) {
        for (int arc = 0; arc < w.length * w.length; arc++) {
          int i = arc / w.length;
          int j = arc % w.length;
          if (w[i][j] > 0 && IntStream.range(0, w.length).noneMatch(k -> k != i && w[j][k] > 0)) {
            w[i][j] = 0;
            w[j][i] = c.graph().directed ? w[j][i] : 0;
          }
        }
      }
      Arcs.assertHolds(Pruning.of(c.blocks()), w, c);
    }
  }
}
