package io.hitwalk.internal.report;

import static io.hitwalk.internal.report.TableCharts.LIST_ROWS;
import static io.hitwalk.internal.report.TableCharts.finite;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.when;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;

/** Chooses the cards that the page shows for each table of the output. */
final class ReportCards {
  /** The most targets that get a colouring and lists of their own. */
  private static final int MAX_VIEWS = 40;

  /** The least relative error for ties, far below the digits shown. Uncertified values use it. */
  private static final double MIN_RELATIVE_ERROR = 1e-10;

  private final JsonNode options;
  private final JsonNode kemenyConstant;
  private final Map<String, TableCharts> tables;
  private final GraphDrawing drawing;
  private final List<Card> cards = new ArrayList<>();
  private final String time;
  private final long closedClasses;

  /** The relative error within which values tie. */
  private final double error;

  private boolean drawn;

  ReportCards(JsonNode summary, Map<String, TableCharts> tables, GraphDrawing drawing) {
    this.options = summary.path("options");
    this.kemenyConstant = summary.path("kemeny_constant");
    this.closedClasses = summary.at("/stationary/closed_classes").asLong();
    this.error =
        Math.max(
            MIN_RELATIVE_ERROR,
            Math.min(summary.path("error_bound").asDouble(), options.path("tolerance").asDouble()));
    this.tables = tables;
    this.drawing = drawing;
    this.time =
        isSet("horizon")
            ? "hitting time cut off at " + options.path("horizon").asText()
            : "hitting time";
  }

  List<Card> cards() {
    describe("hitting_times", times -> hittingTimes(times, ""));
    describe("hitting_times", this::arrivals);
    describe("estimates", this::estimates);
    describe("targets", this::targets);
    describe("sources", this::accessTimes);
    describe("nodes", this::stationaryNodes);
    describe("edges", this::stationaryEdges);
    describe("pairs", this::pairs);
    describe("ratios", this::ratios);
    describe("transitions", this::transitions);
    if (drawing.exists() && !drawn) {
      cards.add(0, drawing.plain("The graph"));
    }
    return cards;
  }

  private void describe(String name, Consumer<TableCharts> description) {
    TableCharts table = tables.get(name);
    if (table != null) {
      description.accept(table);
    }
  }

  /** Appends a card, and returns it so that the caller can add a caption. */
  private Card add(Card card) {
    cards.add(card);
    return card;
  }

  private boolean isSet(String option) {
    JsonNode value = options.path(option);
    return value.isContainerNode() ? !value.isEmpty() : options.hasNonNull(option);
  }

  private SortOrder ascending(String column) {
    return new SortOrder(column, false, error);
  }

  private SortOrder descending(String column) {
    return new SortOrder(column, true, error);
  }

  /** The {@code caveat} is a sentence for every card that shows the times. */
  private void hittingTimes(TableCharts times, String caveat) {
    Dataset<Row> distinct =
        tables.getOrDefault("targets", times).rows().select("target").distinct();
    Dataset<Row> first = distinct.orderBy(IdColumns.order(distinct, "target")).limit(MAX_VIEWS + 1);
    List<Object> targets = first.collectAsList().stream().map(row -> row.get(0)).toList();
    List<Object> offered = targets.subList(0, Math.min(MAX_VIEWS, targets.size()));
    List<String> views = offered.stream().map(IdColumns::text).toList();
    String choice =
        targets.size() <= MAX_VIEWS ? "" : "The first " + MAX_VIEWS + " targets are offered.";
    String kept =
        isSet("top") || isSet("sources") || isSet("sources-file")
            ? "Only the sources that the run asked for are shown. " + caveat
            : caveat;
    TableCharts chosen = times.where(col("target").isin(offered.toArray()));
    draw(
        "The graph, by " + time,
        views,
        chosen.rows().select("target", "source", "hitting_time"),
        graph -> graph.with("marksZero", true).note(choice).note(kept));
    add(times.histogram("Distribution of times", "hitting_time", time).note(kept));

    TableCharts others = chosen.where(finite("hitting_time").and(col("hitting_time").gt(0)));
    SortOrder byRank =
        times.has("rank") ? new SortOrder("rank", false, 0) : ascending("hitting_time");
    Function<String, Object> nearest = extremes(others, byRank);
    Function<String, Object> farthest = extremes(others, descending("hitting_time"));
    List<Map<String, Object>> lists = new ArrayList<>();
    for (String target : views) {
      String name = TableCharts.shorten(target);
      lists.add(
          Map.of(
              "name", name, "nearest", nearest.apply(target), "farthest", farthest.apply(target)));
    }
    Card card = add(new Card("extremes", "Nearest and farthest sources")).with("views", lists);
    card.note("Among sources outside the target with a finite time.").note(choice).note(kept);
  }

