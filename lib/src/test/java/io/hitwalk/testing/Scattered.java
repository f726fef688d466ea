package io.hitwalk.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.build.Relocation;
import io.hitwalk.internal.partition.Partitioner;
import io.hitwalk.internal.shard.Hashes;
import io.hitwalk.internal.shard.Shards;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Graphs whose blocks are no ranges of ids, and their values back in the order of ids. */
public final class Scattered {
  private Scattered() {}

  /** For each vertex, a block drawn by lot. Ids are numbers. */
  public static Shards<int[]> owners(Graph graph, long seed) {
    return graph
        .blocks()
        .map(
            block ->
                IntStream.range(0, block.ids.size())
                    .map(
                        v ->
                            Math.floorMod(
                                Hashes.combine(seed, (Long) block.ids.get(v)), block.blockCount()))
                    .toArray());
  }

  public static Graph byLot(Graph graph, long seed) {
    return Relocation.of(graph, owners(graph, seed));
  }

  /** The graph as the product would cut it. */
  public static Graph partitioned(Graph graph) {
    Shards<int[]> owners = new Partitioner().owners(graph);
    return owners == null ? graph : Relocation.of(graph, owners);
  }

  /** The same graph with its ids in a random order, as hashes would leave them. */
  public static TestGraph shuffled(TestGraph graph, Random random) {
    int[] id = IntArrays.shuffle(IntStream.range(0, graph.n).toArray(), random);
    TestGraph renamed = new TestGraph(graph.n, graph.directed, graph.weighted);
    graph.edges.forEach(edge -> renamed.add(id[edge.source()], id[edge.target()], edge.weight()));
    return renamed;
  }

  /** Takes one value for each node, block after block. */
  public static double[] byNode(Graph graph, double[] values) {
    return sorted(graph.blocks().collect(Block::numbers), values);
  }

  /** Takes one value for each state, block after block. */
  public static double[] byState(Graph graph, double[] values) {
    return sorted(
        graph
            .blocks()
            .collect(
                b ->
                    IntStream.range(0, b.states())
                        .mapToLong(s -> b.number(b.nodeOfState(s)))
                        .toArray()),
        values);
  }

  private static double[] sorted(List<long[]> blocks, double[] values) {
    long[] keys = blocks.stream().flatMapToLong(Arrays::stream).toArray();
    assertThat(values).hasSameSizeAs(keys);
    return IntStream.range(0, keys.length)
        .boxed()
        .sorted(Comparator.comparing(i -> keys[i]))
        .mapToDouble(i -> values[i])
        .toArray();
  }
}
