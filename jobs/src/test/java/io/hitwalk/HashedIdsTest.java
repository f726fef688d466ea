package io.hitwalk;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hitwalk.internal.shard.Hashes;
import io.hitwalk.testing.Cli;
import io.hitwalk.testing.Frames;
import io.hitwalk.testing.TestGraph;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Once the nodes have moved to blocks that follow the graph, every table is what one block gives.
 */
class HashedIdsTest {
  private static final int SIDE = 14;

  @TempDir Path folder;

  static String id(int node) {
    return Long.toHexString(Hashes.combine(0, node));
  }

  /** A mesh with weights and some diagonals, a tail, and a triangle apart from it. */
  Path edges() throws IOException {
    TestGraph graph = TestGraph.of(SIDE * SIDE + 5);
    int last = SIDE * SIDE - 1;
    for (int node = 0; node < last; node++) {
      graph.add(node, node % SIDE == SIDE - 1 ? node + SIDE : node + 1);
      if (node + SIDE < last) {
        graph.add(node + SIDE + (node % 7 == 0 ? 1 : 0), node);
      }
    }
    graph.add(last, last + 1).add(last + 1, last + 2);
    graph.add(last + 3, last + 4).add(last + 4, last + 5).add(last + 5, last + 3);
    return Files.write(
        folder.resolve("edges.txt"),
        graph.edges.stream()
            .map(e -> id(e.source()) + " " + id(e.target()) + " " + (1 + e.source() % 3))
            .toList());
  }

  /** Runs a command in both layouts, compares all tables, and returns the partitioned summary. */
  JsonNode assertSameInBothLayouts(String command) throws IOException {
    Path whole = folder.resolve("whole");
    Path parts = folder.resolve("parts");
    Cli.run(command + " --layout replicated --output", whole).succeeded();
    Cli.run(command + " --layout partitioned --partitions 3 --output", parts).succeeded();
    JsonNode summary = Frames.json(Files.readString(parts.resolve("summary.json")));
    assertThat(summary.get("cut_arcs").asLong())
        .isBetween(1L, summary.at("/graph/states").asLong() / 6);
    for (JsonNode table : summary.get("tables")) {
      List<Row> expected = rows(whole.resolve(table.asText()));
      List<Row> actual = rows(parts.resolve(table.asText()));
      assertThat(actual).hasSameSizeAs(expected);
      for (int row = 0; row < expected.size(); row++) {
        assertSame(expected.get(row), actual.get(row));
      }
    }
    return summary;
  }

  private static List<Row> rows(Path table) {
    Dataset<Row> rows =
        TestSpark.session().read().parquet(table.toString()).drop("sweeps", "error_bound");
    return rows.collectAsList().stream().sorted(Comparator.comparing(HashedIdsTest::key)).toList();
  }

  private static String key(Row row) {
    return IntStream.range(0, row.size())
        .mapToObj(row::get)
        .filter(String.class::isInstance)
        .toList()
        .toString();
  }

  private static void assertSame(Row expected, Row actual) {
    for (int column = 0; column < expected.size(); column++) {
      if (expected.get(column) instanceof Double value) {
        assertClose(value, actual.getDouble(column), 4e-6, 0, expected);
      } else {
        assertThat(actual.get(column)).as("%s", expected).isEqualTo(expected.get(column));
      }
    }
  }

  @Test
  void seededTargetsAndTheirNearestSourcesStayAndTakeFewRounds() throws IOException {
    JsonNode summary =
        assertSameInBothLayouts(
            "hit --unweighted --random-targets 5 --seed 3 --top 9 --edges " + edges());
    assertThat(summary.get("rounds").asLong()).isBetween(summary.get("sweeps").asLong(), 25L);
    assertThat(summary.get("preconditioner").asText()).endsWith("on their interface");
  }
}
