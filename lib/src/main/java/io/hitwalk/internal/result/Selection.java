package io.hitwalk.internal.result;

import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.graph.IdOrder;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which sources get a row for each target. The rest are dropped where they were computed. */
public final class Selection implements Serializable {

  public static final Selection ALL = new Selection(null, 0, IdOrder.Plain.KEYS);
  public static final Selection NONE = of(new long[0]);

  /** One ascending list for all targets, or one for each; null for every node. */
  private final long @Nullable [][] sources;

  /** How many of the nearest to keep, or 0 for all. */
  public final int top;

  /** The order that breaks ties among the nearest. */
  final IdOrder idOrder;

  private Selection(long @Nullable [][] sources, int top, IdOrder idOrder) {
    this.sources = sources;
    this.top = top;
    this.idOrder = idOrder;
  }

  public static Selection of(long[] sources) {
    return byTarget(new long[][] {sources});
  }

  public static Selection byTarget(long[][] sources) {
    return new Selection(
        Arrays.stream(sources)
            .map(s -> Arrays.stream(s).sorted().distinct().toArray())
            .toArray(long[][]::new),
        0,
        IdOrder.Plain.KEYS);
  }

  /** Of these sources, only the nearest that are not in the target. */
  public Selection nearest(int count, IdOrder ties) {
    return new Selection(sources, count, ties);
  }

  public boolean isAll() {
    return sources == null && top == 0;
  }

  /** The same selection for some of the targets, counted from the first of them. */
  Selection slice(long from, long to) {
    return sources == null || sources.length == 1
        ? this
        : new Selection(Arrays.copyOfRange(sources, (int) from, (int) to), top, idOrder);
  }

  long @Nullable [] sourcesOf(int target) {
    return sources == null ? null : sources[sources.length == 1 ? 0 : target];
  }

  /** The most rows that one target keeps. */
  public long mostRows(long nodes) {
    long rows =
        sources == null ? nodes : Arrays.stream(sources).mapToLong(s -> s.length).max().orElse(0);
    return top > 0 ? Math.min(top, rows) : rows;
  }

  /** How many rows all of some targets keep together. */
  public long rows(Targets targets, long nodes) {
    long rows = 0;
    for (long target = 0; target < targets.count(); target++) {
      long[] chosen = sourcesOf((int) target);
      long count = chosen == null ? nodes : chosen.length;
      if (top > 0) {
        long inTarget =
            Arrays.stream(targets.members(target))
                .filter(node -> chosen == null || Arrays.binarySearch(chosen, node) >= 0)
                .count();
        count = Math.min(top, count - inTarget);
      }
      rows += count;
    }
    return rows;
  }

  /** The lists of sources, to read: none for every node, else one in all or one for each target. */
  public long[][] lists() {
    return sources == null ? new long[0][] : sources;
  }

  void addTo(Digest digest) {
    digest.add("sources").add(sources).add("top").add(top);
  }
}
