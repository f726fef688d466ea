/**
 * What a reader implements and writes to. A {@code FormatReader} opens a {@code RowReader} for each
 * split, which puts rows in a {@code RowSink} and counts everything else in {@code SplitStats},
 * which the driver adds up for the {@code ReadSummary}.
 */
package io.hitwalk.internal.read.rows;
