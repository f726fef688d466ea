package io.hitwalk.internal.cli;

import io.hitwalk.DeadEnds;
import io.hitwalk.FirstStep;
import io.hitwalk.GraphBuilder;
import io.hitwalk.Hitwalk;
import io.hitwalk.Layout;
import io.hitwalk.SelfLoops;
import io.hitwalk.Walk;
import io.hitwalk.internal.job.Checks;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which graph and which walk. */
final class GraphOptions {
  enum WalkName {
    NON_BACKTRACKING,
    SIMPLE,
    DOWNWEIGHTED,
    NODE2VEC
  }

  @Option(
      names = "--edges",
      paramLabel = "PATH",
      order = 30,
      description = "A file, folder or glob that holds the graph, in any --format.")
  @Nullable String edges;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      order = 31,
      description = "A catalog table of edges.")
  @Nullable String table;

  @Option(
      names = "--example",
      paramLabel = "NAME",
      order = 32,
      description =
          "karate, powerlaw:NODES,EDGES, grid:ROWS,COLS, star:LEAVES, cycle:N or complete:N.")
  @Nullable String example;

  @Option(
      names = "--paths",
      paramLabel = "PATH",
      order = 33,
      description = "Observed paths, one to a line.")
  @Nullable String paths;

  @Option(
      names = "--trigrams",
      paramLabel = "PATH",
      order = 34,
      description = "Observed steps: previous, current, next, weight.")
  @Nullable String trigrams;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 35,
      description =
          "In place of detection: text, parquet, orc, matrix, mtx, adjlist, sif, dimacs, pajek, gml or graphml.")
  @Nullable String format;

  @Option(
      names = "--directed",
      order = 36,
      description = "Edges have a direction. Default: what the file declares, else not.")
  boolean directed;

  @Option(names = "--undirected", order = 37, description = "Edges have no direction.")
  boolean undirected;

  @Option(
      names = "--source-column",
      paramLabel = "COLUMN",
      order = 38,
      description = "A name, or a position from 1.")
  @Nullable String sourceColumn;

  @Option(
      names = "--target-column",
      paramLabel = "COLUMN",
      order = 39,
      description = "A name, or a position from 1.")
  @Nullable String targetColumn;

  @Option(
      names = "--weight-column",
      paramLabel = "COLUMN",
      order = 40,
      description = "A name, or a position from 1.")
  @Nullable String weightColumn;

  @Option(names = "--unweighted", order = 41, description = "Ignore weights.")
  boolean unweighted;

  @Option(names = "--header", order = 42, description = "The first row names the columns.")
  boolean header;

  @Option(names = "--no-header", order = 43, description = "The first row is data.")
  boolean noHeader;

  @Option(
      names = "--delimiter",
      paramLabel = "TEXT",
      order = 44,
      description = "What separates fields, in place of detection.")
  @Nullable String delimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 45,
      description = "Such as windows-1252, in place of detection.")
  @Nullable String encoding;

  @Option(names = "--no-quotes", order = 45, description = "Quotation marks are part of the text.")
  boolean noQuotes;

  @Option(
      names = "--id-attribute",
      paramLabel = "NAME",
      order = 45,
      description = "Name the nodes of GML, GraphML or Pajek by this attribute, such as label.")
  @Nullable String idAttribute;

  @Option(
      names = "--self-loops",
      paramLabel = "HOW",
      order = 46,
      description = "keep (default) or drop.")
  @Nullable SelfLoops selfLoops;

  @Option(
      names = "--largest-component",
      order = 47,
      description = "Keep only the largest (strongly) connected component.")
  boolean largestComponent;

  @Option(
      names = "--walk",
      paramLabel = "WALK",
      order = 48,
      description = "non-backtracking (default), simple, downweighted or node2vec.")
  @Nullable WalkName walk;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      order = 49,
      description = "The downweighted walk's share of the simple walk, from 0 to 1.")
  @Nullable Double alpha;

  @Option(
      names = "--p",
      paramLabel = "P",
      order = 50,
      description = "node2vec's return parameter (default 1).")
  @Nullable Double p;

  @Option(
      names = "--q",
      paramLabel = "Q",
      order = 51,
      description = "node2vec's in-out parameter (default 1).")
  @Nullable Double q;

  @Option(
      names = "--path-counts",
      order = 52,
      description = "The last field of each path is a count.")
  boolean pathCounts;

  @Option(
      names = "--smoothing",
      paramLabel = "S",
      order = 53,
      description = "Observations added to every state of an observed walk (default 0).")
  @Nullable Double smoothing;

  @Option(
      names = "--dead-ends",
      paramLabel = "HOW",
      order = 54,
      description = "backtrack (default), prune or fail.")
  @Nullable DeadEnds deadEnds;

  @Option(
      names = "--first-step",
      paramLabel = "HOW",
      order = 55,
      description = "equilibrium (default) or weights.")
  @Nullable FirstStep firstStep;

  @Option(
      names = "--layout",
      paramLabel = "LAYOUT",
      order = 56,
      description = "auto (default), partitioned or replicated.")
  @Nullable Layout layout;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      order = 57,
      description = "The number of blocks in the partitioned layout.")
  @Nullable Integer partitions;

  /** Passes on a flag's value, if it was given. */
  static <T> void given(@Nullable T value, Consumer<T> option) {
    if (value != null) {
      option.accept(value);
    }
  }

  GraphBuilder graph(Hitwalk hitwalk) {
    Checks.require(
        !(directed && undirected),
        "--directed and --undirected contradict each other. Give one of them.");
    Checks.require(
        !(header && noHeader), "--header and --no-header contradict each other. Give one of them.");
    GraphBuilder graph =
        input(hitwalk)
            .unweighted(unweighted)
            .noQuotes(noQuotes)
            .largestComponent(largestComponent)
            .pathCounts(pathCounts);
    given(directed || undirected ? directed : null, graph::directed);
    given(header || noHeader ? header : null, graph::header);
    given(format, graph::format);
    given(sourceColumn, graph::sourceColumn);
    given(targetColumn, graph::targetColumn);
    given(weightColumn, graph::weightColumn);
    given(delimiter, graph::delimiter);
    given(encoding, graph::encoding);
    given(idAttribute, graph::idAttribute);
    given(selfLoops, graph::selfLoops);
    given(walk(), graph::walk);
    given(smoothing, graph::smoothing);
    given(deadEnds, graph::deadEnds);
    given(firstStep, graph::firstStep);
    given(layout, graph::layout);
    given(partitions, graph::partitions);
    return graph;
  }

  private GraphBuilder input(Hitwalk hitwalk) {
    long inputs =
        Stream.of(edges, table, example, paths, trigrams).filter(Objects::nonNull).count();
    Checks.require(
        inputs == 1,
        "%s one of --edges, --table, --example, --paths and --trigrams.",
        inputs == 0 ? "No graph was given. Give" : "Several graphs were given. Give only");
    if (edges != null) {
      return hitwalk.edges(edges);
    }
    if (table != null) {
      return hitwalk.table(table);
    }
    if (example != null) {
      return hitwalk.example(example);
    }
    return paths != null
        ? hitwalk.paths(paths)
        : hitwalk.trigrams(Objects.requireNonNull(trigrams));
  }

  private @Nullable Walk walk() {
    Checks.require(
        alpha == null || walk == WalkName.DOWNWEIGHTED,
        "--alpha belongs to --walk downweighted. Add that, or leave --alpha out.");
    Checks.require(
        alpha != null || walk != WalkName.DOWNWEIGHTED,
        "--walk downweighted needs --alpha, from 0 to 1.");
    Checks.require(
        (p == null && q == null) || walk == WalkName.NODE2VEC,
        "--p and --q belong to --walk node2vec. Add that, or leave them out.");
    if (walk == null) {
      return null;
    }
    return switch (walk) {
      case NON_BACKTRACKING -> Walk.nonBacktracking();
      case SIMPLE -> Walk.simple();
      case DOWNWEIGHTED -> Walk.downweighted(Objects.requireNonNull(alpha));
      case NODE2VEC ->
          Walk.node2vec(Objects.requireNonNullElse(p, 1.0), Objects.requireNonNullElse(q, 1.0));
    };
  }
}
