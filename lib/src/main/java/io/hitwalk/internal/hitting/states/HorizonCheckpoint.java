package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Saves a recurrence between two steps. No residual can vouch for such values, as it does for an
 * iterate. So every vector ends with the number of its step, and is used only if all agree.
 */
final class HorizonCheckpoint {
  private final Loop<Transitions> loop;
  private final Snapshots snapshots;
  private final Map<String, Integer> registers;

  /** Takes the registers that are the recurrence's whole state, by their names in snapshots. */
  HorizonCheckpoint(Loop<Transitions> loop, Snapshots snapshots, Map<String, Integer> registers) {
    this.loop = loop;
    this.snapshots = snapshots;
    this.registers = new TreeMap<>(registers);
  }

  void saveIfDue(long step) {
    if (snapshots.isDue()) {
      registers.forEach(
          (name, register) ->
              snapshots.save(
                  name,
                  loop.view(
                      (t, work) -> new Pair<>(t.block.index, marked(work.get(register), step)))));
    }
  }

  private static double[] marked(double[] vector, long step) {
    double[] marked = Arrays.copyOf(vector, vector.length + 1);
    marked[vector.length] = step;
    return marked;
  }

  /**
   * Loads the registers, which must hold step 0, and returns the step that they then hold.
   *
   * @param reset puts them back to step 0
   */
  long restore(Shards<Block> blocks, Loop.Step<Transitions> reset) {
    long agreed = 0;
    for (Map.Entry<String, Integer> entry : registers.entrySet()) {
      Shards<double[]> saved = snapshots.load(entry.getKey(), blocks);
      if (saved == null && agreed == 0) {
        return 0;
      }
      long step = saved == null ? 0 : load(saved, entry.getValue());
      if (step == 0 || (agreed > 0 && step != agreed)) {
        loop.then(reset);
        return 0;
      }
      agreed = step;
    }
    return agreed;
  }

  /** Returns the step that every block's vector is of, or 0 if there is no such step. */
  private long load(Shards<double[]> saved, int register) {
    loop.then(saved, (t, work, vector) -> take(work, register, vector));
    Loop.Reduced steps = loop.finish((t, work) -> {});
    double latest = steps.maxima()[0];
    return steps.sums()[0] == latest * saved.count() ? (long) latest : 0;
  }

  /** Reports the vector's step, or 0 if it is missing. */
  private static void take(Workspace work, int register, double[] vector) {
    int length = work.get(register).length;
    double[] step = {vector.length == length + 1 ? vector[length] : 0};
    if (step[0] > 0) {
      work.put(register, Arrays.copyOf(vector, length));
    }
    work.report(step, step);
  }
}
