package io.hitwalk.internal.graph;

import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Cuts a graph down to some of its arcs, and to the nodes that they touch. */
public final class Subgraph {
  private Subgraph() {}

  /** Keeps the arcs whose states are not 0 in a vector; if undirected, in both directions. */
  public static Graph of(Loop<Routing> loop, VectorName vector, GraphShape shape) {
    Routing.toSlots(loop, vector);
    return Graph.of(
        loop.view((routing, work) -> cut(routing, work.get(vector), work.inbox())), shape);
  }

  private static Block cut(Routing routing, double[] byState, double[] bySlot) {
    Block block = routing.block;
    IntPredicate keepsState = state -> byState[state] != 0;
    IntPredicate keepsArc =
        arc -> bySlot[routing.slot[arc]] != 0 && (block.directed || keepsState.test(arc));
    int[] nodes =
        IntStream.range(0, block.nodes())
            .filter(
                node ->
                    arcsOf(block.out, node).anyMatch(keepsArc)
                        || (block.directed && arcsOf(block.in, node).anyMatch(keepsState)))
            .toArray();
    Adjacency out = block.out.select(nodes, keepsArc);
    Adjacency in = block.directed ? block.in.select(nodes, keepsState) : out;
    int[] vertices = Arrays.stream(nodes).map(block::vertexOf).toArray();
    Ids ids = block.ids.keepOnly(vertices, out.other, block.directed ? in.other : new int[0]);
    int[] owned = new int[block.owned.length];
    Arrays.setAll(
        owned,
        b ->
            block.owned[b] < block.ids.size()
                ? ids.countBelow(block.ids.get(block.owned[b]))
                : ids.size());
    return new Block(block.index, ids, owned, out, in, block.directed);
  }

  private static IntStream arcsOf(Adjacency arcs, int node) {
    return IntStream.range(arcs.start[node], arcs.start[node + 1]);
  }
}
