package io.hitwalk.testing;

import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Snapshots with one file for each vector and block, as on disk. A run can be killed between any
 * two writes, and files can then be lost or fall back to an earlier version.
 */
public final class CrashingSnapshots implements Snapshots {
  private static final class Killed extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** By vector and block, every version of the file, with the newest last. */
  private final Map<String, Map<Integer, List<double[]>>> files = new TreeMap<>();

  private long writes;
  private long fatalWrite = -1;
  private long loads;

  /** Runs some work, and kills it after a number of writes. Returns false if it ended first. */
  public boolean kill(long afterWrites, Supplier<?> work) {
    fatalWrite = writes + afterWrites;
    try {
      Object unused = work.get();
      return false;
    } catch (Killed expected) {
      return true;
    } finally {
      fatalWrite = -1;
    }
  }

  /** Harms each file, and each vector as a whole, with some probability. */
  public void damage(Random random, double probability) {
    for (Map<Integer, List<double[]>> vector : files.values()) {
      boolean whole = random.nextDouble() < probability;
      int shared = versionsLost(random);
      for (List<double[]> versions : vector.values()) {
        int lost = whole ? shared : random.nextDouble() < probability ? versionsLost(random) : 0;
        versions.subList(Math.max(0, versions.size() - lost), versions.size()).clear();
      }
    }
  }

  private static int versionsLost(Random random) {
    return new int[] {1, 1 + random.nextInt(20), Integer.MAX_VALUE}[random.nextInt(3)];
  }

  /** How many files have been written. */
  public long writes() {
    return writes;
  }

  /** How many times a saved vector has been found. */
  public long loads() {
    return loads;
  }

  @Override
  public boolean isDue() {
    return true;
  }

  @Override
  public void save(String name, Shards<Pair<Integer, double[]>> iterate) {
    for (Pair<Integer, double[]> block : iterate.collect(both -> both)) {
      if (writes == fatalWrite) {
        throw new Killed();
      }
      writes++;
      files
          .computeIfAbsent(name, unused -> new TreeMap<>())
          .computeIfAbsent(block.first, unused -> new ArrayList<>())
          .add(block.second.clone());
    }
  }

  @Override
  public Shards<double[]> load(String name, Shards<Block> blocks) {
    Map<Integer, List<double[]>> vector = files.getOrDefault(name, Map.of());
    if (vector.values().stream().allMatch(List::isEmpty)) {
      return null;
    }
    loads++;
    double[][] newest = new double[blocks.count()][0];
    vector.forEach(
        (block, versions) ->
            newest[block] = versions.isEmpty() ? new double[0] : versions.get(versions.size() - 1));
    return blocks.map(block -> newest[block.index].clone());
  }
}
