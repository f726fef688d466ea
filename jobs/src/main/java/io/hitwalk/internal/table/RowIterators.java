package io.hitwalk.internal.table;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.IntFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Lazy iterators of rows. Streams would do, but their {@code flatMap} buffers when iterated. */
public final class RowIterators {
  /** Makes the row for a position, or null if it has none. */
  public interface Maker {
    @Nullable Row row(int position);
  }

  private RowIterators() {}

  /** Where one of several equal slices of a range from 0 begins. */
  public static int sliceStart(int size, int slice, int slices) {
    return (int) ((long) size * slice / slices);
  }

  public static Iterator<Row> range(int from, int to, Maker maker) {
    return new Iterator<>() {
      private int position = from;
      private @Nullable Row ready;

      @Override
      public boolean hasNext() {
        while (ready == null && position < to) {
          ready = maker.row(position++);
        }
        return ready != null;
      }

      @Override
      public Row next() {
        Row row = hasNext() ? ready : null;
        if (row == null) {
          throw new NoSuchElementException();
        }
        ready = null;
        return row;
      }
    };
  }

  public static Iterator<Row> concat(int from, int to, IntFunction<Iterator<Row>> parts) {
    return new Iterator<>() {
      private int position = from;
      private Iterator<Row> part = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!part.hasNext() && position < to) {
          part = parts.apply(position++);
        }
        return part.hasNext();
      }

      @Override
      public Row next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return part.next();
      }
    };
  }

  /** The rows of one slice of a range from 0. */
  public static Iterator<Row> slice(
      int size, int slice, int slices, IntFunction<Iterator<Row>> parts) {
    return concat(sliceStart(size, slice, slices), sliceStart(size, slice + 1, slices), parts);
  }
}
