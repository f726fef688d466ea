package io.hitwalk.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that can differ in their result never share a folder of checkpoints. */
class JobDigestTest {
  /** A square with a chord, a loop, a leaf and a second component. */
  private static final String EDGES =
      "source target weight\n1 2 1\n2 3 1\n3 1 2\n3 4 1\n4 1 1\n2 2 1\n4 5 1\n6 7 1\n";

  private static final String GML =
      """
      graph [
        node [ id 1 label "2" ] node [ id 2 label "1" ] node [ id 30 label "c" ]
        edge [ source 1 target 2 ] edge [ source 2 target 30 ]
      ]
      """;

  private static final String COLUMNS =
      "source,target,other,weight,cost\n1,2,5,1,3\n2,3,1,2,1\n3,1,2,1,1\n";
  private static final String QUOTED = "1\t2\n2\t\"x\"\n";
  private static final String ACCENTED = "1 2\n2 \u00e9\n";
  private static final String LISTS = "1 2 8\n2 9 8\n";
  private static final String JOURNEYS = "1 2 2 3 4\n3 1 2 2\n";

  /** The fields that must not count, each with its reason. */
  private static final Map<String, String> IRRELEVANT =
      Map.of(
          "output", "says only where the result goes",
          "overwrite", "says only whether it may go there",
          "outputFormat", "says only how the result is written",
          "checkpointDir", "holds the folder",
          "maxSweeps", "is raised after exit 3, and only converged batches are saved",
          "allowUnconverged", "changes nothing in work that is saved",
          "maxRows", "only refuses, in a command with no checkpoints");

  @TempDir Path root;

  private final class Job {
    GraphSpec graph = new GraphSpec(GraphSpec.Kind.EDGES, file(EDGES));
    final QuerySpec query = new QuerySpec();
    Command command = new HitCommand();

    Job() {
      query.targets = List.of("1", "2");
    }

    /** Runs the job, and returns the name of the one folder that it opened. */
    String folder() {
      Path dir = root.resolve("checkpoints");
      query.checkpointDir = dir.toString();
      List<String> folders = new ArrayList<>();
      Command watched =
          Jobs.inPlaceOf(
              command,
              run -> {
                List<ResultTable> tables = command.run(run);
                folders.addAll(Arrays.asList(dir.toFile().list()));
                return tables;
              });
      try (Pipeline pipeline = Jobs.pipeline(graph)) {
        pipeline.run(watched, query).close();
      }
      assertThat(folders).hasSize(1);
      return folders.get(0);
    }

    Job untargeted() {
      query.targets = null;
      return this;
    }

    Job random(long seed) {
      untargeted().query.randomTargets = 3;
      query.seed = seed;
      return this;
    }

    Job set(String name, Object... members) {
      untargeted().query.targetSets.add(Map.entry(name, List.of(members)));
      return this;
    }

    Job simulate() {
      command = new SimulateCommand();
      query.sources = List.of("3");
      query.walks = 2;
      return this;
    }

    Job pairs() {
      command = new PairsCommand();
      return untargeted();
    }

    Job compare(Double... alphas) {
      command = new CompareCommand();
      query.alphas = List.of(alphas);
      return this;
    }

    Job input(GraphSpec.Kind kind, String content) {
      graph = new GraphSpec(kind, file(content));
      return this;
    }

    ReadOptions edges(String content) {
      return input(GraphSpec.Kind.EDGES, content).graph.read;
    }

    void columns(String source, String target) {
      edges(COLUMNS).sourceColumn = source;
      graph.read.targetColumn = target;
    }

    void delimiter(String delimiter) {
      edges("1,2,x;1\n2,8,x;2\n").delimiter = delimiter;
      graph.read.sourceColumn = "1";
      graph.read.targetColumn = "2";
    }

    ReadOptions paths(String content) {
      return input(GraphSpec.Kind.PATHS, content).graph.read;
    }

    void walk(String name, double alpha, double p, double q) {
      graph.walk = new GraphSpec.WalkSpec(name, alpha, p, q, null);
    }

