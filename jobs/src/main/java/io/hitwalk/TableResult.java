package io.hitwalk;

import io.hitwalk.internal.table.Output;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The answer to a query that has one table. */
public final class TableResult extends Result {
  TableResult(Output output) {
    super(output);
  }

  /** The table, whose columns the query describes. */
  public Dataset<Row> table() {
    return table(tableNames().get(0));
  }
}
