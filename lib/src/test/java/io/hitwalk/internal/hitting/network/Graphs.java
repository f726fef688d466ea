package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.testing.TestGraph;
import java.util.Random;
import java.util.stream.LongStream;

/** Graphs and targets for the tests of the network form. */
public final class Graphs {
  public static final double[] ALPHAS = {0, 0, 1e-300, 1e-9, 0.3, 0.999999, 1};

  private Graphs() {}

  static PartitionedNetworkSolver partitioned(Shards<Block> blocks, double alpha) {
    Shards<long[]> components = Components.of(blocks);
    try {
      return PartitionedNetworkSolver.of(blocks, components, alpha);
    } finally {
      components.free();
    }
  }

  /** Every node on its own, with two random sets among them. */
  public static Batch everyNodeAndSets(int n, Random random) {
    long[][] members = new long[n + 2][];
    for (int column = 0, node = 0; column < members.length; column++) {
      boolean set = column == 1 || column == n + 1;
      members[column] =
          set ? random.longs(3, 0, n).distinct().sorted().toArray() : new long[] {node++};
    }
    return new Batch(members);
  }

  public static Batch singles(long... nodes) {
    return new Batch(LongStream.of(nodes).mapToObj(k -> new long[] {k}).toArray(long[][]::new));
  }

  /** A small dense core whose edges are often chains, with trees and loops anywhere. */
  public static TestGraph subdivided(Random random) {
    TestGraph graph = TestGraph.of(22);
    int core = 2 + random.nextInt(4);
    int next = core;
    while (next < 16) {
      int at = random.nextInt(core);
      for (int links = random.nextInt(4); links > 0; links--) {
        graph.add(at, next);
        at = next++;
      }
      graph.add(at, random.nextInt(core));
    }
    for (; next < graph.n; next++) {
      graph.add(next, random.nextInt(next));
    }
    int looped = random.nextInt(graph.n);
    return graph.add(looped, looped);
  }

  public static TestGraph grid(int side, int depth) {
    TestGraph graph = TestGraph.of(side * side * depth);
    for (int i = 0; i < graph.n; i++) {
      if (i % side > 0) {
        graph.add(i, i - 1);
      }
      if (i / side % side > 0) {
        graph.add(i, i - side);
      }
      if (i >= side * side) {
        graph.add(i, i - side * side);
      }
    }
    return graph;
  }

  public static TestGraph expander(int n, int edges, Random random) {
    TestGraph graph = TestGraph.cycle(n);
    for (int edge = 0; edge < edges; edge++) {
      graph.add(random.nextInt(n), random.nextInt(n));
    }
    return graph;
  }

  /** The same edges with weights of 10 to a random power in a range. */
  public static TestGraph weighted(TestGraph shape, double low, double high, Random random) {
    TestGraph graph = new TestGraph(shape.n, false, true);
    for (TestGraph.Edge edge : shape.edges) {
      graph.add(edge.source(), edge.target(), Math.pow(10, random.nextDouble(low, high)));
    }
    return graph;
  }
}
