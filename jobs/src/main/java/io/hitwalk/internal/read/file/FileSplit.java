package io.hitwalk.internal.read.file;

import java.io.Serializable;

/**
 * The lines of a file that start at a byte offset in [start, end). It is a class because splits are
 * the elements of an RDD, and Spark's Kryo cannot serialize a record.
 */
public final class FileSplit implements Serializable {

  /** The end of a file's last split. */
  public static final long REST = Long.MAX_VALUE;

  public final DataFile file;
  public final long start;
  public final long end;

  public FileSplit(DataFile file, long start, long end) {
    this.file = file;
    this.start = start;
    this.end = end;
  }

  public static FileSplit whole(DataFile file) {
    return new FileSplit(file, 0, REST);
  }

  public boolean isWhole() {
    return start == 0 && end == REST;
  }

  /** The size on disk, before any decompression. */
  public long length() {
    return Math.min(end, file.length) - start;
  }
}
