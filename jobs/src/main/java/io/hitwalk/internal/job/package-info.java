/** What a run works on: its options, its loaded graph, the nodes that it names, and its summary. */
package io.hitwalk.internal.job;
