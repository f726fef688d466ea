package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.example.Example;
import io.hitwalk.testing.TestSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExamplesTest {
  private static Reading read(String name) {
    return Reading.of(Inputs.example(TestSpark.session(), name, new ReadOptions()));
  }

  private static Map<String, Set<String>> neighbours(Reading reading) {
    Map<String, Set<String>> neighbours = new HashMap<>();
    for (String edge : reading.edges()) {
      String[] ends = edge.split(">", -1);
      neighbours.computeIfAbsent(ends[0], node -> new HashSet<>()).add(ends[1]);
      neighbours.computeIfAbsent(ends[1], node -> new HashSet<>()).add(ends[0]);
    }
    return neighbours;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "karate | 34 | 78",
        "grid:3,4 | 12 | 17",
        "grid:2,1 | 2 | 1",
        "star:5 | 6 | 5",
        "cycle:3 | 3 | 3",
        "complete:6 | 6 | 15",
        "powerlaw:2,1 | 2 | 1",
        "powerlaw:500,499 | 500 | 499",
        "powerlaw:500,1777,3 | 500 | 1777",
        "powerlaw:30,434 | 30 | 434",
        "powerlaw:30,435 | 30 | 435"
      })
  void isSimpleConnectedAndOfTheStatedSize(String name, int nodes, int edges) {
    Reading reading = read(name);
    Map<String, Set<String>> neighbours = neighbours(reading);
    assertThat(reading.nodes()).hasSize(nodes);
    assertThat(reading.edges()).hasSize(edges);
    assertThat(neighbours.values().stream().mapToInt(Set::size).sum()).isEqualTo(2 * edges);
    List<String> reached = new ArrayList<>(List.of("1"));
    for (int i = 0; i < reached.size(); i++) {
      neighbours.get(reached.get(i)).stream()
          .filter(n -> !reached.contains(n))
          .forEach(reached::add);
    }
    assertThat(reached).hasSize(nodes);
    assertThat(reading.directed() || reading.weighted()).isFalse();
  }

  @Test
  void karateHasItsKnownDegreesAndTriangles() {
    Map<String, Set<String>> friends = neighbours(read("karate"));
    int[] degrees = new int[34];
    Arrays.setAll(degrees, i -> friends.get(String.valueOf(i + 1)).size());
    assertThat(degrees)
        .containsExactly(
            16, 9, 10, 6, 3, 4, 4, 4, 5, 2, 3, 1, 2, 5, 2, 2, 2, 2, 2, 3, 2, 2, 2, 5, 3, 3, 2, 4, 3,
            4, 4, 6, 12, 17);
    long corners = 0;
    for (Set<String> own : friends.values()) {
      for (String friend : own) {
        corners += friends.get(friend).stream().filter(own::contains).count();
      }
    }
    assertThat(corners).isEqualTo(6 * 45);
  }

  @Test
  void theSeedAloneDecidesAPowerLaw() {
    assertThat(read("powerlaw:99,300,5").edges())
        .isEqualTo(read("powerlaw:99,300,5").edges())
        .isNotEqualTo(read("powerlaw:99,300,6").edges());
  }

  @Test
  @Tag("slow")
  void aMillionNodesHaveAboutNineBillionLineGraphArcs() {
    Example example = Example.named("powerlaw:1000000,10000000");
    long[] degrees = new long[1_000_000];
    for (int i = 0; i < degrees.length; i++) {
      int node = i;
      example
          .rule()
          .earlierNeighbours(
              node,
              other -> {
                degrees[node]++;
                degrees[(int) other]++;
              });
    }
    assertThat(Arrays.stream(degrees).sum()).isEqualTo(20_000_000);
    assertThat(Arrays.stream(degrees).map(d -> d * (d - 1)).sum())
        .isBetween(8_700_000_000L, 9_300_000_000L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "karat",
        "karate:3",
        "grid",
        "grid:1,1",
        "grid:3,x",
        "grid:9999999999,9999999999",
        "star:0",
        "cycle:2",
        "complete:2000000000",
        "powerlaw:10,8",
        "powerlaw:10,46"
      })
  void refusesWhatItCannotMake(String name) {
    assertRefused(() -> Inputs.checkExample(name), "--example '" + name + "'");
  }
}
