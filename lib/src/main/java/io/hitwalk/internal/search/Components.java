package io.hitwalk.internal.search;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Routing;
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
    LABEL,
    SENT
  }

  private Components() {}

  /** For each node, the least node number in its component. The result is sealed. */
  public static Shards<long[]> of(Shards<Block> blocks, boolean directed) {
    if (blocks.count() == 1) {
      return blocks.map(block -> Arrays.stream(groups(block)).asLongStream().toArray()).seal();
    }
    Shards<Routing> routings = blocks.map(Routing::new).keep();
    try (Loop<Routing> loop = new Loop<>(routings, 1)) {
      loop.then(Components::start);
      for (boolean fell = true; fell; ) {
        fell = pass(loop, true) | (directed && pass(loop, false));
      }
      return loop.view(
              (routing, work) ->
                  Arrays.stream(work.attachment(int[].class))
                      .mapToLong(g -> (long) work.get(Vector.LABEL)[g])
                      .toArray())
          .seal();
    } finally {
      routings.free();
    }
  }

  private static void start(Routing routing, Workspace work) {
    work.attachment = groups(routing.block);
    double[] labels = work.put(Vector.LABEL, new double[routing.block.nodes()]);
    Arrays.setAll(labels, node -> routing.block.firstNode + node);
  }

  /** Passes labels along the arcs, against them or with them; true if any label fell. */
  private static boolean pass(Loop<Routing> loop, boolean toSlots) {
    loop.then(
        (routing, work) -> {
          Adjacency arcs = toSlots ? routing.block.in : routing.block.out;
          double[] labels = work.get(Vector.LABEL);
          double[] sent = work.put(Vector.SENT, new double[arcs.arcs()]);
          int[] group = work.attachment(int[].class);
          for (int node = 0; node < arcs.rows(); node++) {
            for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
              sent[toSlots ? arc : routing.slot[arc]] = labels[group[node]];
            }
          }
        });
    if (toSlots) {
      Routing.toSlots(loop, Vector.SENT);
    } else {
      Routing.toStates(loop, Vector.SENT);
    }
    return loop.finish((routing, work) -> lower(routing, work, toSlots)).count() > 0;
  }

  private static void lower(Routing routing, Workspace work, boolean bySlot) {
    Adjacency arcs = bySlot ? routing.block.out : routing.block.in;
    double[] labels = work.edit(Vector.LABEL);
    int[] group = work.attachment(int[].class);
    long fell = 0;
    for (int node = 0; node < arcs.rows(); node++) {
      for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
        double label = work.inbox()[bySlot ? routing.slot[arc] : arc];
        if (label < labels[group[node]]) {
          labels[group[node]] = label;
          fell++;
        }
      }
    }
    work.reduction().addCount(fell);
  }

  /** For each node, the least node of this block that the block's own arcs join it to. */
  private static int[] groups(Block block) {
    int[] parent = new int[block.ids.size()];
    Arrays.setAll(parent, vertex -> vertex);
    join(block, block.out, parent);
    if (block.directed) {
      join(block, block.in, parent);
    }
    int[] least = new int[parent.length];
    for (int node = block.nodes() - 1; node >= 0; node--) {
      least[root(parent, block.vertexOf(node))] = node;
    }
    int[] groups = new int[block.nodes()];
    Arrays.setAll(groups, node -> least[root(parent, block.vertexOf(node))]);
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
