package io.hitwalk.internal.chain;

import io.hitwalk.internal.equation.StateOperator;
import io.hitwalk.internal.linalg.domain.SubstructuredLu;
import io.hitwalk.internal.linalg.domain.Substructuring;
import io.hitwalk.internal.linalg.krylov.Deflation;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;

/** A factor of the {@link LineGraphRows}, as a preconditioner. It is stored until it is freed. */
final class LineGraphFactors implements Serializable {
  private final SubstructuredLu lu;

  /** In a few words. */
  final String description;

  /**
   * @param rows each block's rows, with the mass that {@link LineGraphRows} takes
   */
  LineGraphFactors(Shards<Pair<Transitions, double[]>> rows) {
    long room = Substructuring.interfaceRoom(rows, both -> LineGraphRows.countEntries(both.first));
    lu =
        SubstructuredLu.of(
            rows.map(both -> new LineGraphRows(both.first, both.second).ordered(room > 0)), room);
    description = lu.factors.description + ", over states";
  }

  Preconditioner preconditioner(Loop<Transitions> loop, boolean transposed) {
    Preconditioner factors = lu.factors.preconditioner(loop, transposed);
    return (r, z) -> {
      factors.apply(r, z);
      loop.then((t, work) -> StateOperator.mask(work, work.edit(z)));
      return z;
    };
  }

  /** Sets the probe for a {@link Deflation}. */
  void probe(Loop<Transitions> loop) {
    lu.probe(loop);
  }

  void free() {
    lu.free();
  }
}
