package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a batch's targets lie in a partitioned network. It is as small as the batch, and every
 * block gets it.
 *
 * <p>A cut is (end, via, column, steps, component): that column has a target so many steps from an
 * end, on the chain that leaves it through one of its neighbours. Nodes go by their {@link Places}.
 * Every target has a cut with itself as the end, no via and no steps. A link has two more.
 */
final class TargetCuts implements Serializable {

  static final int NONE = -1;

  /** In lexical order. */
  private final long[][] cuts;

  /** For each column, the components that hold its targets, ascending. */
  private final long[][] components;

  TargetCuts(int width, List<long[][]> found) {

    cuts = found.stream().flatMap(Arrays::stream).sorted(Arrays::compare).toArray(long[][]::new);

    components = new long[width][];
    Arrays.setAll(
        components,
        column ->
            Arrays.stream(cuts)
                .filter(cut -> cut[2] == column)
                .mapToLong(cut -> cut[4])
                .sorted()
                .distinct()
                .toArray());
  }

  /** The cuts of the targets that a block owns. */
  static long[][] find(Block graph, LaplacianBlock block, Batch batch) {
    List<long[]> found = new ArrayList<>();
    for (int column = 0; column < batch.width(); column++) {
      for (long member : batch.members[column]) {
        if (graph.nodeOfNumber(member) >= 0) {
          add(block, graph.nodeOfNumber(member), column, found);
        }
      }
    }
    return found.toArray(new long[0][]);
  }

  private static void add(LaplacianBlock block, int node, int column, List<long[]> found) {
    long component = block.component[node];
    found.add(new long[] {block.place(node), NONE, column, 0, component});
    ChainArcs chains = block.chains;
    for (int side = 0; side < 2 && block.link[node]; side++) {
      int chain = chains.find(node, block.laplacian.start[node] + side);
      found.add(
          new long[] {
            chains.end[chain], chains.via[chain], column, chains.steps[chain], component
          });
    }
  }

  int width() {
    return components.length;
  }

  boolean isTarget(long node, int column) {
    int next = firstFrom(node, NONE, column, 0);
    return next < cuts.length
        && cuts[next][0] == node
        && cuts[next][1] == NONE
        && cuts[next][2] == column;
  }

  /** The position of the first cut that does not sort before some four fields. */
  private int firstFrom(long... fields) {
    return -Arrays.binarySearch(cuts, fields, Arrays::compare) - 1;
  }

  boolean reaches(long component, int column) {
    return Arrays.binarySearch(components[column], component) >= 0;
  }

  /**
   * For each of a block's points, whether some column has a target there or on one of its chains.
   */
  boolean[] touched(LaplacianBlock block) {
    boolean[] touched = new boolean[block.half.length];
    Arrays.stream(cuts)
        .mapToInt(cut -> block.pointOf(cut[0]))
        .filter(point -> point >= 0)
        .forEach(point -> touched[point] = true);
    return touched;
  }

  /** The steps to the first target on the way to an end that is so many away, or {@link #NONE}. */
  int stepsToTarget(long end, long via, int steps, int column) {
    int before = firstFrom(end, via, column, steps) - 1;
    if (before >= 0
        && cuts[before][0] == end
        && cuts[before][1] == via
        && cuts[before][2] == column) {
      return steps - (int) cuts[before][3];
    }
    return isTarget(end, column) ? steps : NONE;
  }
}
