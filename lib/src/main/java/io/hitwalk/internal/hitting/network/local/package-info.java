/** The network solver for a graph in one block, where one factor serves all targets. */
package io.hitwalk.internal.hitting.network.local;
