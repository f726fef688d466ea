package io.hitwalk.internal.read.example;

import io.hitwalk.internal.shard.Hashes;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.function.LongConsumer;

/**
 * A growing graph with heavy-tailed degrees. Node i joins its share of the edges, at least one, to
 * distinct earlier nodes ⌊i·u^γ⌋, with u uniform in [0, 1) and hashed from the seed and i. So the
 * graph is connected, has exactly the edges asked for, and node j has a degree of order j^(1/γ−1):
 * a power law with exponent 2.6.
 */
final class PowerLaw implements Example.Rule {
  private static final double GAMMA = 2.58;

  private final long nodes;
  private final long seed;

  /** Node i adds min(i, edgesPerNode) edges, and {@link #remainder} later nodes add one more. */
  private final long edgesPerNode;

  private final long remainder;

  PowerLaw(long nodes, long edges, long seed) {
    this.nodes = nodes;
    this.seed = seed;
    long low = 1;
    for (long high = nodes - 1; low < high; ) {
      long middle = (low + high + 1) / 2;
      if (edgesAt(middle, nodes) <= edges) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    this.edgesPerNode = low;
    this.remainder = edges - edgesAt(low, nodes);
  }

  private static long edgesAt(long edgesPerNode, long nodes) {
    return edgesPerNode * (edgesPerNode + 1) / 2 + edgesPerNode * (nodes - 1 - edgesPerNode);
  }

  @Override
  public void earlierNeighbours(long node, LongConsumer neighbour) {
    if (node <= edgesPerNode) {
      for (long other = 0; other < node; other++) {
        neighbour.accept(other);
      }
      return;
    }
    long later = nodes - 1 - edgesPerNode;
    long rank = node - edgesPerNode;
    int wanted = (int) (edgesPerNode + rank * remainder / later - (rank - 1) * remainder / later);
    LongOpenHashSet chosen = new LongOpenHashSet(wanted);
    long stream = Hashes.combine(seed, node);
    for (long draw = 0; chosen.size() < wanted; draw++) {
      // StrictMath, since Math.pow may round differently on another executor.
      long other = (long) (node * StrictMath.pow(Hashes.uniform(stream, draw), GAMMA));
      if (other < node && chosen.add(other)) {
        neighbour.accept(other);
      }
    }
  }
}