  /** For each target, its first few (source, time) in the given order. */
  private static Function<String, Object> extremes(TableCharts times, SortOrder order) {
    Column[] ids = IdColumns.order(times.rows(), "source");
    WindowSpec byValue =
        Window.partitionBy("target").orderBy(ArrayUtils.insert(0, ids, order.byValue()));
    TableCharts ranked = times.with("place", row_number().over(byValue));
    Dataset<Row> first = ranked.where(col("place").leq(SortOrder.CANDIDATES)).rows().orderBy(ids);
    Map<String, List<Row>> candidates =
        first.collectAsList().stream()
            .collect(Collectors.groupingBy(row -> IdColumns.text(row.getAs("target"))));
    return target ->
        candidates.containsKey(target)
            ? order.first(LIST_ROWS, candidates.get(target)).stream()
                .map(ReportCards::sourceAndTime)
                .toList()
            : List.of();
  }

  private static List<Object> sourceAndTime(Row row) {
    return List.of(
        TableCharts.shorten(IdColumns.text(row.getAs("source"))),
        row.<Double>getAs("hitting_time"));
  }

  /** Adds the hit probabilities and conditional times, if some walks may not arrive. */
  private void arrivals(TableCharts times) {
    if (!times.has("hit_probability")
        || times.where(col("hit_probability").lt(1)).rows().isEmpty()) {
      return;
    }
    TableCharts others = times.where(col("hitting_time").gt(0));
    String within =
        isSet("horizon") ? " within " + options.path("horizon").asText() + " steps" : "";
    add(others.histogram("Probability of arriving" + within, "hit_probability", "hit probability"));
    if (times.has("conditional_time")) {
      String title = "Times of the walks that arrive" + within;
      add(others.histogram(title, "conditional_time", "conditional time"));
    }
  }

  private void estimates(TableCharts estimates) {
    String[] columns = {
      "source", "target", "hitting_time", "standard_error", "walks", "unfinished"
    };
    TableCharts unfinished = estimates.where(col("unfinished").gt(0));
    long affected = unfinished.rows().count();
    if (affected > 0) {
      add(unfinished.list("Unfinished walks", new SortOrder("unfinished", true, 0), columns))
          .note("Pairs with walks that did not finish:  " + TableCharts.number(affected) + ".");
    }
    hittingTimes(
        estimates,
        affected > 0 ? "Unfinished walks are left out, so their pairs' times are too low." : "");
    String title = "Precision of the estimates";
    add(estimates.scatter(title, "hitting_time", "standard_error", "source", "target"));
  }

  private void accessTimes(TableCharts sources) {
    Card card =
        sources.with("place", lit(0.0)).scatter("Access times", "place", "access_time", "source");
    String note =
        "The mean %s from each node to a target drawn from the stationary distribution%s.";
    card.with("ordinal", true)
        .note(note.formatted(time, closedClasses > 1 ? " of its own closed class" : ""));
    if (kemenyConstant.isNumber()) {
      card.with("level", Map.of("name", "Kemeny constant", "value", kemenyConstant));
    }
    add(card);
  }

  private void targets(TableCharts targets) {
    if (!tables.containsKey("hitting_times")) {
      drawTargets("The graph, by mean " + time, targets, "mean_hitting_time");
      add(targets.histogram("Distribution of mean times", "mean_hitting_time", "mean " + time));
    }
    String[] columns = {"target", "mean_hitting_time", "return_time", "finite_sources"};
    long count = targets.rows().count();
    boolean many = count > LIST_ROWS;
    String heading = many ? "Easiest targets to reach" : "Targets";
    add(targets.list(heading, ascending("mean_hitting_time"), columns));
    if (many) {
      add(targets.list("Hardest targets to reach", descending("mean_hitting_time"), columns));
      String title = "Mean time against return time";
      add(targets.scatter(title, "return_time", "mean_hitting_time", "target"))
          .note(
              "Where the points form a line, a time says more about its target than about its source.");
      Card bounds = add(targets.scatter("Convergence", "sweeps", "error_bound", "target"));
      bounds.with("logY", true);
      if (isSet("tolerance")) {
        double tolerance = options.path("tolerance").asDouble();
        bounds.with("level", Map.of("name", "tolerance", "value", tolerance));
      }
      bounds.note("Each target's certified bound on the relative error.");
    }
    if (!many || !targets.where(col("converged").equalTo("false")).rows().isEmpty()) {
      String[] shown = {"target", "error_bound", "sweeps", "converged"};
      String title = many ? "Least converged targets" : "Convergence";
      add(targets.list(title, new SortOrder("error_bound", true, 0), shown))
          .note("The bound is on the relative error of every finite time to the target.");
    }
  }

