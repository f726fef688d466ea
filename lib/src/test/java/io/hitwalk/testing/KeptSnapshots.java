package io.hitwalk.testing;

import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Snapshots that are always due, and kept where a test can tamper with them. */
public final class KeptSnapshots implements Snapshots {
  /** By name, each block's vector. */
  public final Map<String, double[][]> saved = new HashMap<>();

  @Override
  public boolean isDue() {
    return true;
  }

  @Override
  public void save(String name, Shards<Pair<Integer, double[]>> iterate) {
    List<double[]> blocks = iterate.collect(block -> block.second.clone());
    saved.put(name, blocks.toArray(double[][]::new));
  }

  @Override
  public Shards<double[]> load(String name, Shards<Block> blocks) {
    double[][] vectors = saved.get(name);
    return vectors == null ? null : blocks.map(block -> vectors[block.index]);
  }
}
