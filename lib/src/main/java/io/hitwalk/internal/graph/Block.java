package io.hitwalk.internal.graph;

import java.io.Serializable;

/**
 * A range of a graph's nodes, with all their arcs in and out.
 *
 * <p>A block numbers three things. Its <em>vertices</em> are its own nodes and their neighbours, in
 * id order; since blocks own ranges of ids, each block's vertices are a range too. Its
 * <em>nodes</em> are the vertices that it owns, counted from 0. Its <em>states</em> are the arcs
 * into its nodes: state (i, j) lives with j, where the next step is chosen. With one block,
 * vertices and nodes are the same. Nothing here changes once it is built.
 */
public final class Block implements Serializable {

  /** This block's position among the blocks. */
  public final int index;

  /** The id of each vertex. */
  public final Ids ids;

  /** Block b owns the vertices from {@code owned[b]} to {@code owned[b + 1]}. */
  public final int[] owned;

  /** For each node, the vertices that its arcs lead to, and the arcs' attributes. */
  public final Adjacency out;

  /**
   * For each node, the vertices that its states come from. In an undirected graph this is {@link
   * #out} itself, and in a directed one it carries no attributes.
   */
  public final Adjacency in;

  public final boolean directed;

  /** The number, in the whole graph, of node 0. */
  public final long firstNode;

  /** The number, in the whole graph, of state 0. */
  public final long firstState;

  /** A block whose nodes and states are numbered from 0, until {@link Graph#of} places it. */
  public Block(int index, Ids ids, int[] owned, Adjacency out, Adjacency in, boolean directed) {
    this(index, ids, owned, out, in, directed, 0, 0);
  }

  private Block(
      int index,
      Ids ids,
      int[] owned,
      Adjacency out,
      Adjacency in,
      boolean directed,
      long firstNode,
      long firstState) {
    this.index = index;
    this.ids = ids;
    this.owned = owned;
    this.out = out;
    this.in = in;
    this.directed = directed;
    this.firstNode = firstNode;
    this.firstState = firstState;
  }

  Block startingAt(long node, long state) {
    return new Block(index, ids, owned, out, in, directed, node, state);
  }

  public int blockCount() {
    return owned.length - 1;
  }

  public int nodes() {
    return out.rows();
  }

  public int states() {
    return in.arcs();
  }

  public int vertexOf(int node) {
    return owned[index] + node;
  }

  /** The node that a vertex is, or −1 if another block owns it. */
  public int nodeOfVertex(int vertex) {
    return vertex >= owned[index] && vertex < owned[index + 1] ? vertex - owned[index] : -1;
  }

  /** The node that has a number in the whole graph, or −1 if another block owns it. */
  public int nodeOfNumber(long number) {
    return number >= firstNode && number - firstNode < nodes() ? (int) (number - firstNode) : -1;
  }

  /** The block that owns a vertex. */
  public int ownerOf(int vertex) {
    return rangeOf(owned, vertex);
  }

  /** The node that a state leads to. */
  public int nodeOfState(int state) {
    return rangeOf(in.start, state);
  }

  /** A node's key, as in {@link Ids}. */
  public Object id(int node) {
    return ids.get(vertexOf(node));
  }

  /** For state (i, j) of node j, the position in {@link #out} of the arc (j, i), or −1. */
  public int back(int node, int state) {
    return directed ? out.find(node, in.other[state]) : state;
  }

  /**
   * True if a node of an undirected graph lies on a chain: it has two edges, and neither is a loop.
   */
  public boolean isLink(int node) {
    return out.degree(node) == 2 && out.find(node, vertexOf(node)) < 0;
  }

  /** True if the only way on from a state is back. */
  public boolean isDeadEnd(int node, int state) {
    return out.degree(node) == 1 && back(node, state) >= 0;
  }

  /** The r with {@code limits[r] <= value < limits[r + 1]}, where ranges may be empty. */
  public static int rangeOf(int[] limits, int value) {
    int low = 0;
    for (int high = limits.length - 1; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (limits[middle] <= value) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The digest of the block's ids, arcs and attributes, and of where the graph was cut. */
  public String digest() {
    Digest digest = new Digest().add(index).add(directed).add(owned).add(ids.size());
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      digest.addKey(ids.get(vertex));
    }
    out.attributes.addTo(digest.add(out.start).add(out.other));
    return (directed ? digest.add(in.start).add(in.other) : digest).finish();
  }

  /** Roughly the heap that this block takes. */
  public long bytes() {
    return ids.bytes() + out.bytes() + (directed ? in.bytes() : 0);
  }
}
