package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.linalg.CsrMatrix;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/** What a batch's targets change in one {@link LaplacianBlock}. It is found once for the batch. */
final class Grounding implements Serializable {
  final TargetCuts cuts;

  /** For each point, whether the cuts touch it. */
  final boolean[] touched;

  /** For each node, whether they touch it or the end of one of its arcs. */
  final boolean[] near;

  /** The ascending entries of a vector that belong to targets. */
  private final int[] held;

  /** The terms that the product gains, which are y(entry) += factor · x(source). */
  private final int[] entry;

  private final int[] source;
  private final double[] factor;

  Grounding(LaplacianBlock block, TargetCuts cuts) {
    this.cuts = cuts;
    touched = cuts.touched(block);
    near = Arrays.copyOf(touched, block.nodes());
    int width = cuts.width();
    CsrMatrix laplacian = block.laplacian;
    EffectiveEdge edge = new EffectiveEdge(block, cuts, touched);
    IntArrayList targets = new IntArrayList();
    IntArrayList entries = new IntArrayList();
    IntArrayList sources = new IntArrayList();
    DoubleArrayList factors = new DoubleArrayList();
    for (int node = 0; node < block.nodes(); node++) {
      for (int column = 0; column < width && touched[node]; column++) {
        if (cuts.isTarget(block.place(node), column)) {
          targets.add(node * width + column);
        }
      }
      for (int arc = laplacian.start[node]; arc < laplacian.start[node + 1]; arc++) {
        int end = laplacian.column[arc];
        if (!touched[end] || block.link[node]) {
          continue;
        }
        near[node] = true;
        edge.follow(node, arc);
        for (int column = 0; column < width; column++) {
          if (edge.isBlocked(column)) {
            // The current c (x − x′) to the end gives way to one into the target.
            for (int point : new int[] {node, end}) {
              entries.add(node * width + column);
              sources.add(point * width + column);
            }
            factors.add(edge.conductance[column] - laplacian.value[arc]);
            factors.add(laplacian.value[arc]);
          }
        }
      }
    }
    held = targets.toIntArray();
    entry = entries.toIntArray();
    source = sources.toIntArray();
    factor = factors.toDoubleArray();
  }

  /** Turns a product with the plain Laplacian into one with this batch's. */
  void correct(double[] x, double[] y) {
    for (int i = 0; i < entry.length; i++) {
      y[entry[i]] += factor[i] * x[source[i]];
    }
    hold(y);
  }

  /** Sets the targets' entries to 0. */
  void hold(double[] vector) {
    for (int at : held) {
      vector[at] = 0;
    }
  }
}
