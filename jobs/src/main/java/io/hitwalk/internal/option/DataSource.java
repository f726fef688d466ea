package io.hitwalk.internal.option;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Rows to be read: those at a path or of a name, or a DataFrame. */
public record DataSource(String name, @Nullable Dataset<Row> rows) {
  public static DataSource of(String name) {
    return new DataSource(name, null);
  }

  public static DataSource of(Dataset<Row> rows) {
    return new DataSource("(a DataFrame)", rows);
  }

  @Override
  public String toString() {
    return name;
  }
}
