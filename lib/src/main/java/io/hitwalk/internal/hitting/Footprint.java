package io.hitwalk.internal.hitting;

/**
 * Roughly the heap that a solver takes beside the graph, in bytes.
 *
 * @param shared what all solves share
 * @param perState for each state and target of a batch
 * @param perNode for each node and target of a batch
 * @param lanes how many targets its kernels take at once, or 1 if they suit any power of two
 * @param columnsPerTarget how many columns of its vectors one target has
 * @param ghosts the rows that an exchange of a vector over nodes brings to all blocks together
 */
public record Footprint(
    long shared, long perState, long perNode, int lanes, int columnsPerTarget, long ghosts) {

  /** For a solver that exchanges no vector over nodes. */
  public Footprint(long shared, long perState, long perNode, int lanes, int columnsPerTarget) {
    this(shared, perState, perNode, lanes, columnsPerTarget, 0);
  }
}
