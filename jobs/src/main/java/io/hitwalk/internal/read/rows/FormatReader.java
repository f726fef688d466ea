package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.file.FileSplit;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads the files of one format. It is made on the driver and sent to the tasks. Each file is one
 * split, unless the reader is a {@link LineFormat}.
 */
public interface FormatReader extends Serializable {
  /** Starts to read a split, in a task. The caller has called {@link RowSink#begin}. */
  RowReader open(FileSplit split, Configuration conf, RowSink sink) throws IOException;

  /** Runs on the driver after the scan: checks the totals, and adds facts and notices. */
  default void describe(ReadSummary summary, InputStats totals) {}
}
