package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Totals;
import java.util.Arrays;
import java.util.Objects;

/**
 * Finds where each arc of a partitioned graph leads when chains are passed through. A <em>link</em>
 * is a node of degree 2 with no loop, except for one node of each cycle that stands alone; every
 * other node is an <em>end</em>. Rounds count only the crossings of blocks in a chain.
 */
final class Chains {
  /**
   * What is seen along an arc: the first end's number, and how many steps away it is (0: unknown).
   */
  static final int END = 0;

  static final int STEPS = 1;

  /** That end's degree, and the position in its block of its arc that leads back here. */
  static final int DEGREE = 2;

  static final int ARC = 3;
  static final int FIELDS = 4;

  private static final int SEEN = 0;
  private static final int TOLD = 1;

  private Chains() {}

  /**
   * Each block's wiring, not yet told what the other blocks need of it. The result is sealed.
   *
   * @param rescale true if some block's weights need {@link Rescaling}
   */
  static Shards<Wiring> follow(Shards<Block> blocks, double alpha, boolean rescale) {
    Shards<long[]> components = Components.of(blocks, false);
    Shards<Routing> routings = blocks.map(Routing::new).keep();
    try (Loop<Routing> loop = new Loop<>(routings, FIELDS)) {
      Shards<double[]> onlyLinks =
          Totals.MINIMUM.byKey(
              blocks.zip(components, (block, labels) -> new Pair<>(labels, candidates(block))));
      loop.then(components.zip(onlyLinks, Pair::new), Chains::start);
      do {
        loop.then(Chains::tell);
        loop.sendToSlots(TOLD);
      } while (loop.finish(Chains::hear).sums()[0] > 0);
      Shards<Adjacency> arcs =
          rescale ? Rescaling.of(blocks, components) : blocks.map(block -> block.out);
      return loop.view((routing, work) -> new Pair<>(routing.block, work))
          .zip(
              components.with(arcs),
              (both, own) ->
                  Wiring.of(
                      both.first,
                      own.second,
                      alpha,
                      own.first,
                      links(both.second),
                      both.second.get(SEEN)))
          .seal();
    } finally {
      routings.free();
      components.free();
    }
  }

  private static boolean mayBeLink(Block block, int node) {
    return block.out.weight == null
        && block.out.degree(node) == 2
        && block.out.find(node, block.vertexOf(node)) < 0;
  }

  private static double[] candidates(Block block) {
    double[] marks = new double[block.nodes()];
    Arrays.setAll(marks, node -> mayBeLink(block, node) ? 1 : 0);
    return marks;
  }

  private static void start(Routing routing, Workspace work, Pair<long[], double[]> components) {
    Block block = routing.block;
    boolean[] link = new boolean[block.nodes()];
    for (int node = 0; node < link.length; node++) {
      boolean opensCycle =
          components.second[node] == 1 && components.first[node] == block.firstNode + node;
      link[node] = mayBeLink(block, node) && !opensCycle;
    }
    work.attachment = link;
    work.fill(SEEN, 0);
  }

  private static boolean[] links(Workspace work) {
    return (boolean[]) Objects.requireNonNull(work.attachment);
  }

  /** Writes on each arc what the neighbour at its other end sees in looking this way. */
  private static void tell(Routing routing, Workspace work) {
    Block block = routing.block;
    Adjacency arcs = block.out;
    double[] told = work.fill(TOLD, 0);
    boolean[] link = links(work);
    for (int node = 0; node < link.length; node++) {
      for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
        if (link[node]) {
          extend(work.get(SEEN), otherArc(arcs, node, arc), told, arc);
        } else {
          told[arc * FIELDS + END] = block.firstNode + node;
          told[arc * FIELDS + STEPS] = 1;
          told[arc * FIELDS + DEGREE] = arcs.degree(node);
          told[arc * FIELDS + ARC] = arc;
        }
      }
    }
  }

  /** Takes in what is new, carries it on through this block's links, and reports if any remains. */
  private static void hear(Routing routing, Workspace work) {
    Adjacency arcs = routing.block.out;
    double[] seen = work.edit(SEEN);
    for (int node = 0; node < arcs.rows(); node++) {
      for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
        int from = routing.slot[arc] * FIELDS;
        if (seen[arc * FIELDS + STEPS] == 0 && work.inbox()[from + STEPS] > 0) {
          System.arraycopy(work.inbox(), from, seen, arc * FIELDS, FIELDS);
          carry(routing.block, links(work), seen, node, arc);
        }
      }
    }
    long unknown = 0;
    for (int at = STEPS; at < seen.length; at += FIELDS) {
      unknown += seen[at] == 0 ? 1 : 0;
    }
    work.report(unknown);
  }

  private static void carry(Block block, boolean[] link, double[] seen, int first, int firstArc) {
    for (int node = first, arc = firstArc; link[node]; ) {
      int next = block.nodeOfVertex(block.out.other[otherArc(block.out, node, arc)]);
      if (next < 0) {
        return;
      }
      int back = block.out.find(next, block.vertexOf(node));
      extend(seen, arc, seen, back);
      node = next;
      arc = back;
    }
  }

  private static int otherArc(Adjacency arcs, int link, int arc) {
    return 2 * arcs.start[link] + 1 - arc;
  }

  /** Copies what is seen along one arc, if it is known, to another that is a step further away. */
  private static void extend(double[] seen, int arc, double[] into, int further) {
    if (seen[arc * FIELDS + STEPS] > 0) {
      System.arraycopy(seen, arc * FIELDS, into, further * FIELDS, FIELDS);
      into[further * FIELDS + STEPS]++;
    }
  }
}
