package io.hitwalk.testing;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Biased;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Node2Vec;
import io.hitwalk.internal.walk.WalkModel;
import java.util.Random;

/** A seeded random graph with a random walk on it, for the product and for the reference. */
public record Case(long seed, TestGraph graph, WalkModel walk, Reference.Rule rule) {
  public static Case random(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    TestGraph graph = TestGraph.random(random, random.nextBoolean(), random.nextBoolean());
    int kind = random.nextInt(6);
    if (kind < 4) {
      double alpha = kind < 2 ? 0 : kind == 2 ? 1 : random.nextDouble();
      return new Case(seed, graph, new Downweighted(alpha), Reference.downweighted(alpha));
    }
    if (kind == 4) {
      double p = Math.exp(6 * random.nextDouble() - 3);
      double q = random.nextInt(5) == 0 ? 1 : Math.exp(8 * random.nextDouble() - 4);
      return new Case(seed, graph, new Node2Vec(p, q), Reference.node2vec(p, q));
    }
    double[][] w = graph.matrix();
    WalkModel walk = new Biased((i, j, k) -> bias(w, (Long) i, (Long) j, (Long) k));
    return new Case(seed, graph, walk, (unused, i, j, k) -> w[j][k] * bias(w, i, j, k));
  }

  /** Forbids a third of the turns, but never a node's first arc. */
  private static double bias(double[][] w, long i, long j, long k) {
    int first = 0;
    while (w[(int) j][first] == 0) {
      first++;
    }
    return (i * 7 + j * 5 + k * k) % 3 + (k == first ? 1 : 0);
  }

  /** The graph in a number of blocks that depends on the seed, at times more than it has nodes. */
  public Graph blocks() {
    int count = new int[] {1, 1, 2, 3, 17}[(int) (seed % 5)];
    return seed % 3 == 0 && count < 17 ? graph.unreliableGraph(count) : graph.graph(count);
  }

  public MarkovChain chain() {
    return new MarkovChain(blocks(), walk);
  }

  public Reference reference(boolean lifted) {
    return new Reference(graph.matrix(), rule, lifted);
  }

  /** From one to five targets, of which some are sets. */
  public int[][] targets() {
    Random random = new Random(seed);
    int[][] targets = new int[1 + (int) (seed % 7) % 5][];
    for (int i = 0; i < targets.length; i++) {
      targets[i] = random.ints(random.nextInt(4) == 0 ? 3 : 1, 0, graph.n).toArray();
    }
    return targets;
  }

  @Override
  public String toString() {
    return "seed " + seed + ", " + walk.describe() + ", " + graph;
  }
}
