package io.hitwalk.internal.query;

import io.hitwalk.internal.graph.Hashes;
import io.hitwalk.internal.graph.IdOrder;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which sources get a row for each target. The rest are dropped where they were computed. */
public final class Selection implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final Selection ALL = new Selection(null, 0, IdOrder.Plain.KEYS);
  public static final Selection NONE = of(new long[0]);

  /** One ascending list for all targets, or one for each; null for every node. */
  private final long @Nullable [][] sources;

  /** How many of the nearest to keep, or 0 for all. */
  final int top;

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

  /** A hash of the selection, to tell one query from another. */
  public long fingerprint() {
    long hash = top;
    for (int i = 0; sources != null && i < sources.length; i++) {
      hash = Arrays.stream(sources[i]).reduce(Hashes.combine(hash, -1), Hashes::combine);
    }
    return hash;
  }
}
