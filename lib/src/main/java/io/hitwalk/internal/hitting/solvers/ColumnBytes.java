package io.hitwalk.internal.hitting.solvers;

import io.hitwalk.internal.hitting.states.StateSolver;
import io.hitwalk.internal.nodeform.NodeMatrix;

/**
 * The heap that one target takes for each arc, as reckoned before the graph is built.
 *
 * @param overStates false if the network form is all that a whole copy of the graph must hold
 * @param ample leaves room for every solver that a target may pass through
 * @param least has room for no node form, and none to spare
 */
public record ColumnBytes(boolean overStates, long ample, long least) {
  /**
   * These are the figures of release 1.0, and must not change: a layout that it accepted stays
   * accepted, and its checkpoints are found only with the blocks that it chose.
   */
  private static final long LEAST = 66;

  private static final long LEAST_FOR_SEARCHES = 40;
  private static final long LEAST_FOR_MOMENTS = 24;

  public static final ColumnBytes NETWORK =
      new ColumnBytes(false, StateSolver.bytesPerState(false, false), LEAST);

  public static ColumnBytes overStates(boolean searches, boolean moments, boolean hasNodeForm) {
    return new ColumnBytes(
        true,
        StateSolver.bytesPerState(searches, moments) + (hasNodeForm ? NodeMatrix.BYTES_PER_ARC : 0),
        LEAST + (searches ? LEAST_FOR_SEARCHES : 0) + (moments ? LEAST_FOR_MOMENTS : 0));
  }
}
