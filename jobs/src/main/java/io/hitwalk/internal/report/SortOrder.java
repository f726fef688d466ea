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
    double[] low = new double[byId.size()];
    double[] high = new double[byId.size()];
    for (int i = 0; i < low.length; i++) {
      double value = (descending ? -1 : 1) * byId.get(i).<Double>getAs(column);
      low[i] = Math.min(value * (1 - error), value * (1 + error));
      high[i] = Math.max(value * (1 - error), value * (1 + error));
    }
    return Arrays.stream(Ranking.least(low, high, count)).mapToObj(byId::get).toList();
  }
}
