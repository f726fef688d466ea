package io.hitwalk.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Compressed rows of arcs: row r holds positions {@code start[r]} to {@code start[r + 1]}. */
public final class Adjacency implements Serializable {

  public final int[] start;

  /** The other end of each arc. In a block they ascend within a row, with no repeats. */
  public final int[] other;

  /** What each arc carries, by the same positions as {@link #other}. */
  public final ArcColumns attributes;

  /** The column of weights, which are positive and finite, or null if the graph is unweighted. */
  public final double @Nullable [] weight;

  public Adjacency(int[] start, int[] other, ArcColumns attributes) {
    this.start = start;
    this.other = other;
    this.attributes = attributes;
    this.weight = attributes.find(ArcAttribute.WEIGHT);
  }

  public int rows() {
    return start.length - 1;
  }

  public int arcs() {
    return start[start.length - 1];
  }

  public int degree(int row) {
    return start[row + 1] - start[row];
  }

  public double weight(int arc) {
    return weight == null ? 1 : weight[arc];
  }

  /** The sum of a row's weights, compensated. */
  public double strength(int row) {
    return weight == null ? degree(row) : Arrays.stream(weight, start[row], start[row + 1]).sum();
  }

  /** The position of the arc from a row to a vertex, or −1. */
  public int find(int row, int vertex) {
    return Math.max(-1, Arrays.binarySearch(other, start[row], start[row + 1], vertex));
  }

  /** A copy of some rows, with only those of their arcs that pass a test. */
  public Adjacency select(int[] rows, IntPredicate keepsArc) {
    int[] newStart = new int[rows.length + 1];
    IntArrayList kept = new IntArrayList();
    for (int i = 0; i < rows.length; i++) {
      for (int arc = start[rows[i]]; arc < start[rows[i] + 1]; arc++) {
        if (keepsArc.test(arc)) {
          kept.add(arc);
        }
      }
      newStart[i + 1] = kept.size();
    }
    int[] arcs = kept.toIntArray();
    ArcColumns selected = attributes.select(arcs);
    // The positions are not needed again, so the other ends take their place.
    Arrays.setAll(arcs, i -> other[arcs[i]]);
    return new Adjacency(newStart, arcs, selected);
  }

  /** Roughly the heap that these arcs take. */
  public long bytes() {
    return Integer.BYTES * ((long) start.length + other.length) + attributes.bytes();
  }
}
