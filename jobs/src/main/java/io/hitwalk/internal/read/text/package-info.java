/**
 * Formats with a row on each line, which tasks can read in parallel: delimited text, adjacency
 * lists, SIF and DIMACS.
 */
package io.hitwalk.internal.read.text;
