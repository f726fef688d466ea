package io.hitwalk.internal.read.table;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.file.DataFile;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.jspecify.annotations.Nullable;

/** Opens Parquet and ORC files with Spark's own readers. */
public final class ColumnarFiles {
  /** Spark's errors for files that do not make one table. */
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "CANNOT_MERGE|[Cc]onflicting (directory|partition)|Relative path in absolute URI");

  private ColumnarFiles() {}

  /**
   * Applies a function to the files as a table, and explains Spark's errors about them.
   *
   * @param hasTimes whether a column of nanosecond timestamps may be read
   */
  public static <T> T read(
      SparkSession spark,
      String path,
      List<DataFile> files,
      Format format,
      boolean hasTimes,
      Function<Dataset<Row>, T> work) {
    // Where a folder has partitions, Spark skips its other files, though it lists them.
    if (files.stream().anyMatch(ColumnarFiles::isInPartition)) {
      refuseIfAny(path, files, file -> !isInPartition(file));
    }
    try {
      return DamagedFiles.explained(
          path,
          () -> files.stream().map(DataFile::path).toList(),
          () -> work.apply(checked(path, files, open(spark, files, format, hasTimes))));
    } catch (Exception | AssertionError e) {
      List<Throwable> causes = ExceptionUtils.getThrowableList(e);
      if (causes.stream().anyMatch(cause -> cause.toString().contains("Codec was not found"))) {
        throw new InvalidInputException(
            path
                + " is compressed in a way that Spark cannot undo, such as Brotli. Write it with snappy or zstd.",
            e);
      } else if (e instanceof AnalysisException
          || causes.stream().anyMatch(cause -> NO_TABLE.matcher(cause.toString()).find())) {
        throw new InvalidInputException(
            ("%s cannot be read as %s: %s Check that every file is whole, that all have"
                    + " the same format and columns, and that no name holds a colon.")
                .formatted(path, format.phrase, Messages.reason(causes.get(causes.size() - 1))),
            e);
      }
      throw e;
    }
  }

  /** A notice of the files of 0 bytes, which Spark may skip. A failed copy leaves such files. */
  public static Optional<String> emptyFiles(List<DataFile> files) {
    List<DataFile> empty = files.stream().filter(file -> file.length == 0).toList();
    return empty.stream()
        .findFirst()
        .map(
            first ->
                "Skipped %s of 0 bytes, such as %s. The input may not be whole."
                    .formatted(Messages.count(empty.size(), "file"), first.name));
  }

  private static Dataset<Row> open(
      SparkSession spark, List<DataFile> files, Format format, boolean hasTimes) {
    try {
      return load(reader(spark, files, format), files);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (format == Format.PARQUET && ParquetSchemas.isUnsupportedType(e)) {
        SparkSession session = hasTimes ? ParquetSchemas.nanosecondSession(spark) : spark;
        return load(
            reader(session, files, format).schema(ParquetSchemas.read(spark, files)), files);
      } else if (format == Format.ORC && DamagedFiles.isDamage(e)) {
        // ORC's errors about a footer do not say whose it is, so each is read alone.
        for (DataFile file : files) {
          if (file.length > 0) {
            DamagedFiles.explained(
                file.name, List::of, () -> spark.read().orc(DataFile.escapeGlob(file.path())));
          }
        }
      }
      throw e;
    }
  }

  /** Refuses a table that lacks some of the files. */
  private static Dataset<Row> checked(String path, List<DataFile> files, Dataset<Row> table) {
    Set<String> listed =
        Arrays.stream(table.inputFiles())
            .map(uri -> URI.create(uri).getPath())
            .collect(Collectors.toSet());
    refuseIfAny(path, files, file -> !listed.contains(file.path().toUri().getPath()));
    return table;
  }

  private static DataFrameReader reader(SparkSession spark, List<DataFile> files, Format format) {
    DataFrameReader reader = spark.read().format(format.label);
    reader.option("ignoreCorruptFiles", false).option("ignoreMissingFiles", false);
    reader.option("mergeSchema", files.size() > 1);
    // Otherwise a damaged page that still decodes gives other numbers, and no error.
    reader.option("parquet.page.verify-checksum.enabled", true);
    Path base = baseOfMatchedPartitions(files);
    if (base != null) {
      return reader.option("basePath", base.toString());
    }
    // Spark looks below a folder's own files only for partitions, unless it is told to.
    return reader.option(
        "recursiveFileLookup", files.stream().noneMatch(ColumnarFiles::isInPartition));
  }

  /** A glob such as day=* matches partition folders, whose column Spark finds only from above. */
  private static @Nullable Path baseOfMatchedPartitions(List<DataFile> files) {
    List<Path> parents = files.stream().map(file -> file.root().getParent()).distinct().toList();
    boolean matched =
        parents.size() == 1
            && files.stream().anyMatch(file -> !file.root().equals(files.get(0).root()))
            && files.stream()
                .allMatch(file -> !file.path().equals(file.root()) && isPartition(file.root()));
    return matched ? parents.get(0) : null;
  }

  /** How many of a table's columns are in its files. Spark adds the partitions' after them. */
  static int storedColumns(Dataset<Row> table, List<DataFile> files) {
    Path base = baseOfMatchedPartitions(files);
    Set<String> partitions =
        files.stream()
            .flatMap(file -> partitions(file, base == null ? file.root() : base))
            .map(folder -> ExternalCatalogUtils.unescapePathName(folder.getName().split("=", 2)[0]))
            .collect(Collectors.toSet());
    String[] names = table.columns();
    int stored = names.length;
    while (stored > 0 && partitions.contains(names[stored - 1])) {
      stored--;
    }
    return stored;
  }

  private static boolean isPartition(Path folder) {
    return folder.getName().indexOf('=') > 0;
  }

  private static boolean isInPartition(DataFile file) {
    return partitions(file, file.root()).findAny().isPresent();
  }

  private static Stream<Path> partitions(DataFile file, Path below) {
    return Stream.iterate(
            file.path().getParent(), folder -> folder.depth() > below.depth(), Path::getParent)
        .filter(ColumnarFiles::isPartition);
  }

  /** Gives Spark the folders and not their files, so that it finds partition columns. */
  private static Dataset<Row> load(DataFrameReader reader, List<DataFile> files) {
    Stream<String> roots = files.stream().map(DataFile::root).map(DataFile::escapeGlob);
    return reader.load(roots.distinct().toArray(String[]::new));
  }

  private static void refuseIfAny(String path, List<DataFile> files, Predicate<DataFile> leftOut) {
    List<DataFile> missed = files.stream().filter(file -> file.length > 0).filter(leftOut).toList();
    if (!missed.isEmpty()) {
      throw new InvalidInputException(
          ("%s: Spark would leave out %s, such as %s. Put every file in a partition"
                  + " folder such as day=1, or none, and start no name with _ or a dot.")
              .formatted(path, Messages.count(missed.size(), "file"), missed.get(0).name));
    }
  }
}
