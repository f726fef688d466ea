package io.hitwalk.internal.report;

import static org.apache.spark.sql.functions.col;

import io.hitwalk.internal.result.Ranking;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;

/** An order by one column, whose values tie within a relative error, as in {@link Ranking}. */
record SortOrder(String column, boolean descending, double error) {
  /** Ties are looked for among this many rows, which are the first by their values alone. */
  static final int CANDIDATES = 1000;

  Column byValue() {
    return descending ? col(column).desc() : col(column).asc();
  }

  /** The first rows in this order. They are given in order of id, which breaks ties. */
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
