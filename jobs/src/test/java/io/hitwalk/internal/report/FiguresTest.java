package io.hitwalk.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hitwalk.testing.Cli;
import io.hitwalk.testing.Frames;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the page says, against what the tables hold. */
class FiguresTest {
  @TempDir Path dir;

  private JsonNode report() throws IOException {
    String page =
        Files.readString(Path.of(Report.write(TestSpark.session(), dir.resolve("out").toString())));
    return Frames.json(StringUtils.substringBetween(page, "application/json\">", "</script>"));
  }

  private JsonNode report(Map<String, Object> facts, String table, String query)
      throws IOException {
    Outputs.write(dir.resolve("out"), false, facts, Map.of(table, TestSpark.session().sql(query)));
    return report();
  }

  private static JsonNode card(JsonNode report, String title) {
    return report.get("cards").findParents("title").stream()
        .filter(card -> card.get("title").asText().startsWith(title))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> column(JsonNode rows, int index) {
    List<String> cells = new ArrayList<>();
    rows.forEach(row -> cells.add(row.get(index).asText()));
    return cells;
  }

  @Tag("slow")
  @Test
  void aNodeOnTwoClassesIsDrawnWithItsProbabilityInOne() throws IOException {
    Path edges = Files.writeString(dir.resolve("triangle.txt"), "1 2\n2 3\n3 1\n");
    Cli.run("stationary --edges", edges, "--output", dir.resolve("out")).succeeded();
    JsonNode graph = card(report(), "The graph");
    assertThat(graph.at("/views/0/values"))
        .hasSize(3)
        .allSatisfy(value -> assertThat(value.asDouble()).isCloseTo(1.0 / 3, within(1e-12)));
    assertThat(graph.get("note").asText()).contains("each of the 2 closed classes");
  }

  @Test
  void valuesWithinTheBoundGoByTheValueOfTheirIds() throws IOException {
    JsonNode report =
        report(
            Map.of(
                "error_bound", 1e-7, "options", Map.of("tolerance", 1e-6, "seed", Long.MAX_VALUE)),
            "hitting_times",
            "select * from values (10.5d, 0d, 4.0000000d), (2.5d, 0d, 4.0000001d), (-1d, 0d, 4.00001d),"
                + " (3d, 0d, 4.0000002d) as t(source, target, hitting_time)");
    JsonNode lists = card(report, "Nearest and farthest").at("/views/0");
    assertThat(column(lists.get("nearest"), 0)).containsExactly("2.5", "3.0", "10.5", "-1.0");
    assertThat(column(lists.get("farthest"), 0)).containsExactly("-1.0", "2.5", "3.0", "10.5");
    assertThat(report.at("/summary/options/seed").textValue()).isEqualTo("9223372036854775807");
  }

  @Test
  void aSetDoesNotColourItsNamesakeAndEveryRatioLeftOutIsCounted() throws IOException {
    JsonNode report =
        report(
            Map.of("options", Map.of("target-set", Map.of("007", List.of("a")))),
            "ratios",
            "select * from values (0d, '007', 2d, 0.5d), (0d, 'b', 3d, 0d) as t(alpha, target, mean_hitting_time, ratio)");
    assertThat(card(report, "The graph").get("views")).isEmpty();
    assertThat(card(report, "Mean hitting times").get("note").asText()).contains("1 of 2");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "cast(# + 0.5 as decimal(9, 2)) | csv",
        "timestamp_seconds(#) | parquet",
        "unhex(hex(# + 158)) | csv"
      })
  void idsOfAnyTypeFindTheirNodes(String id, String format) throws IOException {
    Dataset<Row> path =
        TestSpark.session()
            .range(2)
            .selectExpr(id.replace("#", "id") + " src", id.replace("#", "(id + 1)") + " dst");
    path.write().parquet(dir.resolve("edges").toString());
    Cli.run(
            "hit --targets all --walk simple --output-format " + format + " --edges",
            dir.resolve("edges"),
            "--output",
            dir.resolve("out"))
        .succeeded();
    JsonNode views = card(report(), "The graph").get("views");
    List<Long> times = new ArrayList<>();
    views.forEach(
        view -> view.get("values").forEach(time -> times.add(Math.round(time.asDouble(-1)))));
    assertThat(times).containsExactly(0L, 3L, 4L, 1L, 0L, 1L, 4L, 3L, 0L);
  }
}
