package io.hitwalk.internal.partition;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.loop.Scatter;
import io.hitwalk.internal.loop.Tiled;
import io.hitwalk.internal.loop.Tiling;
import io.hitwalk.internal.shard.Places;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * One block's share of a level of coarsening: an undirected graph whose nodes stand for clusters of
 * the input's nodes. Its <em>points</em> are its own nodes and then their neighbours in other
 * blocks, by ascending {@link Places place}.
 */
final class CoarseGraph implements Tiled, Serializable {
  /** A letter that builds a level is a node's place, a neighbour's place, and an amount. */
  static final int FIELDS = 3;

  /** In place of a neighbour, this says that the amount adds to the node's own size. */
  static final long SIZE = -1;

  final int index;

  /** For each node, the input's arcs that it stands for. */
  final long[] size;

  /** Each node's edges: the point that each leads to, and the input's arcs that it stands for. */
  final int[] start;

  final int[] other;
  final int[] strength;

  /** Brings the values at all points. */
  final Scatter halo;

  private final long[] ghosts;

  /** Takes {@link Letters} that list each edge at both its ends. Repeated edges add up. */
  CoarseGraph(int index, int blocks, long[] letters) {
    this.index = index;
    int nodes = 0;
    LongOpenHashSet elsewhere = new LongOpenHashSet();
    for (int at = 0; at < letters.length; at += FIELDS) {
      nodes = Math.max(nodes, Places.row(letters[at]) + 1);
      if (letters[at + 1] != SIZE && Places.block(letters[at + 1]) != index) {
        elsewhere.add(letters[at + 1]);
      }
    }
    ghosts = elsewhere.toLongArray();
    Arrays.sort(ghosts);
    size = new long[nodes];
    start = new int[nodes + 1];
    int[] listed = list(letters);
    int[] ends = new int[listed.length];
    int[] sums = new int[listed.length];
    merge(letters, listed, ends, sums);
    other = Arrays.copyOf(ends, start[nodes]);
    strength = Arrays.copyOf(sums, start[nodes]);
    halo = halo(blocks);
  }

  /** Adds up the sizes, and returns where the other letters begin, node by node. */
  private int[] list(long[] letters) {
    for (int at = 0; at < letters.length; at += FIELDS) {
      if (letters[at + 1] == SIZE) {
        size[Places.row(letters[at])] += letters[at + 2];
      } else {
        start[Places.row(letters[at])]++;
      }
    }
    CsrMatrix.accumulate(start);
    int[] listed = new int[start[nodes()]];
    for (int at = letters.length - FIELDS; at >= 0; at -= FIELDS) {
      if (letters[at + 1] != SIZE) {
        listed[--start[Places.row(letters[at])]] = at;
      }
    }
    return listed;
  }

  private void merge(long[] letters, int[] listed, int[] ends, int[] sums) {
    int[] edgeTo = new int[nodes() + ghosts.length];
    Arrays.fill(edgeTo, -1);
    for (int node = 0, next = 0, edges = 0; node < nodes(); node++) {
      for (; next < start[node + 1]; next++) {
        int point = pointOf(letters[listed[next] + 1]);
        if (edgeTo[point] < start[node]) {
          edgeTo[point] = edges;
          ends[edges++] = point;
        }
        long sum = sums[edgeTo[point]] + letters[listed[next] + 2];
        sums[edgeTo[point]] = (int) Math.min(sum, Integer.MAX_VALUE);
      }
      start[node + 1] = edges;
    }
  }

  private int pointOf(long place) {
    return Places.block(place) == index
        ? Places.row(place)
        : nodes() + Arrays.binarySearch(ghosts, place);
  }

  /** Both blocks know the edges between them, so they agree on the order without asking. */
  private Scatter halo(int blocks) {
    IntArrayList[] sent = new IntArrayList[blocks];
    Arrays.setAll(sent, block -> new IntArrayList());
    for (int node = 0; node < nodes() && ghosts.length > 0; node++) {
      for (int edge = start[node]; edge < start[node + 1]; edge++) {
        IntArrayList rows = sent[Places.block(place(other[edge]))];
        if (other[edge] >= nodes() && (rows.isEmpty() || rows.topInt() != node)) {
          rows.add(node);
        }
      }
    }
    return Scatter.toGhosts(index, sent, nodes(), ghosts);
  }

  /** The finest level, in which an arc of either direction is an edge. */
  static CoarseGraph of(Block block, double[] placeOfVertex) {
    LongArrayList letters = new LongArrayList();
    List<Adjacency> lists = block.directed ? List.of(block.out, block.in) : List.of(block.out);
    for (int node = 0; node < block.nodes(); node++) {
      long own = Places.of(block.index, node);
      long arcs = 0;
      for (Adjacency list : lists) {
        arcs += list.degree(node);
        for (int arc = list.start[node]; arc < list.start[node + 1]; arc++) {
          write(letters, own, (long) placeOfVertex[list.other[arc]], 1);
        }
      }
      write(letters, own, SIZE, arcs);
    }
    return new CoarseGraph(block.index, block.blockCount(), letters.toLongArray());
  }

  /** Adds a letter, unless it is for a loop. */
  static void write(LongArrayList letters, long node, long neighbour, long amount) {
    if (node != neighbour) {
      letters.add(node);
      letters.add(neighbour);
      letters.add(amount);
    }
  }

  /**
   * The letters that make another graph of this one.
   *
   * @param image the place that each point is to have, or a negative number to leave it out
   */
  long[] mapped(IntToLongFunction image) {
    LongArrayList letters = new LongArrayList();
    for (int node = 0; node < nodes(); node++) {
      long own = image.applyAsLong(node);
      if (own < 0) {
        continue;
      }
      write(letters, own, SIZE, size[node]);
      for (int edge = start[node]; edge < start[node + 1]; edge++) {
        long neighbour = image.applyAsLong(other[edge]);
        if (neighbour >= 0) {
          write(letters, own, neighbour, strength[edge]);
        }
      }
    }
    return letters.toLongArray();
  }

  int nodes() {
    return size.length;
  }

  long totalSize() {
    return Arrays.stream(size).sum();
  }

  long place(int point) {
    return point < nodes() ? Places.of(index, point) : ghosts[point - nodes()];
  }

  @Override
  public Tiling tiling() {
    return Tiling.uniform(0, nodes());
  }
}
