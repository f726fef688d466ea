package io.hitwalk.internal.read.scan;

import io.hitwalk.internal.graph.Chunk;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.PairFlatMapFunction;
import scala.Tuple2;

/** Tells whether an input's weights are the transition probabilities of a Markov chain. */
public final class RowSums {
  /** How far rounded probabilities may be from adding up to 1. */
  private static final double ROUNDING = 0.02;

  private RowSums() {}

  public static boolean isOne(double sum) {
    return Math.abs(sum - 1) <= ROUNDING;
  }

  /** Whether a source's weights exceed 1 in one chunk, as in most inputs. That saves a shuffle. */
  static boolean exceedsOne(Chunk chunk) {
    return Arrays.stream(sums(chunk, false)).anyMatch(sum -> sum > 1 + ROUNDING);
  }

  /** Whether each source's weights add up to 1, with {@code bothWays} also those of arcs back. */
  static boolean areAllOne(CachedScan scan, boolean bothWays) {
    if (scan.tasks.stream().anyMatch(task -> task.exceedsOne)
        || scan.tasks.stream().noneMatch(task -> task.hasFractions)) {
      return false;
    }
    PairFlatMapFunction<Chunk, Object, Double> bySource =
        chunk -> {
          double[] sums = sums(chunk, bothWays);
          IntStream sources = IntStream.range(0, sums.length).filter(id -> sums[id] > 0);
          return sources.mapToObj(id -> new Tuple2<>(chunk.ids.get(id), sums[id])).iterator();
        };
    var totals = scan.chunks().flatMapToPair(bySource).reduceByKey(Double::sum, scan.tasks.size());
    return totals.filter(source -> !isOne(source._2())).count() == 0;
  }

  private static double[] sums(Chunk chunk, boolean bothWays) {
    double[] sums = new double[chunk.ids.size()];
    for (int row = 0; row < chunk.edgeRows(); row++) {
      int source = chunk.edges[2 * row];
      int target = chunk.edges[2 * row + 1];
      sums[source] += chunk.weight(row);
      sums[target] += bothWays && target != source ? chunk.weight(row) : 0;
    }
    return sums;
  }
}
