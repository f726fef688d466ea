package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.hitting.network.Rescaling;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Totals;
import java.util.Arrays;

/**
 * Finds where each arc of a partitioned graph leads when chains are passed through. A <em>link</em>
 * is a node of degree 2 with no loop, except for one node of each cycle that stands alone; every
 * other node is an <em>end</em>. Rounds count only the crossings of blocks in a chain.
 */
final class ChainContraction {
  /**
   * What is seen along an arc: the first end's number, and how many steps away it is (0: unknown).
   */
  static final int END = 0;

  static final int STEPS = 1;

  /** That end's degree, and the position in its block of its arc that leads back here. */
  static final int DEGREE = 2;

  static final int ARC = 3;
  static final int FIELDS = 4;

  private enum Vector implements VectorName {
    /** The fields of each out-arc. */
    SEEN,
    /** The fields that the neighbour at each arc's other end is to get. */
    SENT
  }

  private ChainContraction() {}

  /**
   * Each block's Laplacian. The result is sealed.
   *
   * @param rescale true if some block's weights need {@link Rescaling}
   */
  static Shards<LaplacianBlock> follow(Shards<Block> blocks, double alpha, boolean rescale) {
    Shards<long[]> components = Components.of(blocks, false);
    Shards<Routing> routings = blocks.map(Routing::new).keep();
    try (Loop<Routing> loop = new Loop<>(routings, FIELDS)) {
      Shards<double[]> onlyLinks =
          Totals.MINIMUM.byKey(
              blocks.zip(components, (block, labels) -> new Pair<>(labels, candidates(block))));
      loop.then(components.zip(onlyLinks, Pair::new), ChainContraction::start);
      do {
        loop.then(ChainContraction::send);
        Routing.toSlots(loop, Vector.SENT);
      } while (loop.finish(ChainContraction::receive).count() > 0);
      Shards<Adjacency> arcs =
          rescale ? Rescaling.of(blocks, components) : blocks.map(block -> block.out);
      return loop.view((routing, work) -> new Pair<>(routing.block, work))
          .zip(
              components.with(arcs),
              (both, own) ->
                  LaplacianBlock.of(
                      both.first,
                      own.second,
                      alpha,
                      own.first,
                      both.second.attachment(boolean[].class),
                      both.second.get(Vector.SEEN)))
          .seal();
    } finally {
      routings.free();
      components.free();
    }
  }

  private static boolean mayBeLink(Block block, int node) {
    return block.out.weight == null && block.isLink(node);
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
    work.zeroed(Vector.SEEN);
  }

  /** Writes on each arc what the neighbour at its other end sees in looking this way. */
  private static void send(Routing routing, Workspace work) {
    Block block = routing.block;
    Adjacency arcs = block.out;
    double[] sent = work.zeroed(Vector.SENT);
    double[] seen = work.get(Vector.SEEN);
    boolean[] link = work.attachment(boolean[].class);
    for (int node = 0; node < link.length; node++) {
      for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
        if (link[node]) {
          extend(seen, otherArc(arcs, node, arc), sent, arc);
        } else {
          sent[arc * FIELDS + END] = block.firstNode + node;
          sent[arc * FIELDS + STEPS] = 1;
          sent[arc * FIELDS + DEGREE] = arcs.degree(node);
          sent[arc * FIELDS + ARC] = arc;
        }
      }
    }
  }

  /**
   * Takes in what is new, carries it on through this block's links, and counts the arcs that are
   * left.
   */
  private static void receive(Routing routing, Workspace work) {
    Adjacency arcs = routing.block.out;
    double[] seen = work.edit(Vector.SEEN);
    for (int node = 0; node < arcs.rows(); node++) {
      for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
        int from = routing.slot[arc] * FIELDS;
        if (seen[arc * FIELDS + STEPS] == 0 && work.inbox()[from + STEPS] > 0) {
          System.arraycopy(work.inbox(), from, seen, arc * FIELDS, FIELDS);
          carry(routing.block, work.attachment(boolean[].class), seen, node, arc);
        }
      }
    }
    long unknown = 0;
    for (int at = STEPS; at < seen.length; at += FIELDS) {
      unknown += seen[at] == 0 ? 1 : 0;
    }
    work.reduction().addCount(unknown);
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
