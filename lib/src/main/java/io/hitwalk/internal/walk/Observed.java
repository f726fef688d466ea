package io.hitwalk.internal.walk;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Shards;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.List;

/**
 * The walk that goes on from (i, j) to k as often as i, j, k was observed. A state that was never
 * seen to go on steps by arc weights.
 *
 * @param rows each block's input, which holds the trigrams through its nodes
 * @param smoothing observations added to every state, spread by arc weights
 */
public record Observed(Shards<List<Chunk>> rows, double smoothing) implements WalkModel {
  @Override
  public Shards<Transitions> transitions(Graph graph) {
    double added = smoothing;
    return graph.blocks().zip(rows, (block, chunks) -> write(block, count(block, chunks), added));
  }

  /** The counts by state and arc. Trigrams over arcs that were removed are left out with them. */
  private static Long2DoubleMap count(Block block, List<Chunk> chunks) {
    Long2DoubleMap counts = new Long2DoubleOpenHashMap();
    for (Chunk chunk : chunks) {
      int[] vertexOf = chunk.ids.positionsIn(block.ids);
      for (int row = 0; row < chunk.counts.length; row++) {
        int node = block.nodeOfVertex(vertexOf[chunk.trigrams[3 * row + 1]]);
        if (node >= 0 && chunk.counts[row] > 0) {
          int state = block.in.find(node, vertexOf[chunk.trigrams[3 * row]]);
          int arc = block.out.find(node, vertexOf[chunk.trigrams[3 * row + 2]]);
          if (state >= 0 && arc >= 0) {
            long key = (long) state << 32 | (arc - block.out.start[node]);
            counts.mergeDouble(key, chunk.counts[row], Double::sum);
          }
        }
      }
    }
    return counts;
  }

  private static Transitions write(Block block, Long2DoubleMap counts, double smoothing) {
    long[] keys = counts.keySet().toLongArray();
    Arrays.sort(keys);
    int[] at = {0};
    return RowWriter.write(
        block,
        row -> {
          int first = at[0];
          double most = smoothing;
          for (; at[0] < keys.length && keys[at[0]] >>> 32 == row.state(); at[0]++) {
            most = Math.max(most, counts.get(keys[at[0]]));
          }
          double back = 0;
          for (int i = first; i < at[0]; i++) {
            int k = (int) keys[i];
            double rate = counts.get(keys[i]) / most / row.weight(k);
            if (k == row.back()) {
              back = rate;
            } else {
              row.list(k, rate);
            }
          }
          double spread = at[0] > first ? smoothing / most / row.totalWeight() : 1;
          row.set(spread, spread + back, 1);
        });
  }

  @Override
  public String describe() {
    return smoothing == 0 ? "observed" : "observed, smoothing " + smoothing;
  }

  @Override
  public boolean takesEveryTurn() {
    return smoothing > 0;
  }
}
