package io.hitwalk.internal.walk;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.ArcColumns;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Ids;
import io.hitwalk.internal.graph.VertexHalo;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds triangles in distributed form. Each node's list of out-neighbours goes once to every block
 * that owns one of them, and is intersected there with that block's own lists.
 */
final class Neighbourhoods {
  private Neighbourhoods() {}

  /**
   * For each vertex of a block that a state comes from, its out-neighbours that the block knows.
   */
  static Shards<Adjacency> of(Shards<Block> blocks) {
    if (blocks.count() == 1) {
      return blocks.map(block -> block.out);
    }
    return blocks.zip(
        blocks.shuffle(blocks.count(), Neighbourhoods::send), Neighbourhoods::receive);
  }

  /** A message is a dictionary, and three arrays: nodes, where their lists end, and the lists. */
  private static List<Pair<Ids, int[][]>> send(Block block) {

    List<Pair<Ids, int[][]>> messages = new ArrayList<>();
    for (IntArrayList nodes : VertexHalo.nodesByNeighbour(block, block.out)) {
      int[] ends = new int[nodes.size()];
      IntArrayList lists = new IntArrayList();
      for (int i = 0; i < ends.length; i++) {
        int node = nodes.getInt(i);
        lists.addElements(
            lists.size(), block.out.other, block.out.start[node], block.out.degree(node));
        ends[i] = lists.size();
      }
      int[] vertices = nodes.intStream().map(block::vertexOf).toArray();
      int[] neighbours = lists.toIntArray();
      Ids ids = block.ids.keepOnly(vertices, neighbours);
      messages.add(new Pair<>(ids, new int[][] {vertices, ends, neighbours}));
    }
    return messages;
  }

  private static Adjacency receive(Block block, List<Pair<Ids, int[][]>> messages) {
    // The lists arrive sender by sender, and are then put in the order of their vertices.
    int[] start = new int[block.ids.size() + 1];
    int[] arrivedAt = new int[block.ids.size()];
    IntArrayList arrived = new IntArrayList();
    for (Pair<Ids, int[][]> message : messages) {
      int[] vertexOf = message.first.positionsIn(block.ids);
      int[] vertices = message.second[0];
      for (int i = 0, at = 0; i < vertices.length; i++) {
        int vertex = vertexOf[vertices[i]];
        arrivedAt[vertex] = arrived.size();
        for (; at < message.second[1][i]; at++) {
          int neighbour = vertexOf[message.second[2][at]];
          if (neighbour >= 0) {
            arrived.add(neighbour);
          }
        }
        start[vertex + 1] = arrived.size() - arrivedAt[vertex];
      }
    }
    Arrays.parallelPrefix(start, Integer::sum);
    int[] other = new int[arrived.size()];
    for (int vertex = 0; vertex < arrivedAt.length; vertex++) {
      arrived.getElements(
          arrivedAt[vertex], other, start[vertex], start[vertex + 1] - start[vertex]);
    }
    return new Adjacency(start, other, ArcColumns.NONE);
  }

  /**
   * Sets {@code common} to the arcs of a state (i, j), the way back aside, whose ends are also
   * out-neighbours of i. It takes time near the shorter list's length, so hubs stay cheap.
   */
  static void intersect(Adjacency out, RowWriter row, Adjacency neighbours, IntArrayList common) {
    common.clear();
    int first = out.start[row.node()];
    int end = first + row.degree();
    int theirs = neighbours.start[row.previous()];
    int theirEnd = neighbours.start[row.previous() + 1];
    for (int ours = first; ours < end && theirs < theirEnd; ) {
      int a = out.other[ours];
      int b = neighbours.other[theirs];
      if (a < b) {
        ours = skipTo(out.other, ours, end, b);
      } else if (b < a) {
        theirs = skipTo(neighbours.other, theirs, theirEnd, a);
      } else {
        if (a != row.previous()) {
          common.add(ours - first);
        }
        ours++;
        theirs++;
      }
    }
  }

  /** The first position after {@code from} whose value is at least a given one, by galloping. */
  private static int skipTo(int[] sorted, int from, int end, int value) {
    int below = from;
    int stride = 1;
    while (stride < end - below && sorted[below + stride] < value) {
      below += stride;
      stride *= 2;
    }
    if (stride == 1) {
      return below + 1;
    }
    int found = Arrays.binarySearch(sorted, below, below + Math.min(stride, end - below), value);
    return found < 0 ? -found - 1 : found;
  }
}
