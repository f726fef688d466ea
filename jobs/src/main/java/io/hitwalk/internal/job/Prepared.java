package io.hitwalk.internal.job;

import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.stationary.MarkovChain;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the queries of one graph share: its blocks, its chain, and π̂ once one of them has needed
 * it.
 */
final class Prepared {
  final LoadedGraph built;
  final MarkovChain chain;

  /** The notices and timings of reading and building. */
  final Progress progress;

  private MarkovChain.@Nullable Start start;
  private double startTolerance;

  Prepared(LoadedGraph built, MarkovChain chain, Progress progress) {
    this.built = built;
    this.chain = chain;
    this.progress = progress;
  }

  /**
   * π̂ for a tolerance: an earlier one if that was sound and at least as strict, else a new one.
   */
  MarkovChain.Start start(double tolerance, Supplier<MarkovChain.Start> compute) {
    boolean sound = start != null && (start.report() == null || start.report().problem() == null);
    if (start == null || !sound || tolerance < startTolerance) {
      MarkovChain.Start fresh = compute.get();
      if (start != null) {
        start.blocks().free();
      }
      start = fresh;
      startTolerance = tolerance;
    }
    return start;
  }
}