    void rule(GraphSpec.Rule rule) {
      graph.walk = new GraphSpec.WalkSpec("custom", 0, 1, 1, rule);
    }

    void edgesOfType(String type) {
      graph = new GraphSpec(GraphSpec.Kind.EDGES, rows("(1, 2), (2, 3), (3, 1)", type));
    }

    void partitions(int count) {
      graph.layout = "partitioned";
      graph.partitions = count;
      query.horizon = 2L;
    }
  }

  private record Variant(String field, Consumer<Job> change) {}

  /** Each makes a job that differs from the plain one and from every other. */
  private List<Variant> variants() {
    return List.of(
        new Variant("tolerance", job -> job.query.tolerance = 1e-7),
        new Variant("solver", job -> job.query.solver = "jacobi"),
        new Variant("horizon", job -> job.query.horizon = 2L),
        new Variant("horizon", job -> job.query.horizon = 3L),
        new Variant("targets", job -> job.query.targets = List.of("2", "1")),
        new Variant("allTargets", job -> job.untargeted().query.allTargets = true),
        new Variant("targetsFile", job -> job.untargeted().query.targetsFile = file("1\n3\n")),
        new Variant("randomTargets", job -> job.random(0)),
        new Variant("seed", job -> job.random(1)),
        new Variant("targetSets", job -> job.set("Aa", "1", "2")),
        new Variant("targetSets", job -> job.set("BB", "1", "2")),
        new Variant("targetSets", job -> job.set("Aa", "1", "3")),
        new Variant("sources", job -> job.query.sources = List.of("3")),
        new Variant("sourcesFile", job -> job.query.sourcesFile = file("4\n")),
        new Variant("top", job -> job.query.top = 1),
        new Variant("top", job -> job.query.top = 2),
        new Variant("aggregatesOnly", job -> job.query.aggregatesOnly = true),
        new Variant("stateTimes", job -> job.query.stateTimes = true),
        new Variant("moments", job -> job.query.moments = true),
        new Variant("pairsFile", job -> job.pairs().query.pairsFile = file("1,2\n3,4\n")),
        new Variant(
            "pairs", job -> job.pairs().query.pairs = rows("(1, 2), (3, 4), (1, 3)", "string")),
        new Variant("alphas", job -> job.compare(0.0)),
        new Variant("alphas", job -> job.compare(0.5)),
        new Variant("walks", job -> job.simulate()),
        new Variant("walks", job -> job.simulate().query.walks = 3),
        new Variant("seed", job -> job.simulate().query.seed = 1),
        new Variant("maxSteps", job -> job.simulate().query.maxSteps = 5),
        new Variant("name", job -> job.input(GraphSpec.Kind.EDGES, EDGES.replace("7", "8"))),
        new Variant(
            "name", job -> job.input(GraphSpec.Kind.EDGES, EDGES.replace("1 2\n", "1 3\n"))),
        // These two have the same arcs and weights, and differ in their trigrams.
        new Variant("kind", job -> job.input(GraphSpec.Kind.PATHS, "1 2 3\n4 2 5\n")),
        new Variant("kind", job -> job.input(GraphSpec.Kind.PATHS, "1 2 5\n4 2 3\n")),
        new Variant(
            "smoothing",
            job -> job.input(GraphSpec.Kind.PATHS, "1 2 3\n4 2 5\n").graph.smoothing = 1.0),
        new Variant("rows", job -> job.edgesOfType("bigint")),
        new Variant("rows", job -> job.edgesOfType("string")),
        new Variant("rows", job -> job.edgesOfType("int")),
        new Variant("directed", job -> job.graph.read.directed = true),
        new Variant("unweighted", job -> job.graph.read.unweighted = true),
        // Each input is read both with an option and without it, or with two values of it.
        new Variant("read", job -> job.edges(COLUMNS)),
        new Variant("sourceColumn", job -> job.columns("other", "target")),
        new Variant("targetColumn", job -> job.columns("source", "other")),
        new Variant("weightColumn", job -> job.edges(COLUMNS).weightColumn = "cost"),
        new Variant("header", job -> job.edges("1 9\n1 2\n2 3\n").header = true),
        new Variant("header", job -> job.edges("1 9\n1 2\n2 3\n").header = false),
        new Variant("delimiter", job -> job.delimiter(",")),
        new Variant("delimiter", job -> job.delimiter(";")),
        new Variant("encoding", job -> job.edges(ACCENTED).encoding = "utf-8"),
        new Variant("encoding", job -> job.edges(ACCENTED).encoding = "iso-8859-1"),
        new Variant("noQuotes", job -> job.edges(QUOTED).noQuotes = false),
        new Variant("noQuotes", job -> job.edges(QUOTED).noQuotes = true),
        new Variant("format", job -> job.edges(LISTS).format = "adjlist"),
        new Variant("format", job -> job.edges(LISTS).format = "sif"),
        new Variant("idAttribute", job -> job.edges(GML).idAttribute = null),
        new Variant("idAttribute", job -> job.edges(GML).idAttribute = "label"),
        new Variant("pathCounts", job -> job.paths(JOURNEYS).pathCounts = false),
        new Variant("pathCounts", job -> job.paths(JOURNEYS).pathCounts = true),
        new Variant(
            "dropLoops", job -> job.input(GraphSpec.Kind.PATHS, JOURNEYS).graph.selfLoops = "drop"),
        new Variant("selfLoops", job -> job.graph.selfLoops = "drop"),
        new Variant("largestComponent", job -> job.graph.largestComponent = true),
        new Variant("deadEnds", job -> job.graph.deadEnds = "prune"),
        new Variant("firstStep", job -> job.graph.firstStep = "weights"),
        new Variant("alpha", job -> job.walk("downweighted", 0.5, 1, 1)),
        new Variant("walk", job -> job.walk("node2vec", 0, 1, 1)),
        new Variant("p", job -> job.walk("node2vec", 0, 2, 1)),
        new Variant("q", job -> job.walk("node2vec", 0, 1, 2)),
        new Variant("rule", job -> job.rule((i, j, k) -> i.equals(k) ? 2 : 1)),
        new Variant("rule", job -> job.rule((i, j, k) -> i.equals(k) ? 3 : 1)),
        new Variant("layout", job -> job.partitions(1)),
        new Variant("partitions", job -> job.partitions(2)));
  }

