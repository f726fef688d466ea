/** Blocks that follow the graph rather than its ids: multilevel partitioning, in any layout. */
package io.hitwalk.internal.partition;
