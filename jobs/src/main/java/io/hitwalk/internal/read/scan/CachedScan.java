package io.hitwalk.internal.read.scan;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.InputStats;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.SplitStats;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The Spark job that reads, checks and caches an input. */
public final class CachedScan implements AutoCloseable {
  private final JavaRDD<Object> pieces;
  final List<TaskStats> tasks;
  final InputStats totals;

  private CachedScan(JavaRDD<Object> pieces, String unit) {
    this.pieces = pieces;
    this.tasks =
        pieces.filter(TaskStats.class::isInstance).collect().stream()
            .map(TaskStats.class::cast)
            .toList();
    this.totals = InputStats.of(splits(), unit);
  }

  public List<SplitStats> splits() {
    return tasks.stream().flatMap(r -> r.splits.stream()).toList();
  }

  /**
   * Reads the work. An input that turns out to mix directed and undirected edges is read once more,
   * with two arcs for each undirected edge.
   *
   * @param directed what the user said, if anything
   * @param unit what tallies count: "line" or "row"
   */
  public static <T> CachedScan of(
      JavaRDD<T> work, RowReader.Opener<T> opener, @Nullable Boolean directed, String unit) {
    CachedScan scan = run(work, opener, Boolean.TRUE.equals(directed), unit);
    if (directed == null
        && scan.totals.has(Counter.DIRECTED)
        && scan.totals.has(Counter.UNDIRECTED)) {
      scan.close();
      return run(work, opener, true, unit);
    }
    return scan;
  }

  private static <T> CachedScan run(
      JavaRDD<T> work, RowReader.Opener<T> opener, boolean bothArcs, String unit) {
    JavaRDD<Object> pieces = work.mapPartitions(items -> start(items, opener, bothArcs));
    pieces.setName("hitwalk input").persist(StorageLevel.MEMORY_AND_DISK());
    boolean read = false;
    try {
      CachedScan scan = new CachedScan(pieces, unit);
      read = true;
      return scan;
    } finally {
      if (!read) {
        pieces.unpersist(false);
      }
    }
  }

  private static <T> Iterator<Object> start(
      Iterator<T> items, RowReader.Opener<T> opener, boolean bothArcs) {
    ChunkIterator<T> pieces = new ChunkIterator<>(items, opener, bothArcs);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> pieces.close());
    return pieces;
  }

  /** The cached chunks. A partition that is read again and comes out different is an error. */
  JavaRDD<Chunk> chunks() {
    long[] fingerprints = tasks.stream().mapToLong(r -> r.fingerprint).toArray();
    return pieces.mapPartitionsWithIndex(
        (index, items) -> new Verified(items, fingerprints[index]), /* preserves= */ true);
  }

  @Override
  public void close() {
    if (!pieces.context().isStopped()) {
      pieces.unpersist(false);
    }
  }

  /** The chunks of a partition, with its receipt checked and left out. */
  private static final class Verified implements Iterator<Chunk> {
    private final Iterator<Object> pieces;
    private final long fingerprint;
    private Iterator<Chunk> ready = Collections.emptyIterator();

    Verified(Iterator<Object> pieces, long fingerprint) {
      this.pieces = pieces;
      this.fingerprint = fingerprint;
    }

    @Override
    public boolean hasNext() {
      while (!ready.hasNext() && pieces.hasNext()) {
        Object piece = pieces.next();
        if (piece instanceof Chunk chunk) {
          ready = List.of(chunk).iterator();
        } else if (((TaskStats) piece).fingerprint != fingerprint) {
          throw new InvalidInputException(
              "The input gave other rows when Spark read it again. Leave its files alone during a"
                  + " run, and save or checkpoint a Dataset whose query is not deterministic.");
        }
      }
      return ready.hasNext();
    }

    @Override
    public Chunk next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return ready.next();
    }
  }
}
