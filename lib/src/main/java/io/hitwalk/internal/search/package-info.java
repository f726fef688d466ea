/** Exact searches: components, pruning, closed classes, and which states reach a target. */
package io.hitwalk.internal.search;
