package io.hitwalk.internal.loop;

import io.hitwalk.internal.shard.Team;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One block's named vectors in a {@link Loop}. A vector interleaves its columns, with entry {@code
 * row * width + column}, so that one cache miss serves every column.
 *
 * <p>Where an earlier round's vectors may be needed again, as when Spark retries a task, a vector
 * is copied the first time that a round writes to it. Elsewhere all work is in place.
 */
public final class Workspace implements Serializable {
  private static final double[] ABSENT = {};

  /** With assertions on, as in tests, code that reads an uninitialised vector meets NaN. */
  private static final boolean POISON = Workspace.class.desiredAssertionStatus();

  public final int width;
  public final Team team;
  private Tiling tiling;

  /** The length of a new vector. It exceeds {@link #size} only after {@link #resize}. */
  private int capacity;

  private final HashMap<VectorName, double[]> vectors = new HashMap<>();
  private final HashSet<VectorName> writable = new HashSet<>();
  private Reduction reduction;

  /** A mark for each entry of a vector. Replace the array; never write to it. */
  public byte[] marks = {};

  /** Whatever else the algorithm keeps from round to round. Replace it; never change it. */
  public @Nullable Object attachment;

  transient double @Nullable [] inbox;

  /** True if a later round will not write to this workspace's arrays. */
  private boolean isFork;

  Workspace(Tiling tiling, int width, Team team) {
    this.width = width;
    this.team = team;
    this.tiling = tiling;
    capacity = Math.multiplyExact(tiling.rows(), width);
    reduction = new Reduction(width);
  }

  /** A view whose writes leave this workspace as it is. */
  Workspace fork() {
    Workspace fork = new Workspace(tiling, width, team);
    fork.isFork = true;
    fork.capacity = capacity;
    fork.vectors.putAll(vectors);
    fork.reduction.add(reduction);
    fork.marks = marks;
    fork.attachment = attachment;
    return fork;
  }

  void beginRound() {
    reduction = new Reduction(width);
  }

  public Tiling tiling() {
    return tiling;
  }

  /** The number of entries in a vector. */
  public int size() {
    return tiling.rows() * width;
  }

  /**
   * Changes the rows. Vectors keep their arrays if those are long enough, since fresh pages can
   * cost more than a solve's arithmetic.
   *
   * @param spareRows how many more rows to make room for, if room has to be made
   */
  public void resize(Tiling other, int spareRows) {
    tiling = other;
    if (size() > capacity) {
      capacity = Math.multiplyExact(other.rows() + spareRows, width);
    }
  }

  /** A vector, to read. It is empty if it has not been written. */
  public double[] get(VectorName name) {
    return vectors.getOrDefault(name, ABSENT);
  }

  /** A vector, to read and write. */
  public double[] edit(VectorName name) {
    return writable.contains(name) ? get(name) : put(name, get(name).clone());
  }

  /**
   * A vector whose every entry the caller will write. It may be the array that {@link #get} gave
   * before, so read each old entry before writing the new one.
   */
  public double[] uninitialised(VectorName name) {
    return uninitialised(name, capacity);
  }

  /** Like {@link #uninitialised(VectorName)}, for a vector of any length. */
  public double[] uninitialised(VectorName name, int length) {
    if (writable.contains(name) && get(name).length == length) {
      return get(name);
    }
    double[] vector = new double[length];
    if (POISON) {
      Arrays.fill(vector, Double.NaN);
    }
    return put(name, vector);
  }

  public double[] zeroed(VectorName name) {
    return filled(name, 0);
  }

  public double[] filled(VectorName name, double value) {
    double[] vector = uninitialised(name);
    Arrays.fill(vector, 0, size(), value);
    return vector;
  }

  /** Gives a name to an array that nothing else will change. */
  public double[] put(VectorName name, double[] vector) {
    writable.add(name);
    vectors.put(name, vector);
    return vector;
  }

  /** Lets go of some vectors' memory. */
  public void clear(VectorName... names) {
    for (VectorName name : names) {
      vectors.remove(name);
    }
  }

  /**
   * Says that some vectors will not be read before they are written again. They are then not stored
   * with the round, but where work is in place their arrays stay, to be used again.
   */
  public void release(VectorName... names) {
    if (isFork) {
      clear(names);
    }
  }

  public void swap(VectorName a, VectorName b) {
    double[] first = get(a);
    vectors.put(a, get(b));
    vectors.put(b, first);
    boolean firstWritable = writable.remove(a);
    if (writable.remove(b)) {
      writable.add(a);
    }
    if (firstWritable) {
      writable.add(b);
    }
  }

  /** The {@link #attachment}, which must be there. */
  public <T> T attachment(Class<T> type) {
    return type.cast(Objects.requireNonNull(attachment));
  }

  /** What this round's exchange delivered, to read. It may be the very vector that was sent. */
  public double[] inbox() {
    return Objects.requireNonNull(inbox, "nothing was sent in this round");
  }

  /** This block's share of the round's sums and maxima. */
  public Reduction reduction() {
    return reduction;
  }

  /** Runs a task on every tile, on all of the team's threads. */
  public void forEachTile(Tiling.TileTask task) {
    tiling.forEach(team, reduction, task);
  }

  /** Like {@link #forEachTile}, for work that needs only a tile's rows. */
  public void forEachRange(Pass.Range range) {
    int[] start = tiling.start;
    forEachTile((tile, partial) -> range.run(start[tile], start[tile + 1], partial));
  }
}
