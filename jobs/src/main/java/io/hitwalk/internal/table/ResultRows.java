package io.hitwalk.internal.table;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.layout.QueryResult;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.TargetSummary;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Makes the rows of the tables of times from results, one at a time. */
public record ResultRows(IdType ids, boolean sets) implements Serializable {
  private interface Maker extends Serializable {
    Iterator<Row> rows(Block block, BatchResult result, Object[] targets);
  }

  private JavaRDD<Row> rows(QueryResult solved, Maker maker) {
    return solved
        .batches()
        .flatMap(
            part ->
                RowIterators.concat(
                    0,
                    part.second.size(),
                    i -> {
                      BatchResult result = part.second.get(i);
                      Object[] targets =
                          sets
                              ? result.labels
                              : Arrays.stream(result.labels).map(ids::value).toArray();
                      return maker.rows(part.first, result, targets);
                    }));
  }

  /** Target by target, so that Parquet stores that column as a few runs. */
  public JavaRDD<Row> hittingTimes(QueryResult solved) {
    return rows(
        solved,
        (block, result, targets) -> {
          int width = targets.length;
          int nodes = block.nodes();
          int[] entries = result.entries;
          return RowIterators.range(
              0,
              result.times.mean.length,
              i -> {
                int entry = entries == null ? i % nodes * width + i / nodes : entries[i];
                return timeRow(
                    result,
                    entries == null ? entry : i,
                    ids.value(block.id(entry / width)),
                    targets[entry % width]);
              });
        });
  }

  private static Row timeRow(BatchResult result, int at, Object source, Object target) {
    Times times = result.times;
    Object[] row =
        new Object[4 + (times.deviation == null ? 0 : 2) + (result.ranks == null ? 0 : 1)];
    row[0] = source;
    row[1] = target;
    row[2] = times.mean[at];
    row[3] =
        times.probability != null
            ? times.probability[at]
            : Double.isFinite(times.mean[at]) ? 1.0 : 0.0;
    if (times.deviation != null && times.conditional != null) {
      row[4] = times.deviation[at];
      if (!Double.isNaN(times.conditional[at])) {
        row[5] = times.conditional[at];
      }
    }
    if (result.ranks != null) {
      row[row.length - 1] = result.ranks[at];
    }
    return RowFactory.create(row);
  }

  /**
   * @param sound false if something that every target relies on did not converge
   */
  public JavaRDD<Row> targets(QueryResult solved, boolean sound) {
    return rows(
        solved,
        (block, result, targets) ->
            RowIterators.range(
                0,
                result.targets.length,
                column -> {
                  TargetSummary row = result.targets[column];
                  return RowFactory.create(
                      targets[column],
                      row.returnTime,
                      row.meanTime,
                      row.finiteSources,
                      row.meanFiniteTime,
                      row.outcome.bound,
                      row.outcome.sweeps,
                      sound && row.outcome.converged());
                }));
  }

  public JavaRDD<Row> stateTimes(QueryResult solved) {
    return rows(
        solved,
        (block, result, targets) -> {
          double[] times = Objects.requireNonNull(result.times.states);
          return RowIterators.range(
              0,
              times.length,
              i -> {
                int state = i % block.states();
                int column = i / block.states();
                double time = times[state * targets.length + column];
                return Double.isNaN(time)
                    ? null
                    : RowFactory.create(
                        ids.value(block.ids.get(block.in.other[state])),
                        ids.value(block.id(block.nodeOfState(state))),
                        targets[column],
                        time);
              });
        });
  }
}
