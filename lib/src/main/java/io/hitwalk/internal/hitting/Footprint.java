package io.hitwalk.internal.hitting;

/**
 * Roughly the heap that a solver takes beside the graph, in bytes.
 *
 * @param shared what all solves share
 * @param perState for each state and target of a batch
 * @param perNode for each node and target of a batch
 * @param lanes how many targets its kernels take at once, or 1 if they suit any power of two
 * @param columnsPerTarget how many columns of its vectors one target has
 */
public record Footprint(
    long shared, long perState, long perNode, int lanes, int columnsPerTarget) {}
