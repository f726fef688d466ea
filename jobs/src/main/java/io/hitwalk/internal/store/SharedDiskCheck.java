package io.hitwalk.internal.store;

import io.hitwalk.errors.InvalidInputException;
import java.io.File;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Stops a task that would write to a local path on another disk than the driver's. Spark would
 * report success, and leave a table with only the parts that were written on the driver's machine.
 */
final class SharedDiskCheck implements UDF0<Boolean> {

  private final String folder;
  private final File marker;
  private transient boolean seen;

  private SharedDiskCheck(Location folder, Location marker) {
    this.folder = folder.toString();
    this.marker = marker.local().toFile();
  }

  /** Keeps every row, but fails in a task that cannot see the driver's {@code marker}. */
  static Dataset<Row> guard(Dataset<Row> rows, Location folder, Location marker) {
    SharedDiskCheck check = new SharedDiskCheck(folder, marker);
    return rows.filter(functions.udf(check, DataTypes.BooleanType).asNondeterministic().apply());
  }

  @Override
  public Boolean call() {
    seen = seen || marker.exists();
    if (!seen) {
      throw new InvalidInputException(
          "--output %s is on a disk that some executors do not see. Give a place that all machines share, such as hdfs:///user/me/out."
              .formatted(folder));
    }
    return true;
  }
}
