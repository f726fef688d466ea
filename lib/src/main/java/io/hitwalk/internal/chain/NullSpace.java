package io.hitwalk.internal.chain;

import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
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
  static void remove(Loop<Transitions> loop, VectorName unknown, VectorName classes) {
    loop.then(
        totals(loop, classes, KrylovVector.RESIDUAL).with(totals(loop, classes, unknown)),
        (t, work, totals) -> {
          double[] x = work.get(unknown);
          double[] residual = work.edit(KrylovVector.RESIDUAL);
          for (int state = 0; state < x.length; state++) {
            if (x[state] > 0) {
              residual[state] -= totals.first[state] * (x[state] / totals.second[state]);
            }
          }
        });
    loop.finish();
  }

  private static Shards<double[]> totals(
      Loop<Transitions> loop, VectorName classes, VectorName vector) {
    return Totals.SUM.byKey(
        loop.view((t, work) -> new Pair<>(keys(work.get(classes)), work.get(vector))));
  }

  private static long[] keys(double[] labels) {
    return Arrays.stream(labels).mapToLong(label -> (long) label).toArray();
  }
}
