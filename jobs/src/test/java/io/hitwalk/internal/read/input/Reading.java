package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.option.GraphOptions.PATH_COUNTS;
import static io.hitwalk.internal.option.GraphOptions.SELF_LOOPS;
import static io.hitwalk.internal.read.ReadOptions.DELIMITER;
import static io.hitwalk.internal.read.ReadOptions.DIRECTED;
import static io.hitwalk.internal.read.ReadOptions.ENCODING;
import static io.hitwalk.internal.read.ReadOptions.FORMAT;
import static io.hitwalk.internal.read.ReadOptions.HEADER;
import static io.hitwalk.internal.read.ReadOptions.ID_ATTRIBUTE;
import static io.hitwalk.internal.read.ReadOptions.NO_QUOTES;
import static io.hitwalk.internal.read.ReadOptions.SOURCE_COLUMN;
import static io.hitwalk.internal.read.ReadOptions.TARGET_COLUMN;
import static io.hitwalk.internal.read.ReadOptions.UNWEIGHTED;
import static io.hitwalk.internal.read.ReadOptions.WEIGHT_COLUMN;
import static io.hitwalk.internal.read.input.Reading.write;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hitwalk.SelfLoops;
import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.ArcAttribute;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.hitting.solvers.ColumnBytes;
import io.hitwalk.internal.job.GraphSpec;
import io.hitwalk.internal.job.LoadedGraph;
import io.hitwalk.internal.option.JourneyOptions;
import io.hitwalk.internal.option.Option;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/**
 * An input as tests look at it: edges such as {@code a>b}, {@code a>b:1.5} or, with a cost, {@code
 * a>b@2}, in order.
 */