  private String file(String content) {
    try {
      return Files.writeString(Files.createTempFile(root, "input", ".txt"), content).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Dataset<Row> rows(String values, String type) {
    return TestSpark.session()
        .sql(
            "SELECT CAST(a AS %s) AS source, CAST(b AS %s) AS target FROM VALUES %s AS t(a, b)"
                .formatted(type, type, values));
  }

  /** A new option fails here until it has a variant, or a reason why it does not count. */
  @Test
  void everyOptionIsAccountedFor() {
    assertThat(
            Stream.of(QuerySpec.class, GraphSpec.class, GraphSpec.WalkSpec.class, ReadOptions.class)
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .map(Field::getName))
        .hasSameElementsAs(
            Stream.concat(variants().stream().map(Variant::field), IRRELEVANT.keySet().stream())
                .toList());
  }

  @Tag("slow")
  @Test
  void everyOptionThatAffectsTheResultChangesTheFolder() {
    Map<String, String> fieldByFolder = new HashMap<>(Map.of(new Job().folder(), "the plain job"));
    for (Variant variant : variants()) {
      Job job = new Job();
      variant.change.accept(job);
      assertThat(fieldByFolder.put(job.folder(), variant.field))
          .as("what shares its folder with a change of %s", variant.field)
          .isNull();
    }
  }

  @Test
  void theOtherOptionsAndTheOrderOfRowsDoNot() {
    Job job = new Job().input(GraphSpec.Kind.EDGES, EDGES.replace("4 5 1\n6 7 1", "7 6 1\n4 5 1"));
    job.query.output = root.resolve("out").toString();
    job.query.overwrite = true;
    job.query.outputFormat = "csv";
    job.query.maxSweeps = 5000L;
    job.query.allowUnconverged = true;
    job.query.maxRows = 1;
    assertThat(job.folder()).isEqualTo(new Job().folder());
  }
}
