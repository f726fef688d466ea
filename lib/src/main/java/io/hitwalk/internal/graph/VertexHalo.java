package io.hitwalk.internal.graph;

import io.hitwalk.internal.loop.Scatter;
import io.hitwalk.internal.loop.Tiled;
import io.hitwalk.internal.loop.Tiling;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Places;
import io.hitwalk.internal.shard.Shards;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The exchange that turns a vector over a block's nodes into one over its vertices. A node's value
 * goes once to each block that has an arc to or from it. Both sides know those arcs, so they agree
 * on the order without asking. A vertex of another block that no arc here touches gets 0.
 */
public final class VertexHalo implements Tiled, Serializable {
  public final Block block;
  public final Scatter scatter;

  public VertexHalo(Block block) {
    this.block = block;
    Adjacency[] arcs =
        block.directed ? new Adjacency[] {block.out, block.in} : new Adjacency[] {block.out};
    IntArrayList[] sent = nodesByNeighbour(block, arcs);
    IntArrayList[] received = verticesByOwner(block, arcs);
    sent[block.index] = IntArrayList.toList(IntStream.range(0, block.nodes()));
    received[block.index] = IntArrayList.toList(sent[block.index].intStream().map(block::vertexOf));
    // The vertices that nothing is sent for stand behind the block's own, where nothing arrives.
    BitSet missed = new BitSet();
    missed.set(0, block.ids.size());
    Arrays.stream(received).forEach(vertices -> vertices.forEach(missed::clear));
    missed.stream().forEach(received[block.index]::add);
    scatter = new Scatter(block.index, Scatter.Side.of(sent), Scatter.Side.of(received));
  }

  @Override
  public Tiling tiling() {
    return Tiling.uniform(0, block.nodes());
  }

  /** For each block, the ascending nodes that have one of some arcs with a vertex of that block. */
  public static IntArrayList[] nodesByNeighbour(Block block, Adjacency... adjacencies) {
    IntArrayList[] nodes = lists(block);
    int[] last = new int[nodes.length];
    Arrays.fill(last, -1);
    for (int node = 0; node < block.nodes(); node++) {
      for (Adjacency arcs : adjacencies) {
        for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
          int owner = block.ownerOf(arcs.other[arc]);
          if (last[owner] != node) {
            last[owner] = node;
            nodes[owner].add(node);
          }
        }
      }
    }
    return nodes;
  }

  /** For each block, its ascending vertices at the other ends of some arcs. */
  public static IntArrayList[] verticesByOwner(Block block, Adjacency... adjacencies) {
    BitSet touched = new BitSet(block.ids.size());
    for (Adjacency arcs : adjacencies) {
      for (int vertex : arcs.other) {
        touched.set(vertex);
      }
    }
    IntArrayList[] vertices = lists(block);
    touched.stream().forEach(vertex -> vertices[block.ownerOf(vertex)].add(vertex));
    return vertices;
  }

  private static IntArrayList[] lists(Block block) {
    IntArrayList[] lists = new IntArrayList[block.blockCount()];
    Arrays.setAll(lists, unused -> new IntArrayList());
    return lists;
  }

  /** What a node tells its neighbours, given something that its block has. */
  public interface Message<T> extends Serializable {
    double of(T value, int node);
  }

  /** Each vertex's {@link Places place}. The shards are read twice. */
  public static Shards<double[]> places(Shards<VertexHalo> halos) {
    return spread(halos, halos, (halo, node) -> Places.of(halo.block.index, node));
  }

  /** One exchange outside a loop, of one number for each node. Both shards are read twice. */
  public static <T> Shards<double[]> spread(
      Shards<VertexHalo> halos, Shards<T> values, Message<T> message) {
    return Scatter.exchange(
        halos.zip(
            values,
            (halo, value) -> {
              double[] byNode = new double[halo.block.nodes()];
              Arrays.setAll(byNode, node -> message.of(value, node));
              return new Pair<>(halo.scatter, byNode);
            }));
  }
}
