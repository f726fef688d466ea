package io.hitwalk.internal.chain;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Follows each column through one cycle of an iteration, and says when that column is done. */
final class ConvergenceTest {
  /** The patience of a cycle that never counts as stalled. */
  static final long ENDLESS = Long.MAX_VALUE / 2;

  final boolean[] running;
  private final boolean[] open;
  private final double[] first;
  private final double[] goal;
  private final double[] last;
  private final double[] best;
  private final long[] bestAt;
  private final double accept;
  private final long patience;

  ConvergenceTest(ResidualBound start, boolean[] open, double aim, double accept, long patience) {
    this.accept = accept;
    this.open = open;
    this.patience = patience;
    running = open.clone();
    first = start.norm();
    last = first.clone();
    best = first.clone();
    bestAt = new long[open.length];
    goal = new double[open.length];
    Arrays.setAll(
        goal,
        c -> {
          double room =
              Math.max(
                  StateTuning.CYCLE_MARGIN * (aim - start.rounding()[c]),
                  StateTuning.BELOW_ROUNDING * start.rounding()[c]);
          return Math.max(
              Math.min(room, StateTuning.SHALLOWEST_CYCLE * first[c]),
              StateTuning.DEEPEST_CYCLE * first[c]);
        });
  }

  private IntStream runningColumns() {
    return IntStream.range(0, running.length).filter(c -> running[c]);
  }

  boolean isRunning() {
    return runningColumns().findAny().isPresent();
  }

  double worstNorm() {
    return IntStream.range(0, open.length)
        .filter(c -> open[c])
        .mapToDouble(c -> best[c])
        .max()
        .orElse(0);
  }

  /** True if some column has yet to come half of its way, in digits. */
  boolean isFarFromDone() {
    return runningColumns().anyMatch(c -> best[c] > Math.sqrt(first[c] * goal[c]));
  }

  /** Takes a column's new norm, and says whether that ends its cycle. */
  boolean ends(int c, double norm, long done, boolean regardless) {
    last[c] = Double.isNaN(norm) ? last[c] : norm;
    if (norm < StateTuning.PROGRESS * best[c]) {
      best[c] = norm;
      bestAt[c] = done;
    }

    boolean acceptable = best[c] < accept / 10 && patience < ENDLESS;
    boolean stalled =
        done - bestAt[c]
            > (acceptable ? StateTuning.patienceIfAcceptable(bestAt[c]) : patience + bestAt[c]);
    running[c] =
        !regardless && !stalled && norm > goal[c] && norm < StateTuning.EXPLODED * first[c];
    return !running[c];
  }

  /** Whose corrections are worth keeping. */
  boolean[] sound() {
    boolean[] sound = new boolean[open.length];
    for (int c = 0; c < sound.length; c++) {
      sound[c] = open[c] && last[c] < StateTuning.DIVERGED * first[c];
    }
    return sound;
  }

  boolean[] reachedGoal() {
    boolean[] reached = new boolean[open.length];
    for (int c = 0; c < reached.length; c++) {
      reached[c] = last[c] <= goal[c];
    }
    return reached;
  }
}
