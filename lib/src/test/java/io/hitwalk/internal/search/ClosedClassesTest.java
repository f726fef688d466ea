package io.hitwalk.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Transitions;
import io.hitwalk.testing.TestGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ClosedClassesTest {
  private static double[] labels(ClosedClasses classes) {
    return classes.labels().collect(block -> block).stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @Test
  void componentsGiveTheClassesThatASearchFinds() {
    Random random = new Random(1);
    List<TestGraph> graphs =
        new ArrayList<>(
            List.of(
                TestGraph.cycle(5),
                TestGraph.cycle(4).add(0, 0),
                TestGraph.path(2),
                TestGraph.of(1, 0, 0),
                TestGraph.of(2, 0, 0, 0, 1, 1, 1)));
    for (int i = 0; i < 200; i++) {
      graphs.add(TestGraph.random(random, false, i % 2 == 0));
    }
    int single = 0;
    for (TestGraph some : graphs) {
      Graph graph = some.graph(1 + random.nextInt(3));
      Shards<Transitions> rows = Downweighted.NON_BACKTRACKING.transitions(graph).seal();
      ClosedClasses searched = ClosedClasses.of(rows);
      ClosedClasses told = ClosedClasses.of(rows, Components.of(graph.blocks()));
      assertThat(told.count()).as("%s", some).isEqualTo(searched.count());
      assertThat(labels(told)).as("%s", some).isEqualTo(labels(searched));
      single += searched.count() == 1 ? 1 : 0;
    }
    assertThat(single).isBetween(20, graphs.size() - 5);
  }
}
