package io.hitwalk.internal.layout;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * A query's results, stored until the attempt's scope closes.
 *
 * @param batches each with the block that it belongs to
 * @param width the most targets that were solved together
 * @param rounds the most Spark jobs that one batch took, or 0 if each was a task
 * @param equilibrium the π̂ and first steps that the times were lifted with
 */
public record QueryResult(
    JavaRDD<Pair<Block, List<BatchResult>>> batches,
    SolveTotals totals,
    int width,
    long rounds,
    Shards<Equilibrium> equilibrium) {}
