package io.hitwalk.internal.read;

import io.hitwalk.internal.graph.Chunk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The output of one reading task: its {@link Chunk}s, made as they are asked for, and then its
 * {@link Receipt}. Bad input ends the reading and is told in the receipt; the task succeeds.
 */
final class Pieces<T> implements Iterator<Object>, AutoCloseable {
  private final Iterator<T> work;
  private final Cursor.Opener<T> opener;
  private final Sink sink;
  private final Receipt receipt;
  private @Nullable Cursor cursor;
  private boolean finished;

  Pieces(Iterator<T> work, Cursor.Opener<T> opener, boolean bothArcs) {
    this.work = work;
    this.opener = opener;
    this.sink = new Sink(bothArcs);
    this.receipt = new Receipt(sink.tallies);
  }

  @Override
  public boolean hasNext() {
    return !finished;
  }

  @Override
  public Object next() {
    if (finished) {
      throw new NoSuchElementException();
    }
    try {
      fill();
      if (!sink.isEmpty()) {
        Chunk chunk = sink.take();
        receipt.add(chunk);
        return chunk;
      }
    } catch (Fault fault) {
      sink.tally().stop(fault);
    } catch (IOException e) {
      sink.tally().stop(Fault.damaged(e));
    }
    finished = true;
    sink.tallies.forEach(tally -> tally.quotedIds.trim(tally));
    close();
    return receipt;
  }

  private void fill() throws IOException {
    while (!sink.isFull()) {
      if (cursor == null) {
        if (!work.hasNext()) {
          return;
        }
        cursor = opener.open(work.next(), sink);
      } else if (!cursor.advance()) {
        close();
      }
    }
  }

  @Override
  public void close() {
    Cursor open = cursor;
    cursor = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
