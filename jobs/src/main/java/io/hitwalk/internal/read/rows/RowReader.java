package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.ParseException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.LongConsumer;

/**
 * Reads one split of the input into a {@link RowSink}, incrementally. A {@link ParseException} or
 * an {@link IOException} means bad data. A failing file system throws something else, so that Spark
 * retries the task.
 */
public interface RowReader extends Closeable {
  /** Reads about one row, and says whether there may be more. */
  boolean advance() throws IOException;

  @Override
  default void close() throws IOException {}

  /** A reader that passes one of the numbers in [from, to) to {@code read} in each call. */
  static RowReader range(long from, long to, LongConsumer read) {
    long[] next = {from};
    return () -> {
      boolean more = next[0] < to;
      if (more) {
        read.accept(next[0]++);
      }
      return more;
    };
  }

  /** This reader's rows and then another's. Neither may need closing. */
  default RowReader then(RowReader next) {
    return () -> advance() || next.advance();
  }

  /** Opens a reader for one item of a task's work. It must first call {@link RowSink#begin}. */
  interface Opener<T> extends Serializable {
    RowReader open(T work, RowSink sink) throws IOException;
  }
}
