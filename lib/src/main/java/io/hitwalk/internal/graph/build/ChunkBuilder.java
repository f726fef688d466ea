package io.hitwalk.internal.graph.build;

import io.hitwalk.internal.graph.ArcAttribute;
import io.hitwalk.internal.graph.ArcColumns;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Ids;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;

/** Collects rows into one {@link Chunk}. Start a new builder when this one {@link #isFull}. */
public final class ChunkBuilder {
  /** Keeps a chunk well under the 64 MiB that Kryo allows a task's result by default. */
  private static final long FULL_BYTES = 24L << 20;

  private static final double[] NO_VALUES = {};

  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final Object2IntOpenHashMap<String> names = new Object2IntOpenHashMap<>();
  private final IntArrayList edges = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final IntArrayList trigrams = new IntArrayList();
  private final DoubleArrayList counts = new DoubleArrayList();
  private final ArcAttribute[] others;
  private final DoubleArrayList[] otherColumns;
  private boolean unitWeights = true;
  private long bytes;

  /** A builder whose edge rows have a weight, and any other attributes that are named here. */
  public ChunkBuilder(ArcAttribute... others) {
    this.others = others.clone();
    this.otherColumns = new DoubleArrayList[others.length];
    Arrays.setAll(otherColumns, c -> new DoubleArrayList());
  }

  /** Declares a node by its text, and returns a handle for this builder's rows. */
  public int node(String id) {
    if (Ids.key(id) instanceof Long number) {
      return node(number.longValue());
    }
    int next = numbers.size() + names.size();
    int handle = names.getOrDefault(id, next);
    if (handle == next) {
      names.put(id, next);
      // A character takes at most three bytes when it is serialized.
      bytes += Long.BYTES + 3L * id.length();
    }
    return handle;
  }

  /** The same as {@code node(Long.toString(id))}. */
  public int node(long id) {
    int next = numbers.size() + names.size();
    int handle = numbers.getOrDefault(id, next);
    if (handle == next) {
      numbers.put(id, next);
      bytes += Long.BYTES;
    }
    return handle;
  }

  /** Adds an edge row. The weight is finite and not negative; 1 where there are no weights. */
  public void edge(int source, int target, double weight) {
    edge(source, target, weight, NO_VALUES);
  }

  /** Adds an edge row with a finite value for each other attribute. The values are copied. */
  public void edge(int source, int target, double weight, double[] values) {
    if (values.length != others.length) {
      throw new IllegalArgumentException("A row needs values for " + Arrays.toString(others) + ".");
    }
    for (int c = 0; c < values.length; c++) {
      otherColumns[c].add(values[c]);
    }
    edges.add(source);
    edges.add(target);
    weights.add(weight);
    unitWeights &= weight == 1;
    bytes += 2 * Integer.BYTES + Double.BYTES * (1L + values.length);
  }

  /** Adds an observed trigram. Its two arcs must be added as edge rows too. */
  public void trigram(int previous, int current, int next, double count) {
    trigrams.add(previous);
    trigrams.add(current);
    trigrams.add(next);
    counts.add(count);
    bytes += 3 * Integer.BYTES + Double.BYTES;
  }

  public boolean isEmpty() {
    return bytes == 0;
  }

  public boolean isFull() {
    return bytes >= FULL_BYTES;
  }

  public Chunk build() {
    long[] sortedNumbers = numbers.keySet().toLongArray();
    LongArrays.radixSort(sortedNumbers);
    String[] sortedNames = names.keySet().toArray(new String[0]);
    Arrays.sort(sortedNames);
    int[] position = new int[sortedNumbers.length + sortedNames.length];
    for (int i = 0; i < sortedNumbers.length; i++) {
      position[numbers.get(sortedNumbers[i])] = i;
    }
    for (int i = 0; i < sortedNames.length; i++) {
      position[names.getInt(sortedNames[i])] = sortedNumbers.length + i;
    }
    ArcColumns attributes =
        ArcColumns.NONE.with(ArcAttribute.WEIGHT, unitWeights ? null : weights.toDoubleArray());
    for (int c = 0; c < others.length; c++) {
      attributes = attributes.with(others[c], otherColumns[c].toDoubleArray());
    }
    return new Chunk(
        new Ids(sortedNumbers, sortedNames),
        renumber(edges, position),
        attributes,
        renumber(trigrams, position),
        counts.toDoubleArray());
  }

  private static int[] renumber(IntArrayList handles, int[] position) {
    int[] renumbered = new int[handles.size()];
    Arrays.setAll(renumbered, i -> position[handles.getInt(i)]);
    return renumbered;
  }
}
