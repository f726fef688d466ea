package io.hitwalk.internal.read.file;

import io.hitwalk.internal.read.ParseException;
import java.io.InputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** The limits on input that cannot be split, and that one task must therefore read alone. */
public enum SizeLimit {
  /** Lines are streamed into chunks, which Spark can spill to disk. */
  NONE(Long.MAX_VALUE, ""),
  /** These formats are held in memory whole, or name their nodes in one place. */
  WHOLE_FILE(
      256L << 20,
      "a matrix, Pajek, GML or GraphML is read by one task, up to 256 MiB unpacked, and this file"
          + " is larger. Convert it to an edge list or to Parquet."),
  /** A zip says how large its members are, so a long wait for one task can be refused at once. */
  ZIP_MEMBER(
      1L << 30,
      "a zip is unpacked by one task, up to 1 GiB, and this one holds more. Unpack it first.");

  public final long bytes;
  private final String refusal;

  SizeLimit(long bytes, String refusal) {
    this.bytes = bytes;
    this.refusal = refusal;
  }

  public void check(long size) {
    if (size > bytes) {
      throw new ParseException(refusal);
    }
  }

  /** Wraps a stream so that it throws as soon as it exceeds the limit. */
  InputStream enforce(InputStream stream) {
    return new ProxyInputStream(stream) {
      private long count;

      @Override
      protected void afterRead(int read) {
        count += Math.max(read, 0);
        check(count);
      }
    };
  }
}
