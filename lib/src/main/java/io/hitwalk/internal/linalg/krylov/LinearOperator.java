package io.hitwalk.internal.linalg.krylov;

import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;

/** A square matrix whose rows are spread over the blocks of a {@link Loop}. */
public interface LinearOperator {
  /**
   * Sets y to A·x and ends the round. It may exchange between blocks.
   *
   * @param then runs on each tile of y as soon as that is ready, while it is still in the cache
   */
  Reduction apply(VectorName x, VectorName y, Pass then);
}
