package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.graph.Block;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What {@link ChainContraction} has found for a block's arcs to and from links. Any other arc leads
 * straight to an end, and takes no room here.
 */
final class ChainArcs implements Serializable {
  /** For each such arc, in ascending order: the arc, and the fields that are seen along it. */
  final int[] arc;

  final long[] end;
  final int[] steps;
  final int[] endDegree;
  final long[] via;

  /** Where each node's arcs begin here. */
  private final int[] start;

  ChainArcs(ChainContraction found, double[] seen) {
    Block block = found.block;
    start = new int[block.nodes() + 1];
    IntArrayList arcs = new IntArrayList();
    for (int node = 0; node < block.nodes(); node++) {
      for (int some = block.out.start[node]; some < block.out.start[node + 1]; some++) {
        if (found.isLink(block.vertexOf(node)) || found.isLink(block.out.other[some])) {
          arcs.add(some);
        }
      }
      start[node + 1] = arcs.size();
    }
    arc = arcs.toIntArray();
    end = new long[arc.length];
    steps = new int[arc.length];
    endDegree = new int[arc.length];
    via = new long[arc.length];
    double[] fields = new double[ChainContraction.FIELDS];
    for (int node = 0; node < block.nodes(); node++) {
      for (int i = start[node]; i < start[node + 1]; i++) {
        found.look(seen, block.vertexOf(node), block.out.other[arc[i]], fields, 0);
        end[i] = (long) fields[ChainContraction.END];
        steps[i] = (int) fields[ChainContraction.STEPS];
        endDegree[i] = (int) fields[ChainContraction.DEGREE];
        via[i] = (long) fields[ChainContraction.VIA];
      }
    }
  }

  boolean hasAny(int node) {
    return start[node] < start[node + 1];
  }

  /** The position here of one of a node's arcs, or a negative number. */
  int find(int node, int some) {
    return Arrays.binarySearch(arc, start[node], start[node + 1], some);
  }

  /** The steps along any arc of a node to its end. */
  int steps(int node, int some) {
    int at = find(node, some);
    return at < 0 ? 1 : steps[at];
  }

  long bytes() {
    return 4L * start.length + 28L * arc.length;
  }
}
