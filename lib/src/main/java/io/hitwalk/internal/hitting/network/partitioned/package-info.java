/** The network solver for a graph in several blocks. */
package io.hitwalk.internal.hitting.network.partitioned;
