package io.hitwalk.internal.graph;

import io.hitwalk.errors.InvalidInputException;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;

/** Builds one block from the rows that touch it, in time linear in the rows but for sorting. */
final class BlockAssembler {
  /** The most entries that a JVM gives an array. */
  private static final int ARRAY_LIMIT = Integer.MAX_VALUE - 8;

  private interface ArcVisitor {
    void visit(int node, int vertex, double weight);
  }

  private final List<Chunk> chunks;
  private final GraphShape shape;
  private final Ids ids;
  private final int[] owned;
  private final int index;

  BlockAssembler(List<Chunk> chunks, GraphShape shape, Splitters splitters, int index) {
    this.chunks = chunks;
    this.shape = shape;
    this.ids = Ids.union(chunks.stream().map(chunk -> chunk.ids).toList());
    this.owned = splitters.ranges(ids);
    this.index = index;
  }

  Block block() {
    Adjacency out = adjacency(true, !shape.directed);
    Adjacency in = shape.directed ? adjacency(false, true) : out;
    return new Block(index, ids, owned, out, in, shape.directed);
  }

  private Adjacency adjacency(boolean bySource, boolean byTarget) {
    int nodes = owned[index + 1] - owned[index];
    int[] start = new int[nodes + 1];
    forEachArc(bySource, byTarget, (node, vertex, weight) -> start[node + 1]++);
    for (int node = 0; node < nodes; node++) {
      if ((long) start[node] + start[node + 1] > ARRAY_LIMIT) {
        throw new InvalidInputException(
            "One block would hold more than 2^31 arcs. Use --layout partitioned with more"
                + " --partitions.");
      }
      start[node + 1] += start[node];
    }
    int[] next = start.clone();
    int[] other = new int[start[nodes]];
    double[] weights = new double[shape.weighted && bySource ? other.length : 0];
    forEachArc(
        bySource,
        byTarget,
        (node, vertex, weight) -> {
          int arc = next[node]++;
          other[arc] = vertex;
          if (weights.length > 0) {
            weights[arc] = weight;
          }
        });
    int size = 0;
    for (int node = 0; node < nodes; node++) {
      int from = start[node];
      start[node] = size;
      size =
          weights.length > 0
              ? addUp(other, weights, from, next[node], size)
              : collapse(other, from, next[node], size);
    }
    start[nodes] = size;
    return new Adjacency(
        start,
        IntArrays.trim(other, size),
        shape.weighted && bySource ? DoubleArrays.trim(weights, size) : null);
  }

  private void forEachArc(boolean bySource, boolean byTarget, ArcVisitor visitor) {
    int first = owned[index];
    int end = owned[index + 1];
    for (Chunk chunk : chunks) {
      int[] vertexOf = chunk.ids.positionsIn(ids);
      for (int row = 0; row < chunk.edgeRows(); row++) {
        int source = vertexOf[chunk.edges[2 * row]];
        int target = vertexOf[chunk.edges[2 * row + 1]];
        double weight = chunk.weight(row);
        if (weight == 0 || (source == target && shape.dropLoops)) {
          continue;
        }
        if (bySource && source >= first && source < end) {
          visitor.visit(source - first, target, weight);
        }
        if (byTarget && target >= first && target < end && !(bySource && source == target)) {
          visitor.visit(target - first, source, weight);
        }
      }
    }
  }

  /** Sorts one row, drops its repeats and moves it down to {@code size}; returns its new end. */
  private static int collapse(int[] other, int from, int to, int size) {
    Arrays.sort(other, from, to);
    int end = size;
    for (int arc = from; arc < to; arc++) {
      if (end == size || other[arc] != other[end - 1]) {
        other[end++] = other[arc];
      }
    }
    return end;
  }

  /** Like {@link #collapse}. Repeats add up in input order, so both ends get the same sum. */
  private static int addUp(int[] other, double[] weights, int from, int to, int size) {
    long[] order = new long[to - from];
    Arrays.setAll(order, i -> (long) other[from + i] << 32 | i);
    Arrays.sort(order);
    double[] row = Arrays.copyOfRange(weights, from, to);
    int end = size;
    for (long entry : order) {
      int vertex = (int) (entry >>> 32);
      if (end == size || vertex != other[end - 1]) {
        other[end] = vertex;
        weights[end++] = 0;
      }
      weights[end - 1] += row[(int) entry];
    }
    return end;
  }
}
