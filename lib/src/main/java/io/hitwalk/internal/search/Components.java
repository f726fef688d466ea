package io.hitwalk.internal.search;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.VertexHalo;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Shards;
import java.util.Arrays;

/**
 * Connected components, with direction ignored. Each block joins what it can see by union-find;
 * blocks then pass on the least label until none falls, so rounds count only crossings of blocks.
 */
public final class Components {
  private enum Vector implements VectorName {
    /** By node. */
    LABEL
  }

  private Components() {}

  /** For each node, the least node number in its component. The result is sealed. */
  public static Shards<long[]> of(Shards<Block> blocks) {
    if (blocks.count() == 1) {
      return blocks.map(block -> Arrays.stream(groups(block)).asLongStream().toArray()).seal();
    }
    Shards<VertexHalo> halos = blocks.map(VertexHalo::new).keep();
    try (Loop<VertexHalo> loop = new Loop<>(halos, 1)) {
      loop.then(Components::start);
      do {
        loop.exchange(Vector.LABEL, halo -> halo.scatter);
      } while (loop.finish(Components::lower).count() > 0);
      return loop.view(
              (halo, work) ->
                  Arrays.stream(work.get(Vector.LABEL)).mapToLong(l -> (long) l).toArray())
          .seal();
    } finally {
      halos.free();
    }
  }

  private static void start(VertexHalo halo, Workspace work) {
    int[] groups = groups(halo.block);
    work.attachment = groups;
    Arrays.setAll(
        work.uninitialised(Vector.LABEL),
        node -> halo.block.number(groups[halo.block.vertexOf(node)]));
  }

  /** Gives each node the least label in its group, and counts those that fall. */
  private static void lower(VertexHalo halo, Workspace work) {
    int[] groups = work.attachment(int[].class);
    double[] labels = work.edit(Vector.LABEL);
    double[] least = labels.clone();
    for (int vertex = 0; vertex < groups.length; vertex++) {
      if (groups[vertex] >= 0) {
        least[groups[vertex]] = Math.min(least[groups[vertex]], work.inbox()[vertex]);
      }
    }
    for (int node = 0; node < labels.length; node++) {
      double label = least[groups[halo.block.vertexOf(node)]];
      work.reduction().addCount(label < labels[node] ? 1 : 0);
      labels[node] = label;
    }
  }

  /** For each vertex, the least node that the block's own arcs join it to, or −1. */
  private static int[] groups(Block block) {
    int[] parent = new int[block.ids.size()];
    Arrays.setAll(parent, vertex -> vertex);
    join(block, block.out, parent);
    if (block.directed) {
      join(block, block.in, parent);
    }
    int[] least = new int[parent.length];
    Arrays.fill(least, -1);
    for (int node = block.nodes() - 1; node >= 0; node--) {
      least[root(parent, block.vertexOf(node))] = node;
    }
    int[] groups = new int[parent.length];
    Arrays.setAll(groups, vertex -> least[root(parent, vertex)]);
    return groups;
  }

  private static void join(Block block, Adjacency arcs, int[] parent) {
    for (int node = 0; node < block.nodes(); node++) {
      int a = root(parent, block.vertexOf(node));
      for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
        int b = root(parent, arcs.other[arc]);
        parent[Math.max(a, b)] = Math.min(a, b);
        a = Math.min(a, b);
      }
    }
  }

  private static int root(int[] parent, int vertex) {
    int at = vertex;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
