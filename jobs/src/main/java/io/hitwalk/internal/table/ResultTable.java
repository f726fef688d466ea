package io.hitwalk.internal.table;

import io.hitwalk.errors.StorageException;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.store.OutputFolder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;

/**
 * One table of a result. Its rows are made from stored blocks whenever they are read.
 *
 * @param size how many rows it must have, worked out from the query and not from the answers
 */
public record ResultTable(
    SparkSession spark, String name, StructType schema, long size, JavaRDD<Row> rows) {
  private static final int ROWS_PER_PARTITION = 200_000;

  /** A table whose rows the driver has. */
  public static ResultTable of(Run run, String name, StructType schema, long size, List<Row> rows) {
    requireSize(name, size, rows.size());
    int partitions = 1 + rows.size() / ROWS_PER_PARTITION;
    return new ResultTable(
        run.spark, name, schema, size, run.context.parallelize(new ArrayList<>(rows), partitions));
  }

  public Dataset<Row> dataset() {
    return spark.createDataFrame(rows, schema);
  }

  /** Writes the table, and fails unless the writer took as many rows as the table must have. */
  public void write(OutputFolder folder, boolean csv) {
    CollectionAccumulator<long[]> counts = spark.sparkContext().collectionAccumulator();
    JavaRDD<Row> counted =
        rows.mapPartitionsWithIndex(
            (partition, some) -> new Counted(some, partition, counts),
            /* preservesPartitioning= */ true);
    folder.writeTable(name, spark.createDataFrame(counted, schema), csv);
    // A partition that was computed twice is written once.
    Map<Long, Long> byPartition = new HashMap<>();
    counts.value().forEach(count -> byPartition.put(count[0], count[1]));
    requireSize(name, size, byPartition.values().stream().mapToLong(count -> count).sum());
  }

  /** Fails if something has the wrong number of rows. */
  public static void requireSize(String name, long size, long found) {
    if (found != size) {
      throw new StorageException(
          String.format(
              Locale.ROOT,
              "The table %s has %,d rows where it must have %,d. The result was discarded, and any earlier one stays. If the run used checkpoints, run it again with an empty --checkpoint-dir; otherwise this is a fault in hitwalk.",
              name,
              found,
              size));
    }
  }

  /** Reports a partition's index and its number of rows once all of them have been taken. */
  private static final class Counted implements Iterator<Row> {
    private final Iterator<Row> rows;
    private final int partition;
    private final CollectionAccumulator<long[]> counts;
    private long count;

    Counted(Iterator<Row> rows, int partition, CollectionAccumulator<long[]> counts) {
      this.rows = rows;
      this.partition = partition;
      this.counts = counts;
    }

    @Override
    public boolean hasNext() {
      boolean more = rows.hasNext();
      if (!more) {
        counts.add(new long[] {partition, count});
      }
      return more;
    }

    @Override
    public Row next() {
      count++;
      return rows.next();
    }
  }
}
