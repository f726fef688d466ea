package io.hitwalk.internal.table;

import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.spark.Scope;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A command's tables and summary, and the owner of the data behind them. */
public final class Output implements AutoCloseable {
  private final List<ResultTable> tables;
  private final String summary;
  private final List<String> notices;
  private final Scope scope;
  private volatile boolean closed;

  public Output(List<ResultTable> tables, String summary, List<String> notices, Scope scope) {
    this.tables = tables;
    this.summary = summary;
    this.notices = notices;
    this.scope = scope;
    scope.onClose(() -> closed = true);
  }

  public List<String> tableNames() {
    return tables.stream().map(ResultTable::name).toList();
  }

  public Dataset<Row> table(String name) {
    requireOpen();
    Checks.require(
        tableNames().contains(name),
        "This result has no table %s. It has: %s.",
        name,
        String.join(", ", tableNames()));
    return tables.get(tableNames().indexOf(name)).dataset();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("This result, or its graph, has been closed.");
    }
  }

  public String summary() {
    return summary;
  }

  public List<String> notices() {
    return notices;
  }

  /** The first rows of each table, as text. */
  public String preview() {
    requireOpen();
    return tables.stream().map(Preview::of).collect(Collectors.joining("\n"));
  }

  /** Makes closing this close something more. */
  public void alsoClose(Runnable cleanup) {
    scope.onClose(cleanup);
  }

  @Override
  public void close() {
    scope.close();
  }
}
