package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The ways to read a graph. Each reads the whole input before it returns, and throws {@link
 * InvalidInputException} for anything wrong with it. The caller closes the result.
 */
public final class Inputs {
  private Inputs() {}

  /** Edges from a file, a folder or a glob. */
  public static Input edges(SparkSession spark, String path, ReadOptions options) {
    return FileInput.read(spark, path, Shape.EDGES, checked(options, Shape.EDGES));
  }

  public static Input edges(Dataset<Row> edges, ReadOptions options) {
    return dataset(edges, "the Dataset of edges", "dataset", Shape.EDGES, options);
  }

  /** Edges from a table or a view of the session's catalog. */
  public static Input table(SparkSession spark, String name, ReadOptions options) {
    Dataset<Row> table;
    try {
      table = spark.table(name);
    } catch (Exception e) {
      // Scala throws this checked exception without declaring it.
      if (e instanceof AnalysisException) {
        throw new InvalidInputException(
            "--table "
                + Words.quote(name)
                + " cannot be read. Check its name, and that this session has its catalog. Spark"
                + " says: "
                + Words.reason(e),
            e);
      }
      throw e;
    }
    return dataset(table, "table " + name, "table", Shape.EDGES, options);
  }

  /** A built-in graph, such as {@code karate} or {@code grid:30,40}. */
  public static Input example(SparkSession spark, String name, ReadOptions options) {
    return ExampleInput.read(
        JavaSparkContext.fromSparkContext(spark.sparkContext()),
        name,
        checked(options, Shape.EDGES));
  }

  /** Refuses a name that {@link #example} would refuse. */
  public static void checkExample(String name) {
    Example.named(name);
  }

  /** Observed paths, one a line. */
  public static Input paths(SparkSession spark, String path, ReadOptions options) {
    return FileInput.read(spark, path, Shape.PATHS, checked(options, Shape.PATHS));
  }

  /** Observed trigrams: previous, current, next and perhaps a weight. */
  public static Input trigrams(SparkSession spark, String path, ReadOptions options) {
    return FileInput.read(spark, path, Shape.TRIGRAMS, checked(options, Shape.TRIGRAMS));
  }

  public static Input trigrams(Dataset<Row> trigrams, ReadOptions options) {
    return dataset(trigrams, "the Dataset of trigrams", "dataset", Shape.TRIGRAMS, options);
  }

  private static Input dataset(
      Dataset<Row> table, String source, String format, Shape shape, ReadOptions given) {
    ReadOptions options = checked(given, shape);
    options.refuseTextOptions("a table");
    ReadOptions.refuse(options.format != null, "--format", "a table");
    ReadOptions.refuse(options.encoding != null, "--encoding", "a table");
    ReadOptions.refuse(options.idAttribute != null, "--id-attribute", "a table");
    return TableInput.read(table, new Account(source, format, shape, options), source, options);
  }

  /** A copy, since tasks that run again later must see the options as they are now. */
  private static ReadOptions checked(ReadOptions options, Shape shape) {
    options.validate();
    ReadOptions.refuse(options.pathCounts && shape != Shape.PATHS, "--path-counts", shape.flag);
    if (shape != Shape.EDGES) {
      String what = shape.flag + ", whose walks are directed and counted";
      ReadOptions.refuse(Boolean.FALSE.equals(options.directed), "--undirected", what);
      options.refuseIdColumns(shape.flag);
    }
    if (shape == Shape.PATHS) {
      ReadOptions.refuse(options.weightColumn != null, "--weight-column", shape.flag);
      ReadOptions.refuse(options.unweighted, "--unweighted", shape.flag);
    }
    return options.copy();
  }
}
