package io.hitwalk.internal.read;

import io.hitwalk.internal.graph.Chunk;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;

/** A graph's rows, read, checked and cached, with an account of the reading. */
public final class Input implements AutoCloseable {
  private final Scan scan;
  private final JavaRDD<Chunk> chunks;
  private final Account account;

  Input(Scan scan, Account account) {
    this.scan = scan;
    this.chunks = scan.chunks();
    this.account = account;
  }

  /** The rows as they stand: a narrow view of an RDD that is cached in memory and on disk. */
  public JavaRDD<Chunk> chunks() {
    return chunks;
  }

  public boolean directed() {
    return account.directed;
  }

  public boolean weighted() {
    return account.weighted;
  }

  /** Where the weights are, such as "column 3", if there are any. */
  public String weightSource() {
    return account.weightSource;
  }

  /** Whether the input itself says that its edges go both ways. */
  public boolean declaresUndirected() {
    return account.oneRowForTwoArcs;
  }

  /** Whether the weights of each source's rows add up to 1, and are not all 1 themselves. */
  public boolean hasTransitionProbabilities() {
    return weighted() && !observed() && TransitionTable.isOne(scan, account.oneRowForTwoArcs);
  }

  /** Whether the input is paths or trigrams. */
  public boolean observed() {
    return account.shape != Shape.EDGES;
  }

  public IdType idType() {
    return account.idType;
  }

  public long edgeRows() {
    return scan.receipts.stream().mapToLong(r -> r.edgeRows).sum();
  }

  public long trigramRows() {
    return scan.receipts.stream().mapToLong(r -> r.trigramRows).sum();
  }

  /** {@link Chunk#bytes} for each chunk of each partition. A partition may have none. */
  public long[][] chunkBytes() {
    return scan.receipts.stream().map(r -> r.chunkBytes.clone()).toArray(long[][]::new);
  }

  /** The sum of the sizes of the chunks' dictionaries: no fewer than there are nodes. */
  public long idCountBound() {
    return scan.receipts.stream().mapToLong(r -> r.ids).sum();
  }

  /** What was read and how, ready for JSON. */
  public Map<String, Object> facts() {
    return Collections.unmodifiableMap(account.facts);
  }

  /** What the user should know about the reading, a sentence or two each. */
  public List<String> notices() {
    return Collections.unmodifiableList(account.notices);
  }

  /** Frees the cache. */
  @Override
  public void close() {
    scan.close();
  }
}
