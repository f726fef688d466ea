package io.hitwalk.internal.stationary;

import io.hitwalk.internal.loop.VectorName;

/** The vectors over states from which π̂ is read. */
enum StationaryVector implements VectorName {
  /** The state's closed class, or infinity. */
  CLASS,
  /** π̂, which adds up to 1 in each class. */
  MASS,
  /** π̂ from the first of two starts. */
  FIRST_ANSWER
}
