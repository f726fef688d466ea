package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.hitting.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a batch's targets lie in a partitioned network. It is as small as the batch, and every
 * block gets it.
 *
 * <p>A cut is (end, arc, column, steps, component): that column has a target so many steps from an
 * end, along one of the end's arcs. A link has a cut for each of its two ends, and an end has one
 * with no arc and no steps.
 */
final class TargetCuts implements Serializable {

  static final int NONE = -1;

  private final Batch batch;

  /** In lexical order. */
  private final long[][] cuts;

  /** The ends of the cuts, ascending. */
  private final long[] ends;

  /** For each column, the components that hold its targets, ascending. */
  private final long[][] components;

  TargetCuts(Batch batch, List<long[][]> found) {
    this.batch = batch;
    cuts = found.stream().flatMap(Arrays::stream).sorted(Arrays::compare).toArray(long[][]::new);
    ends = Arrays.stream(cuts).mapToLong(cut -> cut[0]).toArray();
    components = new long[batch.width()][];
    Arrays.setAll(
        components,
        column ->
            Arrays.stream(cuts)
                .filter(cut -> cut[2] == column)
                .mapToLong(cut -> cut[4])
                .sorted()
                .toArray());
  }

  /** The cuts of the targets that a block owns. */
  static long[][] find(LaplacianBlock block, Batch batch) {
    List<long[]> found = new ArrayList<>();
    for (int column = 0; column < batch.width(); column++) {
      for (long member : batch.members[column]) {
        if (member >= block.firstNode && member - block.firstNode < block.nodes()) {
          add(block, (int) (member - block.firstNode), column, found);
        }
      }
    }
    return found.toArray(new long[0][]);
  }

  private static void add(LaplacianBlock block, int node, int column, List<long[]> found) {
    long component = block.component[node];
    if (!block.link[node]) {
      found.add(new long[] {block.number[node], NONE, column, 0, component});
      return;
    }
    for (int arc = block.arcs.start[node]; arc < block.arcs.start[node + 1]; arc++) {
      long end = block.number[block.laplacian.column[arc]];
      found.add(new long[] {end, block.backArc[arc], column, block.steps[arc], component});
    }
  }

  int width() {
    return batch.width();
  }

  boolean isTarget(long node, int column) {
    return Arrays.binarySearch(batch.members[column], node) >= 0;
  }

  boolean reaches(long component, int column) {
    return Arrays.binarySearch(components[column], component) >= 0;
  }

  /** True if some column has a target at an end or on one of its chains. */
  boolean touches(long end) {
    return Arrays.binarySearch(ends, end) >= 0;
  }

  /** The steps to the first target on the way to an end that is so many away, or {@link #NONE}. */
  int stepsToTarget(long end, int backArc, int steps, int column) {
    long[] here = {end, backArc, column, steps};
    int before = -Arrays.binarySearch(cuts, here, Arrays::compare) - 2;
    if (before >= 0 && Arrays.equals(cuts[before], 0, 3, here, 0, 3)) {
      return steps - (int) cuts[before][3];
    }
    return isTarget(end, column) ? steps : NONE;
  }
}
