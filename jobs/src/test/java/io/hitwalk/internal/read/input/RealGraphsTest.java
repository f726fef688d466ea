package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Every real graph reads with the counts that are published beside it. */
class RealGraphsTest {
  @Test
  void everyFileHasItsCounts() throws IOException {
    List<String[]> table =
        Files.readAllLines(SharedData.path("data/README.md")).stream()
            .map(line -> line.split(" *\\| *", -1))
            .filter(cells -> cells.length > 8 && cells[5].matches("[\\d,]+"))
            .toList();
    assertThat(table).hasSizeGreaterThan(25);
    for (String[] cells : table) {
      String name = cells[1];
      String kind = cells[4];
      String flags =
          kind.equals("paths") ? "--paths" : kind.startsWith("directed") ? "--directed" : "";
      if (name.startsWith("openflights")) {
        flags += " --source-column=3 --target-column=5";
      } else if (name.startsWith("neo4j")) {
        flags += " --weight-column=cost";
      }
      Reading reading = Reading.of(SharedData.path("data/" + name), flags);
      assertThat(reading.nodes().size()).as(name).isEqualTo(number(cells[5]));
      assertThat(distinctEdges(reading)).as(name).isEqualTo(number(cells[6]));
      assertThat(reading.directed()).as(name).isEqualTo(!kind.startsWith("undirected"));
      assertThat(reading.weighted())
          .as(name)
          .isEqualTo(kind.matches(".*weighted|paths") && !name.startsWith("bitcoin"));
      if (reading.facts().containsKey("lines")) {
        assertThat(reading.linesAccountedFor()).as(name).isEqualTo(reading.count("lines"));
      }
      if (kind.equals("paths")) {
        assertThat(reading.count("rows")).isEqualTo(143_405);
        assertThat(new HashSet<>(reading.trigrams()).size()).isEqualTo(27_454);
      }
    }
  }

  private static int number(String text) {
    return Integer.parseInt(text.replace(",", ""));
  }

  private static int distinctEdges(Reading reading) {
    Set<String> edges = new HashSet<>();
    for (String edge : reading.edges()) {
      String from = edge.substring(0, edge.indexOf('>'));
      int end = reading.weighted() && edge.contains(":") ? edge.lastIndexOf(':') : edge.length();
      String to = edge.substring(from.length() + 1, end);
      if (!from.equals(to)) {
        edges.add(reading.directed() || from.compareTo(to) < 0 ? from + ">" + to : to + ">" + from);
      }
    }
    return edges.size();
  }

  @Test
  void signedRatingsAreNoWeights() {
    Path bitcoin = SharedData.path("data/bitcoin-alpha_signed.csv.gz");
    assertRefused(() -> Reading.of(bitcoin, "--weight-column=3"), ".gz, line ", "is negative");
  }
}
