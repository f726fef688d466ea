package io.hitwalk;

import io.hitwalk.internal.command.LineGraphCommand;
import io.hitwalk.internal.option.QueryOptions;

/**
 * The line graph's arcs. Its table has {@code previous}, {@code current}, {@code next} and {@code
 * probability}.
 */
public final class LineGraphQuery extends Query<LineGraphQuery, TableResult> {
  LineGraphQuery(GraphQueries graph) {
    super(graph, new LineGraphCommand(), TableResult::new);
  }

  /** Refuses a line graph with more rows than this. By default 100 million. */
  public LineGraphQuery maxRows(long rows) {
    return set(QueryOptions.MAX_ROWS, rows);
  }
}
