package io.hitwalk.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hitwalk.errors.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableSizesTest {
  @TempDir Path root;

  /** The real command, with a change to the rows of its first table. */
  private static Command tampered(UnaryOperator<JavaRDD<Row>> change) {
    Command real = new HitCommand();
    return Jobs.inPlaceOf(
        real,
        run -> {
          ResultTable t = real.run(run).get(0);
          return List.of(
              new ResultTable(t.spark(), t.name(), t.schema(), t.size(), change.apply(t.rows())));
        });
  }

  @Test
  void aTableWithRowsLostOrRepeatedLeavesTheEarlierResult() throws IOException {
    Path out = root.resolve("out");
    QuerySpec query = new QuerySpec();
    query.targets = List.of("1", "34");
    query.output = out.toString();
    query.overwrite = true;
    try (Pipeline pipeline = Jobs.pipeline(new GraphSpec(GraphSpec.Kind.EXAMPLE, "karate"))) {
      pipeline.run(new HitCommand(), query).close();
      String[] entries = out.toFile().list();
      String summary = Files.readString(out.resolve("summary.json"));
      Command losing = tampered(rows -> rows.filter(row -> !row.get(0).equals("7")));
      assertThatThrownBy(() -> pipeline.run(losing, query))
          .isInstanceOf(StorageException.class)
          .hasMessageContaining("hitting_times has 66 rows where it must have 68");
      query.outputFormat = "csv";
      assertThatThrownBy(() -> pipeline.run(tampered(rows -> rows.union(rows)), query))
          .hasMessageContaining("has 136 rows");
      assertThat(out.toFile().list()).contains("_SUCCESS").containsExactlyInAnyOrder(entries);
      assertThat(out.resolve("summary.json")).hasContent(summary);
    }
  }

  /** The sizes of a command's tables, each of which is checked against its rows. */
  private static long[] sizes(Pipeline pipeline, Command real, Consumer<QuerySpec> options) {
    QuerySpec query = new QuerySpec();
    query.horizon = 2L;
    options.accept(query);
    long[][] sizes = new long[1][];
    Command counting =
        Jobs.inPlaceOf(
            real,
            run -> {
              List<ResultTable> tables = real.run(run);
              tables.forEach(t -> assertThat(t.rows().count()).as(t.name()).isEqualTo(t.size()));
              sizes[0] = tables.stream().mapToLong(ResultTable::size).toArray();
              return tables;
            });
    pipeline.run(counting, query).close();
    return sizes[0];
  }

  /** A triangle, which is a closed class each way round, and an edge. */
  @ParameterizedTest
  @ValueSource(strings = {"replicated", "partitioned"})
  void sizesFollowFromTheQuestion(String layout) throws IOException {
    Path edges = Files.writeString(root.resolve("edges.txt"), "1 2\n2 3\n3 1\n4 5\n");
    GraphSpec graph = new GraphSpec(GraphSpec.Kind.EDGES, edges.toString());
    graph.layout = layout;
    graph.partitions = 2;
    Consumer<QuerySpec> all = query -> query.allTargets = true;
    Consumer<QuerySpec> sets =
        query -> {
          query.targetSets.add(Map.entry("few", List.of("1")));
          query.targetSets.add(Map.entry("many", List.of("1", "2", "3", "5")));
          query.top = 2;
          query.stateTimes = true;
        };
    Consumer<QuerySpec> sources = query -> query.sources = List.of("4", "1");
    try (Pipeline pipeline = Jobs.pipeline(graph)) {
      Command hit = new HitCommand();
      assertThat(sizes(pipeline, hit, all.andThen(sources))).containsExactly(10, 5, 5);
      assertThat(sizes(pipeline, hit, sets)).containsExactly(2 + 1, 2, 2 * 8);
      assertThat(sizes(pipeline, hit, sets.andThen(sources))).containsExactly(1 + 1, 2, 2 * 3);
      assertThat(sizes(pipeline, new StationaryCommand(), query -> {})).containsExactly(6 + 2, 8);
      assertThat(sizes(pipeline, new LineGraphCommand(), query -> {})).containsExactly(8);
    }
  }

  /** The check must pass every right table, also with sinks, loops, ties and unfinished solves. */
  @Tag("slow")
  @ParameterizedTest
  @MethodSource("seeds")
  void randomQuestionsHaveTheirSizes(int seed) throws IOException {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<Object> nodes = new ArrayList<>(List.of("a", "b", "c", "d", "e", "f", "g"));
    StringBuilder lines = new StringBuilder();
    for (Object node : nodes) {
      Object other = nodes.get(random.nextInt(nodes.size()));
      lines.append(random.nextBoolean() ? node + " " + other : other + " " + node).append('\n');
    }
    boolean observed = seed % 4 == 0;
    Path file = root.resolve("input.txt");
    Files.writeString(file, observed ? lines + "a b c a b d\n" : "source target\n" + lines);
    GraphSpec graph =
        new GraphSpec(observed ? GraphSpec.Kind.PATHS : GraphSpec.Kind.EDGES, file.toString());
    if (!observed) {
      graph.read.directed = random.nextBoolean();
      graph.walk =
          random.nextBoolean() ? null : new GraphSpec.WalkSpec("node2vec", 0, 2, 0.5, null);
    }
    if (seed % 5 == 0) {
      graph.layout = "partitioned";
      graph.partitions = 3;
    }
    Collections.shuffle(nodes, random);
    Consumer<QuerySpec> question =
        query -> {
          query.allTargets = random.nextBoolean();
          if (!query.allTargets) {
            query.targetSets.add(
                Map.entry("set", List.copyOf(nodes.subList(0, 1 + random.nextInt(7)))));
          }
          query.sources = random.nextBoolean() ? null : nodes.subList(random.nextInt(7), 7);
          query.top = random.nextBoolean() ? null : 1 + random.nextInt(8);
          query.horizon = random.nextBoolean() ? null : 1L + random.nextInt(4);
          query.maxSweeps = random.nextBoolean() ? null : 1L + random.nextInt(4);
          query.allowUnconverged = true;
          query.moments = random.nextBoolean();
          query.stateTimes = true;
        };
    try (Pipeline pipeline = Jobs.pipeline(graph)) {
      sizes(pipeline, new HitCommand(), question);
      sizes(pipeline, new HitCommand(), question);
      sizes(pipeline, new StationaryCommand(), query -> {});
      sizes(pipeline, new LineGraphCommand(), query -> {});
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }
}
