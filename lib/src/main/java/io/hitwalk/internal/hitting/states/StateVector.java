package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.loop.VectorName;

/** The unknowns of {@link StateEquations}, and the right-hand sides that are made from them. */
enum StateVector implements VectorName {
  /** z. */
  TIME,
  /** h. */
  CHANCE,
  /** g. */
  PARTIAL,
  /** v. */
  VARIANCE,
  /** The right-hand side of g or of v, whichever is being solved for. */
  SOURCE,
  /** By node, the mean of z over the first step, and its variance over that step. */
  NODE_TIME,
  NODE_SPREAD
}