  private void stationaryNodes(TableCharts nodes) {
    Dataset<Row> largest = nodes.rows().groupBy("node").agg(max("probability").as("probability"));
    String note = ofClasses("A node on several has the colour of its largest.");
    drawNodes("The graph, by stationary probability", largest, "node", "probability", note);
    add(nodes.histogram("Stationary probability of nodes", "probability", "probability"))
        .note(ofClasses("A node has a row for each class that it is on."));
    String[] columns = {"node", "class", "probability", "return_time"};
    add(nodes.list("Most visited nodes", descending("probability"), columns).note(ofClasses("")));
    add(nodes.list("Least visited nodes", ascending("probability"), columns).note(ofClasses("")));
  }

  private void stationaryEdges(TableCharts edges) {
    add(edges.histogram("Stationary probability of edge states", "probability", "probability"))
        .note(ofClasses(""));
    String[] columns = {"source", "target", "class", "probability", "pullback"};
    add(edges.list("Most used arcs", descending("probability"), columns).note(ofClasses("")));
  }

  /** The caption that a card of probabilities needs if there are several closed classes. */
  private String ofClasses(String more) {
    return closedClasses > 1
        ? "Probabilities add up to 1 in each of the %s closed classes. %s"
            .formatted(TableCharts.number(closedClasses), more)
        : "";
  }

  private void pairs(TableCharts pairs) {
    add(pairs.histogram("Distribution of commute times", "commute_time", "commute time"));
    add(pairs.scatter("There and back", "hitting_time", "reverse_time", "source", "target"))
        .with("diagonal", true);
    String[] columns = {"source", "target", "hitting_time", "reverse_time", "commute_time"};
    add(pairs.list("Nearest pairs", ascending("commute_time"), columns));
    add(pairs.list("Farthest pairs", descending("commute_time"), columns));
  }

  private void ratios(TableCharts ratios) {
    TableCharts defined = ratios.where(finite("ratio"));
    Dataset<Row> ranges =
        defined.rows().groupBy("alpha").agg(min("ratio"), avg("ratio"), max("ratio"));
    List<List<Object>> band = TableCharts.cells(ranges.orderBy("alpha").collectAsList());
    add(new Card("band", "Ratio to the simple walk"))
        .with("rows", band)
        .note("The least, mean and greatest of the targets' finite ratios of mean hitting times.")
        .note("α = 0 never turns back; α = 1 is the simple walk.");
    if (band.isEmpty()) {
      return;
    }
    Object alpha = band.get(0).get(0);
    TableCharts least = ratios.where(col("alpha").equalTo(alpha));
    Column simple = when(col("ratio").gt(0), col("mean_hitting_time").divide(col("ratio")));
    String title = "Mean hitting times, walk against walk";
    TableCharts both = least.with("simple_walk", simple);
    add(both.scatter(title, "simple_walk", "mean_hitting_time", "target"))
        .with("y", "α = " + alpha)
        .with("diagonal", true)
        .note("Below the diagonal, a target is reached sooner than by the simple walk.");
    String[] columns = {"target", "mean_hitting_time", "ratio"};
    String onlyFinite = "Among targets with a finite ratio.";
    TableCharts ranked = least.where(finite("ratio"));
    add(ranked.list("Lowest ratios at α = " + alpha, ascending("ratio"), columns).note(onlyFinite));
    add(ranked.list("Highest ratios at α = " + alpha, descending("ratio"), columns))
        .note(onlyFinite);
    drawTargets("The graph, by ratio at α = " + alpha, least, "ratio");
  }

  private void transitions(TableCharts transitions) {
    add(transitions.histogram("Transition probabilities", "probability", "probability"));
    String[] columns = {"previous", "current", "next", "probability"};
    add(transitions.list("Likeliest steps", descending("probability"), columns));
  }

  /** Colours the nodes that are targets. A set is no node, even if it has a node's name. */
  private void drawTargets(String title, TableCharts table, String value) {
    if (!isSet("target-set")) {
      drawNodes(title, table.rows(), "target", value, "");
    }
  }

  /** Colours the nodes by a table that has at most one row for each. */
  private void drawNodes(String title, Dataset<Row> rows, String node, String value, String note) {
    Dataset<Row> values = rows.select(lit(""), col(node), col(value));
    draw(
        title, List.of(""), values, card -> card.with("label", value.replace('_', ' ')).note(note));
  }

  private void draw(String title, List<String> views, Dataset<Row> values, Consumer<Card> finish) {
    if (drawing.exists() && !drawn) {
      Card card = drawing.coloured(title, views, values);
      finish.accept(card);
      cards.add(0, card);
      drawn = true;
    }
  }
}
