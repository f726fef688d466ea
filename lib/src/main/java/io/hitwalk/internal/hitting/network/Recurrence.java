package io.hitwalk.internal.hitting.network;

import java.util.Arrays;

/** The scalars of conjugate gradients in each lane, and whether the lane goes on. */
final class Recurrence {
  /** Beyond this fall in the squared residual, the recurrence follows only its own rounding. */
  private static final double EXHAUSTED = 1e-26;

  /**
   * A step is at most one over the least eigenvalue, so a longer one means times beyond doubles.
   */
  private static final double LONGEST_STEP = 1e14;

  /** The product r · z, at first and now. */
  private final double[] firstNorm;

  private final double[] norm;

  /** The largest scaled residual, and the one to stop at. */
  private final double[] defect;

  private final double[] aim;
  private final boolean[] active;

  Recurrence(int width) {
    firstNorm = new double[width];
    norm = new double[width];
    defect = new double[width];
    aim = new double[width];
    active = new boolean[width];
  }

  void restart(double[] aims) {
    Arrays.fill(firstNorm, 0);
    Arrays.fill(active, true);
    System.arraycopy(aims, 0, aim, 0, aim.length);
  }

  /** Takes a new residual's measures, and returns how much of the old direction to keep. */
  double keep(int lane, double newNorm, double newDefect) {
    double keep = firstNorm[lane] == 0 ? 0 : newNorm / norm[lane];
    firstNorm[lane] = firstNorm[lane] == 0 ? newNorm : firstNorm[lane];
    norm[lane] = newNorm;
    defect[lane] = newDefect;
    active[lane] &= newDefect > aim[lane] && newNorm > EXHAUSTED * firstNorm[lane];
    return active[lane] ? keep : 0;
  }

  /** How far to go along a direction p, given p · A p. */
  double step(int lane, double curvature) {
    double step = norm[lane] / curvature;
    active[lane] &= step > 0 && step < LONGEST_STEP;
    return active[lane] ? step : 0;
  }

  void stop(int lane) {
    active[lane] = false;
  }

  boolean isActive(int lane) {
    return active[lane];
  }

  /** The largest scaled residual among the lanes that go on, or 0 if none does. */
  double worstDefect() {
    double worst = 0;
    for (int lane = 0; lane < active.length; lane++) {
      worst = active[lane] ? Math.max(worst, defect[lane]) : worst;
    }
    return worst;
  }

  /** The factor by which a lane's residual has fallen, in the preconditioner's norm. */
  double reduction(int lane) {
    return Math.sqrt(norm[lane] / firstNorm[lane]);
  }
}
