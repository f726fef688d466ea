package io.hitwalk.internal.graph;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts of one block, or of a whole graph. */
public final class GraphStatistics implements Serializable {

  /** Beyond this ratio of two weights at one node, step probabilities would underflow. */
  private static final double MAX_WEIGHT_RATIO = 1e280;

  private long nodes;
  private long states;
  private long loops;
  private long deadEnds;
  private long sinks;
  private long lineArcs;
  private long maxDegree;
  private long maxBlockStates;
  private long maxBlockNodes;
  private long bytes;
  private long cutArcs;
  private boolean isScattered;
  private @Nullable String firstDeadEnd;
  private @Nullable String badWeights;

  /** The nodes that those two name, so that the first is the same however the graph is cut. */
  private Object deadEndKey = "";

  private Object badWeightsKey = "";

  private GraphStatistics() {}

  static GraphStatistics ofBlock(Block block) {
    GraphStatistics counts = new GraphStatistics();
    counts.nodes = block.nodes();
    counts.states = block.states();
    counts.maxBlockStates = Math.max(block.states(), block.out.arcs());
    counts.bytes = block.bytes();

    for (int node = 0; node < block.nodes(); node++) {
      int degree = block.out.degree(node);
      counts.sinks += degree == 0 ? 1 : 0;
      counts.loops += block.out.find(node, block.vertexOf(node)) >= 0 ? 1 : 0;
      counts.lineArcs += (long) degree * block.in.degree(node);
      counts.maxDegree = Math.max(counts.maxDegree, Math.max(degree, block.in.degree(node)));
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        if (block.isDeadEnd(node, state) && counts.deadEnds++ == 0) {
          counts.firstDeadEnd = block.ids.get(block.in.other[state]) + " -> " + block.id(node);
          counts.deadEndKey = block.id(node);
        }
      }
      if (block.out.weight != null && counts.badWeights == null) {
        counts.badWeights = checkWeights(block, node);
        counts.badWeightsKey = counts.badWeights == null ? "" : block.id(node);
      }
    }
    counts.maxBlockNodes = block.nodes();
    counts.isScattered = block.ownership.isScattered();
    if (block.blockCount() > 1) {
      counts.cutArcs =
          Arrays.stream(block.out.other).filter(v -> block.nodeOfVertex(v) < 0).count();
    }
    return counts;
  }

  private static @Nullable String checkWeights(Block block, int node) {
    double least = Double.MAX_VALUE;
    double sum = 0;
    for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
      least = Math.min(least, block.out.weight(arc));
      sum += block.out.weight(arc);
    }
    if (sum == Double.POSITIVE_INFINITY) {
      return "The weights at node '" + block.id(node) + "' add up to more than a double holds.";
    }
    return sum / least > MAX_WEIGHT_RATIO
        ? "The weights at node '" + block.id(node) + "' differ by a factor above 1e280."
        : null;
  }

  GraphStatistics add(GraphStatistics other) {
    nodes += other.nodes;
    states += other.states;
    loops += other.loops;
    deadEnds += other.deadEnds;
    sinks += other.sinks;
    lineArcs += other.lineArcs;
    bytes += other.bytes;
    maxDegree = Math.max(maxDegree, other.maxDegree);
    maxBlockStates = Math.max(maxBlockStates, other.maxBlockStates);
    maxBlockNodes = Math.max(maxBlockNodes, other.maxBlockNodes);
    cutArcs += other.cutArcs;
    if (other.firstDeadEnd != null
        && (firstDeadEnd == null || Ids.ORDER.compare(other.deadEndKey, deadEndKey) < 0)) {
      firstDeadEnd = other.firstDeadEnd;
      deadEndKey = other.deadEndKey;
    }
    if (other.badWeights != null
        && (badWeights == null || Ids.ORDER.compare(other.badWeightsKey, badWeightsKey) < 0)) {
      badWeights = other.badWeights;
      badWeightsKey = other.badWeightsKey;
    }
    return this;
  }

  public long nodes() {
    return nodes;
  }

  /** The arcs; an undirected edge is two, and a loop is one. */
  public long states() {
    return states;
  }

  /** The edges, loops included. */
  public long edges(boolean directed) {
    return directed ? states : (states + loops) / 2;
  }

  public long loops() {
    return loops;
  }

  public long deadEnds() {
    return deadEnds;
  }

  public long sinks() {
    return sinks;
  }

  /** The line graph's arcs, steps back included. */
  public long lineArcs() {
    return lineArcs;
  }

  public long maxDegree() {
    return maxDegree;
  }

  /** The most arcs that one block holds in one direction. */
  public long maxBlockStates() {
    return maxBlockStates;
  }

  public long maxBlockNodes() {
    return maxBlockNodes;
  }

  boolean isScattered() {
    return isScattered;
  }

  /** The arcs whose ends lie in different blocks. */
  public long cutArcs() {
    return cutArcs;
  }

  public long bytes() {
    return bytes;
  }

  public @Nullable String firstDeadEnd() {
    return firstDeadEnd;
  }

  /** What is wrong with the weights, if doubles cannot work with them. */
  public @Nullable String badWeights() {
    return badWeights;
  }
}
