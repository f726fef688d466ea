package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Totals;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;

/**
 * The sum of a balance's residual over a closed class. It is 0 but for rounding, and no correction
 * can change it. A {@link SparseLu} is nearly singular in just that direction and would magnify it
 * a million times or more, which stalls the iteration far above the rounding itself.
 */
final class NullSpace {
  private NullSpace() {}

  /** Takes each class's sum out of the residual, in proportion to the entries of the unknown. */
  static void remove(Loop<Transitions> loop, Equation balance) {
    loop.then(
        totals(loop, balance, Registers.RESIDUAL).with(totals(loop, balance, balance.unknown)),
        (t, work, totals) -> {
          double[] x = work.get(balance.unknown);
          double[] residual = work.edit(Registers.RESIDUAL);
          for (int state = 0; state < x.length; state++) {
            if (x[state] > 0) {
              residual[state] -= totals.first[state] * (x[state] / totals.second[state]);
            }
          }
        });
    loop.finish((t, work) -> work.report(0));
  }

  private static Shards<double[]> totals(Loop<Transitions> loop, Equation balance, int register) {
    return Totals.SUM.byKey(
        loop.view((t, work) -> new Pair<>(classes(work, balance), work.get(register))));
  }

  private static long[] classes(Workspace work, Equation balance) {
    return Arrays.stream(work.get(balance.classes)).mapToLong(label -> (long) label).toArray();
  }
}
