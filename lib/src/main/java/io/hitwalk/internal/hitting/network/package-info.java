/** The network form: one symmetric unknown for each node. See docs/network-solver.md. */
package io.hitwalk.internal.hitting.network;
