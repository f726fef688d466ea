package io.hitwalk.internal.layout;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.stationary.EdgeChain;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;

/** Where blocks live and where batches run. The algorithms are the same in either layout. */
public interface ExecutionLayout {
  /** Makes rows from one of several equal slices of a block's value. */
  interface Slicer<T, R> extends Serializable {
    Iterator<R> rows(T value, int slice, int slices);
  }

  /** One of several independent pieces of work on a whole chain. */
  interface Task<R> extends Serializable {
    R run(EdgeChain chain, int index, Monitor monitor);
  }

  /**
   * A question's answers, stored until the attempt's scope closes.
   *
   * @param harvests each with the block that it belongs to
   * @param width the most targets that were solved together
   * @param preconditioner what the network form chose, or empty
   */
  record Answers(
      JavaRDD<Pair<Block, List<BatchResult>>> harvests,
      SolveTotals tally,
      int width,
      String preconditioner) {}

  /** The input's rows, where blocks will be built from them. */
  Shards<List<Chunk>> rowsOf(Input input);

  /**
   * Solves for all of a question's targets. Unless told otherwise, it stops at the first failure.
   */
  Answers answer(Model model, HittingQuery question, Attempt attempt);

  /** How many {@link #run tasks} can go on at once. */
  int tasksAtOnce();

  /** Runs tasks that each need the whole chain, and returns their results in order. */
  <R> List<R> run(Model model, int tasks, Task<R> task, Attempt attempt);

  /** Rows from every block, in about as many partitions as their number calls for. */
  <T, R> JavaRDD<R> slice(Shards<T> values, long rows, Slicer<T, R> slicer, Scope scope);

  /** Adds up, for each block, the vectors that bear its index. The result is sealed. */
  Shards<double[]> sumByBlock(JavaPairRDD<Integer, double[]> vectors);

  /** The sum of two vectors, as a new one. */
  static double[] add(double[] a, double[] b) {
    double[] sum = a.clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += b[i];
    }
    return sum;
  }
}
