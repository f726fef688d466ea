package io.hitwalk.internal.read.rows;

import io.hitwalk.internal.read.ParseException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;

/**
 * Reads one stretch of the input into a {@link RowSink}, a little at a time. A {@link
 * ParseException} or an {@link IOException} means bad data; a failing file system throws something
 * else, so that Spark tries again.
 */
public interface RowReader extends Closeable {
  /** Reads about one row, and says whether there may be more. */
  boolean advance() throws IOException;

  @Override
  default void close() throws IOException {}

  /** Starts to read a piece of work, in a task. Its first act is {@link RowSink#begin}. */
  interface Opener<T> extends Serializable {
    RowReader open(T work, RowSink sink) throws IOException;
  }
}
