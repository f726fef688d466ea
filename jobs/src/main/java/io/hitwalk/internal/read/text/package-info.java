/** Formats that tasks read in parallel, by lines: delimited text, adjacency lists, SIF, DIMACS. */
package io.hitwalk.internal.read.text;
