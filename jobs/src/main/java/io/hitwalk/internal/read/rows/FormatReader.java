package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.FileSplit;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** Reads one format. The driver makes it, and sends it to the tasks. */
public interface FormatReader extends Serializable {
  /** Starts to read a split, in a task. It closes the content, at once or with the reader. */
  RowReader read(FileContent content, FileSplit split, RowSink sink) throws IOException;

  /** Opens a split's file, and starts to read it. The caller has called {@link RowSink#begin}. */
  default RowReader open(FileSplit split, Configuration conf, ReadOptions options, RowSink sink)
      throws IOException {
    FileContent content = FileContent.open(split.file, conf, options);
    try {
      return read(content, split, sink);
    } catch (IOException | RuntimeException e) {
      content.close();
      throw e;
    }
  }

  /** Runs on the driver after the scan: checks the totals, and adds facts and notices. */
  default void describe(ReadSummary summary, InputStats totals) {}
}
