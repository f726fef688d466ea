package io.hitwalk.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The copy of a small graph that a run leaves beside its tables, so that it can be drawn. */
final class GraphDrawing {
  static final String FILE = "_sketch.json";

  private final JsonNode graph;
  private final List<String> nodes = new ArrayList<>();

  /** Takes the file's content, or a missing JSON node if the graph was too large to be saved. */
  GraphDrawing(JsonNode graph) {
    this.graph = graph;
    graph.path("nodes").forEach(id -> nodes.add(id.asText()));
  }

  boolean exists() {
    return !nodes.isEmpty();
  }

  /** The graph with no colours. */
  Card plain(String title) {
    return new Card("graph", title)
        .with("directed", graph.path("directed").asBoolean())
        .with("nodes", nodes.stream().map(TableCharts::shorten).toList())
        .with("edges", graph.path("edges"))
        .with("views", List.of());
  }

  /** The graph with a colouring for each view, from rows of (view, node, value). */
  Card coloured(String title, List<String> views, Dataset<Row> values) {
    Map<String, Integer> index = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      index.put(nodes.get(i), i);
    }
    Map<String, Object[]> colours = new LinkedHashMap<>();
    views.forEach(view -> colours.put(view, new Object[nodes.size()]));
    for (Row row : values.collectAsList()) {
      Object[] view = colours.get(IdColumns.text(row.get(0)));
      Integer node = index.get(IdColumns.text(row.get(1)));
      if (view != null && node != null) {
        view[node] = row.get(2);
      }
    }
    List<Map<String, Object>> coloured = new ArrayList<>();
    colours.forEach(
        (view, all) -> coloured.add(Map.of("name", TableCharts.shorten(view), "values", all)));
    return plain(title).with("views", coloured);
  }
}
