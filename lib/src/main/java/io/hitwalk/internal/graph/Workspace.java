package io.hitwalk.internal.graph;

import io.hitwalk.internal.shard.Team;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One block's vectors in a {@link Loop}, in numbered registers. A vector interleaves its columns,
 * with entry {@code state * width + column}, so that one cache miss serves a whole batch.
 *
 * <p>Where an earlier round's vectors may be needed again, as when Spark retries a task, a register
 * is copied the first time that a round writes to it. Elsewhere all work is in place.
 */
public final class Workspace implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int REGISTERS = 20;
  private static final double[] NONE = {};

  /** With assertions on, as in tests, a caller that takes a new vector for zeros meets NaN. */
  private static final boolean POISON = Workspace.class.desiredAssertionStatus();

  /** Work on a range of nodes that adds to {@code sums} and raises {@code maxima}. */
  public interface TileStep {
    void run(int fromNode, int toNode, double[] sums, double[] maxima);
  }

  public final int width;
  private final int size;
  private final int threads;
  private final double[][] registers;
  private int writable;
  private double[] sums = NONE;
  private double[] maxima = NONE;

  /** A mark for each entry of a vector. Replace the array; never write to it. */
  public byte[] marks = {};

  /** Whatever else the algorithm keeps from round to round. Replace it; never change it. */
  public @Nullable Object attachment;

  /** What this round's exchange delivered. */
  transient double @Nullable [] inbox;

  Workspace(int states, int width, int threads) {
    this.width = width;
    this.size = Math.multiplyExact(states, width);
    this.threads = threads;
    this.registers = new double[REGISTERS][];
    Arrays.fill(registers, NONE);
  }

  private Workspace(Workspace earlier) {
    width = earlier.width;
    size = earlier.size;
    threads = earlier.threads;
    registers = earlier.registers.clone();
    marks = earlier.marks;
    attachment = earlier.attachment;
    sums = earlier.sums;
    maxima = earlier.maxima;
  }

  /** A view whose writes leave this one as it is. */
  Workspace fork() {
    return new Workspace(this);
  }

  /** The length of a vector over states. */
  public int size() {
    return size;
  }

  /** A register, to read. */
  public double[] get(int register) {
    return registers[register];
  }

  /** A register, to read and write. */
  public double[] edit(int register) {
    return isWritable(register) ? get(register) : put(register, get(register).clone());
  }

  /**
   * A register over states, all of which the caller will write. Its entries are not zeroed: it may
   * be the array that {@link #get} gave before, so read each old entry before writing the new one.
   */
  public double[] overwrite(int register) {
    return overwrite(register, size);
  }

  /** Like {@link #overwrite(int)}, for a vector of any length. */
  public double[] overwrite(int register, int length) {
    if (isWritable(register) && get(register).length == length) {
      return get(register);
    }
    double[] vector = new double[length];
    if (POISON) {
      Arrays.fill(vector, Double.NaN);
    }
    return put(register, vector);
  }

  /** Sets a register over states to one value throughout. */
  public double[] fill(int register, double value) {
    double[] vector = overwrite(register);
    Arrays.fill(vector, value);
    return vector;
  }

  /** Hands a register an array that nothing else holds. */
  public double[] put(int register, double[] vector) {
    writable |= 1 << register;
    registers[register] = vector;
    return vector;
  }

  /** Lets go of some registers' memory. */
  public void clear(int... someRegisters) {
    for (int register : someRegisters) {
      registers[register] = NONE;
    }
  }

  public void swap(int a, int b) {
    double[] vector = registers[a];
    registers[a] = registers[b];
    registers[b] = vector;
    if (isWritable(a) != isWritable(b)) {
      writable ^= 1 << a | 1 << b;
    }
  }

  private boolean isWritable(int register) {
    return (writable & 1 << register) != 0;
  }

  /** What this round's exchange delivered, to read. It may be the very register that was sent. */
  public double[] inbox() {
    return Objects.requireNonNull(inbox, "nothing was sent in this round");
  }

  /** Gives this round's numbers to the loop, which adds up or maximises them over blocks. */
  public void report(double[] someSums, double[] someMaxima) {
    sums = someSums;
    maxima = someMaxima;
  }

  /** Reports one count. */
  public void report(double count) {
    report(new double[] {count}, NONE);
  }

  double[][] reported() {
    return new double[][] {sums, maxima};
  }

  /** Runs a step on every tile, on all of this work's threads, and reports its numbers. */
  public void forEachTile(Routing routing, int sumCount, int maximumCount, TileStep step) {
    int tiles = routing.tiles.length - 1;
    // A fixed number of groups, so that sums are the same for any number of threads.
    int groups = Math.min(tiles, 64);
    double[][] groupSums = new double[groups][];
    double[][] groupMaxima = new double[groups][];
    Team.of(threads)
        .forEach(
            groups,
            group -> {
              groupSums[group] = new double[sumCount];
              groupMaxima[group] = new double[maximumCount];
              int end = (int) ((group + 1L) * tiles / groups);
              for (int tile = (int) ((long) group * tiles / groups); tile < end; tile++) {
                step.run(
                    routing.tiles[tile],
                    routing.tiles[tile + 1],
                    groupSums[group],
                    groupMaxima[group]);
              }
            });
    Loop.Reduced total = new Loop.Reduced(new double[sumCount], new double[maximumCount]);
    for (int group = 0; group < groups; group++) {
      total.add(groupSums[group], groupMaxima[group]);
    }
    report(total.sums(), total.maxima());
  }
}
