package io.hitwalk.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.testing.TestGraph;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DigestTest {
  @Test
  void itIsSha256() {
    assertThat(new Digest().finish())
        .isEqualTo("e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  }

  @Test
  void sequencesThatLookAlikeDiffer() {
    long[] large = new long[5000];
    long[] changed = large.clone();
    changed[1023] = 1;
    assertThat(
            Stream.of(
                    new Digest().add("ab").add("c"),
                    new Digest().add("a").add("bc"),
                    new Digest().add("Aa"),
                    new Digest().add("BB"),
                    new Digest().add(String.valueOf((char) 0xD800)),
                    new Digest().add("?"),
                    new Digest().add(0),
                    new Digest().add(0.0),
                    new Digest().add(false),
                    new Digest().addKey("0"),
                    new Digest().add((long[][]) null),
                    new Digest().add(new long[0][]),
                    new Digest().add(new long[][] {{}}),
                    new Digest().add(new long[][] {{1}, {2}}),
                    new Digest().add(new long[][] {{1, 2}, {}}),
                    new Digest().add(large),
                    new Digest().add(changed))
                .map(Digest::finish))
        .doesNotHaveDuplicates();
  }

  @Test
  void blocksDifferByArcsWeightsDirectionAndCuts() {
    assertThat(
            Stream.of(
                    TestGraph.path(3).graph(1),
                    TestGraph.path(3).graph(2),
                    TestGraph.of(3, 0, 2, 2, 1).graph(1),
                    TestGraph.of(4, 0, 1, 1, 2).graph(1),
                    new TestGraph(3, true, false).add(0, 1).add(1, 2).graph(1),
                    new TestGraph(3, false, true).add(0, 1, 2).add(1, 2).graph(1),
                    new TestGraph(3, false, true).add(0, 1).add(1, 2, 2).graph(1))
                .flatMap(graph -> graph.blocks().collect(Block::digest).stream()))
        .doesNotHaveDuplicates();
    assertThat(TestGraph.of(3, 2, 1, 1, 0).block().digest())
        .isEqualTo(TestGraph.path(3).block().digest());
  }
}
