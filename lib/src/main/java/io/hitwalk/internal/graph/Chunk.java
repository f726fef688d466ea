package io.hitwalk.internal.graph;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a graph's input, in columns, with their own dictionary of ids. Readers make chunks,
 * and blocks are built from them. Rows stand as they were read: repeats, loops and zero weights are
 * dealt with, and counted, when blocks are built. Every id in the dictionary is a node, whether or
 * not a row holds it.
 */
public final class Chunk implements Serializable {

  public final Ids ids;

  /** Source and target of each edge row, in turn, as positions in {@link #ids}. */
  public final int[] edges;

  /** The attributes of each edge row. The weights are left out if all are 1. */
  public final ArcColumns attributes;

  /** The column of weights, or null. */
  public final double @Nullable [] weights;

  /** Previous, current and next node of each observed trigram, in turn. */
  public final int[] trigrams;

  /** How often each trigram was observed. */
  public final double[] counts;

  public Chunk(Ids ids, int[] edges, ArcColumns attributes, int[] trigrams, double[] counts) {
    this.ids = ids;
    this.edges = edges;
    this.attributes = attributes;
    this.weights = attributes.find(ArcAttribute.WEIGHT);
    this.trigrams = trigrams;
    this.counts = counts;
  }

  public int edgeRows() {
    return edges.length / 2;
  }

  public double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /** A chunk of some rows, whose dictionary holds only their ids and some given nodes. */
  public Chunk select(int[] nodes, int[] edgeRows, int[] trigramRows) {
    int[] someEdges = new int[2 * edgeRows.length];
    Arrays.setAll(someEdges, i -> edges[2 * edgeRows[i / 2] + i % 2]);
    int[] someTrigrams = new int[3 * trigramRows.length];
    Arrays.setAll(someTrigrams, i -> trigrams[3 * trigramRows[i / 3] + i % 3]);
    return new Chunk(
        ids.keepOnly(nodes.clone(), someEdges, someTrigrams),
        someEdges,
        attributes.select(edgeRows),
        someTrigrams,
        Arrays.stream(trigramRows).mapToDouble(row -> counts[row]).toArray());
  }

  /** Roughly the heap that this chunk takes. */
  public long bytes() {
    return ids.bytes()
        + Integer.BYTES * ((long) edges.length + trigrams.length)
        + (long) Double.BYTES * counts.length
        + attributes.bytes();
  }
}
