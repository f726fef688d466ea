package io.hitwalk.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Which block owns each of one block's vertices. Blocks begin as ranges of ids, which takes no
 * room. Once they follow the graph, they own <em>scattered</em> ids, and each vertex has an entry.
 */
public final class Ownership implements Serializable {
  private static final int[] NONE = {};

  public final int self;
  public final int blocks;

  /** Block b owns the vertices from {@code limits[b]} to {@code limits[b + 1]}, or it is empty. */
  private final int[] limits;

  /** If scattered: each vertex's node, or −1 less its owner; and each node's vertex. */
  private final int[] nodeOrOwner;

  private final int[] vertices;

  private Ownership(int self, int blocks, int[] limits, int[] nodeOrOwner, int[] vertices) {
    this.self = self;
    this.blocks = blocks;
    this.limits = limits;
    this.nodeOrOwner = nodeOrOwner;
    this.vertices = vertices;
  }

  /** Takes the first vertex of each block, and the end of the last. */
  public static Ownership ofRanges(int self, int[] limits) {
    return new Ownership(self, limits.length - 1, limits, NONE, NONE);
  }

  /** Takes each vertex's owner. */
  public static Ownership scattered(int self, int blocks, int[] owners) {
    int[] nodeOrOwner = new int[owners.length];
    IntArrayList vertices = new IntArrayList();
    for (int vertex = 0; vertex < owners.length; vertex++) {
      nodeOrOwner[vertex] = owners[vertex] == self ? vertices.size() : -1 - owners[vertex];
      if (owners[vertex] == self) {
        vertices.add(vertex);
      }
    }
    return new Ownership(self, blocks, NONE, nodeOrOwner, vertices.toIntArray());
  }

  public boolean isScattered() {
    return limits.length == 0;
  }

  int vertexOf(int node) {
    return isScattered() ? vertices[node] : limits[self] + node;
  }

  int nodeOf(int vertex) {
    if (isScattered()) {
      return vertex < 0 ? -1 : Math.max(-1, nodeOrOwner[vertex]);
    }
    return vertex >= limits[self] && vertex < limits[self + 1] ? vertex - limits[self] : -1;
  }

  int ownerOf(int vertex) {
    if (isScattered()) {
      return nodeOrOwner[vertex] >= 0 ? self : -1 - nodeOrOwner[vertex];
    }
    return Block.rangeOf(limits, vertex);
  }

  /** The owners of some ascending vertices, which are numbered anew from 0. */
  public Ownership select(int[] kept) {
    if (isScattered()) {
      return scattered(self, blocks, Arrays.stream(kept).map(this::ownerOf).toArray());
    }
    return ofRanges(
        self,
        Arrays.stream(limits)
            .map(limit -> Arrays.binarySearch(kept, limit))
            .map(found -> found < 0 ? -found - 1 : found)
            .toArray());
  }

  /** Where each block's range of vertices begins, and where the last ends. Empty if scattered. */
  public int[] ranges() {
    return limits;
  }

  Digest addTo(Digest digest) {
    return isScattered() ? digest.add(blocks).add(nodeOrOwner) : digest.add(limits);
  }

  long bytes() {
    return Integer.BYTES * ((long) nodeOrOwner.length + vertices.length);
  }
}
