package io.hitwalk.internal.report;

import static org.apache.spark.sql.functions.col;

import io.hitwalk.internal.result.Ranking;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;

/**
 * The order of a list: by one column, whose values tie by the rule of {@link Ranking}.
 *
 * @param error the relative error of the values
 */
record SortOrder(String column, boolean descending, double error) {
  /** Ties are looked for among this many rows, which are the first by their values alone. */
  static final int CANDIDATES = 1000;

  Column byValue() {
    return descending ? col(column).desc() : col(column).asc();
  }

  /**
   * The first {@code count} rows in this order. The rows are given in order of id, which breaks
   * ties.
   */
  List<Row> first(int count, List<Row> byId) {
    double[] values =
        byId.stream()
            .mapToDouble(row -> (descending ? -1 : 1) * row.<Double>getAs(column))
            .toArray();
    double[] low =
        Arrays.stream(values).map(v -> Math.min(v * (1 - error), v * (1 + error))).toArray();
    double[] high =
        Arrays.stream(values).map(v -> Math.max(v * (1 - error), v * (1 + error))).toArray();
    return Arrays.stream(Ranking.least(low, high, count)).mapToObj(byId::get).toList();
  }
}
