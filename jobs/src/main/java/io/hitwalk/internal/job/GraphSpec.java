package io.hitwalk.internal.job;

import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.input.Inputs;
import io.hitwalk.internal.walk.Biased;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Node2Vec;
import io.hitwalk.internal.walk.WalkModel;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** What a user said about the graph and the walk. Choices are spelled as on the command line. */
public final class GraphSpec {
  /** The kinds of input, named as their options are. */
  public enum Kind {
    EDGES,
    TABLE,
    EXAMPLE,
    PATHS,
    TRIGRAMS
  }

  /** A walk by name, with the parameters that it has. */
  public record WalkSpec(String name, double alpha, double p, double q, @Nullable Rule rule) {
    public static final WalkSpec DEFAULT = new WalkSpec("non-backtracking", 0, 1, 1, null);

    /** The walk itself, on a graph whose ids have a type. */
    WalkModel build(IdType ids) {
      Rule own = rule;
      if (own != null) {
        return new Biased((i, j, k) -> own.factor(ids.value(i), ids.value(j), ids.value(k)));
      }
      return isDownweighted() ? new Downweighted(alpha) : new Node2Vec(p, q);
    }

    /** True for the mixtures of the simple and the non-backtracking walk. */
    boolean isDownweighted() {
      return rule == null && !name.equals("node2vec");
    }
  }

  /** A factor on a step's weight, from three ids of the graph's own type. */
  public interface Rule extends Serializable {
    double factor(Object previous, Object current, Object next);
  }

  final Kind kind;
  final String name;
  final @Nullable Dataset<Row> rows;
  public final ReadOptions read;
  public String selfLoops = "keep";
  public boolean largestComponent;
  public @Nullable WalkSpec walk;
  public @Nullable Double smoothing;
  public String deadEnds = "backtrack";
  public String firstStep = "equilibrium";
  public String layout = "auto";
  public @Nullable Integer partitions;

  /** An input by path or name. */
  public GraphSpec(Kind kind, String name) {
    this(kind, name, null, new ReadOptions());
  }

  /** Edges or trigrams in a data frame. */
  public GraphSpec(Kind kind, Dataset<Row> rows) {
    this(kind, "(a DataFrame)", rows, new ReadOptions());
  }

  private GraphSpec(Kind kind, String name, @Nullable Dataset<Row> rows, ReadOptions read) {
    this.kind = kind;
    this.name = name;
    this.rows = rows;
    this.read = read;
  }

  /** A checked copy, which later changes to this one leave alone. */
  public GraphSpec checked() {
    GraphSpec copy = new GraphSpec(kind, name, rows, read.copy());
    copy.selfLoops = selfLoops;
    copy.largestComponent = largestComponent;
    copy.walk = walk;
    copy.smoothing = smoothing;
    copy.deadEnds = deadEnds;
    copy.firstStep = firstStep;
    copy.layout = layout;
    copy.partitions = partitions;
    copy.read.dropLoops = kind == Kind.PATHS && selfLoops.equals("drop");
    copy.check();
    return copy;
  }

  private void check() {
    read.validate();
    Checks.require(!name.isBlank(), "--%s is empty. Give a path or a name.", Checks.word(kind));
    if (kind == Kind.EXAMPLE) {
      Inputs.checkExample(name);
    }
    if (isObserved()) {
      Checks.require(
          walk == null,
          "--walk does not go with --%s, whose data is the walk. Leave it out.",
          Checks.word(kind));
      Checks.require(
          !Boolean.FALSE.equals(read.directed),
          "Observed walks are directed. Leave out --undirected.");
    }
    Checks.require(
        smoothing == null || isObserved(),
        "--smoothing needs --paths or --trigrams. Leave it out.");
    Checks.require(
        !read.pathCounts || kind == Kind.PATHS, "--path-counts needs --paths. Leave it out.");
    if (smoothing != null) {
      Checks.within("--smoothing", smoothing, 0, 1e300);
      Checks.require(
          smoothing == 0 || smoothing >= 1e-100,
          "--smoothing is too small to have an effect in doubles. Give 0, or at least 1e-100.");
    }
    if (partitions != null) {
      Checks.within("--partitions", partitions, 1, 100_000);
    }
  }

  boolean isObserved() {
    return kind == Kind.PATHS || kind == Kind.TRIGRAMS;
  }

  WalkSpec walkOrDefault() {
    return walk == null ? WalkSpec.DEFAULT : walk;
  }

  /** The paths that are read, and so must never be written to. */
  List<String> inputs() {
    if (rows != null) {
      return List.of(rows.inputFiles());
    }
    return kind == Kind.TABLE || kind == Kind.EXAMPLE ? List.of() : List.of(name);
  }

  /** Every option in force, by its flag's name. */
  Map<String, @Nullable Object> options() {
    Map<String, @Nullable Object> options = new LinkedHashMap<>();
    options.put(Checks.word(kind), name);
    options.put("format", read.format);
    options.put("directed", read.directed);
    options.put("source-column", read.sourceColumn);
    options.put("target-column", read.targetColumn);
    options.put("weight-column", read.weightColumn);
    options.put("unweighted", read.unweighted);
    options.put("header", read.header);
    options.put("delimiter", read.delimiter);
    options.put("encoding", read.encoding);
    options.put("id-attribute", read.idAttribute);
    options.put("no-quotes", read.noQuotes);
    options.put("self-loops", selfLoops);
    options.put("largest-component", largestComponent);
    if (isObserved()) {
      options.put("path-counts", read.pathCounts);
      options.put("smoothing", smoothing == null ? 0 : smoothing);
    } else {
      WalkSpec chosen = walkOrDefault();
      options.put("walk", chosen.name);
      if (chosen.name.equals("downweighted")) {
        options.put("alpha", chosen.alpha);
      } else if (chosen.name.equals("node2vec")) {
        options.put("p", chosen.p);
        options.put("q", chosen.q);
      }
    }
    options.put("dead-ends", deadEnds);
    options.put("first-step", firstStep);
    options.put("layout", layout);
    options.put("partitions", partitions);
    return options;
  }
}