record Reading(
    List<String> edges,
    List<String> trigrams,
    Set<String> nodes,
    boolean directed,
    boolean weighted,
    Map<String, Object> facts,
    String notices,
    String timeUnit) {

  /** Collects an input and closes it. */
  static Reading of(Input input) {
    try (input) {
      List<String> edges = new ArrayList<>();
      List<String> trigrams = new ArrayList<>();
      Set<String> nodes = new TreeSet<>();
      for (Chunk chunk : input.chunks().collect()) {
        for (int i = 0; i < chunk.ids.size(); i++) {
          nodes.add(chunk.ids.get(i).toString());
        }
        edges.addAll(edges(chunk));
        for (int row = 0; row < chunk.counts.length; row++) {
          trigrams.add(row(chunk, chunk.trigrams, 3, row, chunk.counts[row]));
        }
      }
      String notices = String.join("\n", input.notices());
      return new Reading(
          edges,
          trigrams,
          nodes,
          input.directed(),
          input.weighted(),
          input.facts(),
          notices,
          input.timeUnit());
    }
  }

  static List<String> edges(Chunk chunk) {
    List<String> edges = new ArrayList<>();
    double[] costs = chunk.attributes.find(ArcAttribute.COST);
    for (int row = 0; row < chunk.edgeRows(); row++) {
      edges.add(
          row(chunk, chunk.edges, 2, row, chunk.weight(row))
              + (costs == null ? "" : "@" + plain(costs[row])));
    }
    return edges;
  }

  private static String row(Chunk chunk, int[] ids, int width, int row, double weight) {
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      texts.add(chunk.ids.get(ids[width * row + i]).toString());
    }
    return String.join(">", texts) + (weight == 1 ? "" : ":" + plain(weight));
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /**
   * Reads edges, or what {@code --paths}, {@code --events} or {@code --trigrams} among the flags
   * asks for.
   */
  static Reading of(Object path, String flags) {
    ReadOptions options = options(flags);
    if (flags.contains("--paths")) {
      return of(Inputs.paths(TestSpark.session(), path.toString(), options));
    } else if (flags.contains("--events")) {
      return of(Inputs.events(TestSpark.session(), path.toString(), options));
    } else if (flags.contains("--trigrams")) {
      return of(Inputs.trigrams(TestSpark.session(), path.toString(), options));
    }
    return of(Inputs.edges(TestSpark.session(), path.toString(), options));
  }

  /**
   * Options from flags such as {@code --directed --weight-column=3}. In those of journeys, ~ is a
   * blank.
   */
  static ReadOptions options(String flags) {
    OptionValues options = OptionValues.NONE;
    for (String flag : flags.split(" ", -1)) {
      String value = flag.substring(flag.indexOf('=') + 1);
      options =
          switch (flag.replaceFirst("=.*", "")) {
            case "--format" -> options.with(FORMAT, value);
            case "--source-column" -> options.with(SOURCE_COLUMN, value);
            case "--target-column" -> options.with(TARGET_COLUMN, value);
            case "--weight-column" -> options.with(WEIGHT_COLUMN, value);
            case "--cost-column" -> options.with(ReadOptions.COST_COLUMN, value);
            case "--delimiter" -> options.with(DELIMITER, value);
            case "--encoding" -> options.with(ENCODING, value);
            case "--directed", "--undirected" -> options.with(DIRECTED, flag.equals("--directed"));
            case "--header", "--no-header" -> options.with(HEADER, flag.equals("--header"));
            case "--id-attribute" -> options.with(ID_ATTRIBUTE, value);
            case "--no-quotes" -> options.with(NO_QUOTES, true);
            case "--unweighted" -> options.with(UNWEIGHTED, true);
            case "--path-counts" -> options.with(PATH_COUNTS, true);
            case "--drop-loops" -> options.with(SELF_LOOPS, SelfLoops.DROP);
            case "--path-ids" -> options.with(JourneyOptions.PATH_IDS, true);
            case "--elapsed" -> options.with(JourneyOptions.ELAPSED, true);
            case "", "--paths", "--events", "--trigrams" -> options;
            default -> options.with(journeyOption(flag), value.replace('~', ' '));
          };
    }
    return new ReadOptions(options);
  }

  @SuppressWarnings("unchecked")
  private static Option<String> journeyOption(String flag) {
    return (Option<String>)
        JourneyOptions.OPTIONS.stream()
            .filter(option -> flag.startsWith(option + "="))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException(flag));
  }

  /** The arcs of the blocks that are built from an input, written as its edges are. */
  static List<String> built(OptionValues options) {
    SparkSession spark = TestSpark.session();
    GraphSpec spec = new GraphSpec(options);
    Progress progress =
        new Progress(spark.sparkContext(), new Progress.Listeners(line -> {}, line -> {}));
    try (Scope scope = new Scope();
        Input input = spec.read(spark)) {
      List<String> arcs = new ArrayList<>();
      for (Block block :
          new LoadedGraph(spark, spec, input, ColumnBytes.NETWORK, false, progress, scope)
              .graph()
              .blocks()
              .collect(same -> same)) {
        double[] weights = block.out.attributes.get(ArcAttribute.WEIGHT);
        double[] costs = block.out.attributes.get(ArcAttribute.COST);
        for (int node = 0; node < block.nodes(); node++) {
          for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
            arcs.add(
                block.id(node)
                    + ">"
                    + block.ids.get(block.out.other[arc])
                    + (weights[arc] == 1 ? "" : ":" + plain(weights[arc]))
                    + "@"
                    + plain(costs[arc]));
          }
        }
      }
      return arcs;
    }
  }

  static Path write(Path file, String text) {
    return write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void assertRefused(ThrowingCallable reading, String... parts) {
    assertThatThrownBy(reading)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(parts);
  }

  long count(String fact) {
    return ((Number) facts.get(fact)).longValue();
  }

  /** The lines that the facts account for. */
  long linesAccountedFor() {
    return count("rows")
        + List.of("header", "title", "comment", "blank", "continued").stream()
            .mapToLong(kind -> count(kind + "_lines"))
            .sum();
  }
}
