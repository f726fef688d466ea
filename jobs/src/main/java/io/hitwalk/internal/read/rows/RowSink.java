package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.build.ChunkBuilder;
import io.hitwalk.internal.read.file.Fields;
import java.util.ArrayList;

/**
 * Collects the rows of a task's readers into chunks. The handle that {@code node} returns is valid
 * only until {@link RowReader#advance} returns, since a new chunk may start then.
 */
public final class RowSink {
  public final ArrayList<SplitStats> splits = new ArrayList<>();
  private final boolean bothArcs;
  private ChunkBuilder builder = new ChunkBuilder();
  private SplitStats stats = new SplitStats("the input", false);

  /** With {@code bothArcs}, an edge that is declared undirected is written in both directions. */
  public RowSink(boolean bothArcs) {
    this.bothArcs = bothArcs;
  }

  public SplitStats begin(String source, boolean continues) {
    stats = new SplitStats(source, continues);
    splits.add(stats);
    return stats;
  }

  public SplitStats stats() {
    return stats;
  }

  public int node(long id) {
    return builder.node(id);
  }

  public int node(String id) {
    return builder.node(id);
  }

  public int node(Fields fields, int field, String role) {
    long number = fields.digits(field);
    if (number != Fields.NOT_DIGITS) {
      return builder.node(number);
    }
    String id = fields.id(field, role);
    stats.quotedIds.observe(fields, field, id, stats);
    return builder.node(id);
  }

  public void edge(int source, int target, double weight, Direction direction) {
    builder.edge(source, target, weight);
    if (direction.counter != null) {
      stats.increment(direction.counter);
    }
    if (bothArcs && direction == Direction.UNDIRECTED && source != target) {
      builder.edge(target, source, weight);
    }
  }

  /** Adds a row of a table of trigrams, whose weight counts once for each arc that it holds. */
  public void trigram(int previous, int current, int next, double weight) {
    builder.trigram(previous, current, next, weight);
    builder.edge(previous, current, weight);
    if (previous != current || current != next) {
      builder.edge(current, next, weight);
    }
  }

  /** Adds the first {@code length} nodes as a path that was observed {@code count} times. */
  public void path(int[] nodes, int length, double count) {
    for (int i = 1; i < length; i++) {
      builder.edge(nodes[i - 1], nodes[i], count);
      if (i > 1) {
        builder.trigram(nodes[i - 2], nodes[i - 1], nodes[i], count);
      }
    }
  }

  public boolean isFull() {
    return builder.isFull();
  }

  public boolean isEmpty() {
    return builder.isEmpty();
  }

  /** Returns the rows so far as a chunk, and starts a new one. */
  public Chunk take() {
    Chunk chunk = builder.build();
    builder = new ChunkBuilder();
    return chunk;
  }
}
