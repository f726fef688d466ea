/**
 * Builds a graph's blocks from its edges. Readers collect rows with a {@code ChunkBuilder}, {@code
 * Splitters} cut the ids into ranges, {@code PartitionedRows} sends each row to the blocks that own
 * its ends, and a {@code BlockAssembler} turns each block's rows into arcs.
 */
package io.hitwalk.internal.graph.build;
