/** Datasets, catalog tables, Parquet and ORC, through the readers of Spark. */
package io.hitwalk.internal.read.table;
