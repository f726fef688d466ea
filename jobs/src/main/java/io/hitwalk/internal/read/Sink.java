package io.hitwalk.internal.read;

import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.ChunkBuilder;
import java.util.ArrayList;

/** Where a task's cursors put their rows. A node's handle lasts until the cursor next returns. */
final class Sink {
  final ArrayList<Tally> tallies = new ArrayList<>();
  private final boolean bothArcs;
  private ChunkBuilder builder = new ChunkBuilder();
  private Tally tally = new Tally("the input", false);

  /** With {@code bothArcs}, an edge that is declared undirected is written in both directions. */
  Sink(boolean bothArcs) {
    this.bothArcs = bothArcs;
  }

  /** Starts the tally of a new stretch. */
  Tally begin(String source, boolean continues) {
    tally = new Tally(source, continues);
    tallies.add(tally);
    return tally;
  }

  Tally tally() {
    return tally;
  }

  int node(long id) {
    return builder.node(id);
  }

  int node(String id) {
    return builder.node(id);
  }

  /** The node whose id is a field of the current line. */
  int node(Fields fields, int field, String role) {
    long number = fields.digits(field);
    if (number != Fields.NOT_DIGITS) {
      return builder.node(number);
    }
    String id = fields.id(field, role);
    tally.quotedIds.see(fields, field, id, tally);
    return builder.node(id);
  }

  /** Adds an edge, with what the input says of its direction. */
  void edge(int source, int target, double weight, Direction direction) {
    builder.edge(source, target, weight);
    if (direction.mark != null) {
      tally.note(direction.mark);
    }
    if (bothArcs && direction == Direction.UNDIRECTED && source != target) {
      builder.edge(target, source, weight);
    }
  }

  /** Adds a row of a table of trigrams, whose weight counts once for each arc that it holds. */
  void trigram(int previous, int current, int next, double weight) {
    builder.trigram(previous, current, next, weight);
    builder.edge(previous, current, weight);
    if (previous != current || current != next) {
      builder.edge(current, next, weight);
    }
  }

  /** Adds the first {@code length} nodes as a path that was observed {@code count} times. */
  void path(int[] nodes, int length, double count) {
    for (int i = 1; i < length; i++) {
      builder.edge(nodes[i - 1], nodes[i], count);
      if (i > 1) {
        builder.trigram(nodes[i - 2], nodes[i - 1], nodes[i], count);
      }
    }
  }

  boolean isFull() {
    return builder.isFull();
  }

  boolean isEmpty() {
    return builder.isEmpty();
  }

  /** Hands over the rows so far. */
  Chunk take() {
    Chunk chunk = builder.build();
    builder = new ChunkBuilder();
    return chunk;
  }
}
