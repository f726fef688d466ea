package io.hitwalk.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.build.ChunkBuilder;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.testing.Arcs;
import io.hitwalk.testing.Case;
import io.hitwalk.testing.TestGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GraphTest {
  private enum Vector implements VectorName {
    BY_STATE,
    BY_SLOT
  }

  @Test
  void blocksHoldEveryArcOnceWithRepeatsCollapsedOrAddedUp() {
    for (long seed = 0; seed < 200; seed++) {
      Case c = Case.random(seed);
      Graph graph = c.blocks();
      Arcs.assertHolds(graph, c.graph().matrix(), c);
      assertThat(graph.statistics().nodes()).isEqualTo(c.graph().n);
    }
  }

  @Test
  void idsAreExactlyAsTypedAndNumberedInOneOrder() {
    List<String> texts =
        List.of(
            "b",
            "007",
            "7",
            "-0",
            "0",
            "-3",
            "9223372036854775808",
            "9223372036854775807",
            "+7",
            "-",
            "٧",
            "10");
    ChunkBuilder builder = new ChunkBuilder();
    texts.forEach(builder::node);
    Ids ids = builder.build().ids;
    assertThat(IntStream.range(0, ids.size()).mapToObj(i -> ids.get(i).toString()))
        .containsExactly(
            "-3",
            "0",
            "7",
            "10",
            "9223372036854775807",
            "+7",
            "-",
            "-0",
            "007",
            "9223372036854775808",
            "b",
            "٧");
    assertThat(ids.indexOf(Ids.key("07"))).isEqualTo(-1);
  }

  @Test
  void everyValueReachesTheSlotOfItsOwnArcAndComesBack() {
    for (long seed = 0; seed < 100; seed++) {
      Graph graph = Case.random(seed).blocks();
      try (Loop<Routing> loop = new Loop<>(graph.blocks().map(Routing::new), 1)) {
        loop.then(
            (routing, work) -> {
              Block b = routing.block;
              Arrays.setAll(
                  work.uninitialised(Vector.BY_STATE),
                  s -> code(b.ids.get(b.in.other[s]), b.id(b.nodeOfState(s))));
            });
        Routing.toSlots(loop, Vector.BY_STATE);
        loop.finish(
            (routing, work) -> {
              Block b = routing.block;
              for (int arc = 0; arc < b.out.arcs(); arc++) {
                assertThat(work.inbox()[routing.slot[arc]])
                    .isEqualTo(
                        code(b.id(Block.rangeOf(b.out.start, arc)), b.ids.get(b.out.other[arc])));
              }
              work.put(Vector.BY_SLOT, work.inbox().clone());
            });
        Routing.toStates(loop, Vector.BY_SLOT);
        loop.finish(
            (routing, work) -> assertThat(work.inbox()).isEqualTo(work.get(Vector.BY_STATE)));
      }
    }
  }

  private static double code(Object from, Object to) {
    return 100 * (Long) from + (Long) to;
  }

  @Test
  void blocksAreBalancedByArcsThoughHubsCrowdTheFirstIds() {
    Random random = new Random(1);
    TestGraph graph = TestGraph.of(20_000);
    for (int edge = 0; edge < 100_000; edge++) {
      graph.add((int) (20_000 * Math.pow(random.nextDouble(), 3)), random.nextInt(20_000));
    }
    GraphStatistics statistics = graph.graph(16).statistics();
    assertThat(statistics.maxBlockStates() * 16.0 / statistics.states()).isLessThan(1.1);
  }
}
