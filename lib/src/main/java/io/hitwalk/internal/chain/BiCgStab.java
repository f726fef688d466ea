package io.hitwalk.internal.chain;

import static io.hitwalk.internal.chain.Registers.CORRECTION;
import static io.hitwalk.internal.chain.Registers.DIRECTION;
import static io.hitwalk.internal.chain.Registers.DIRECTION_PRODUCT;
import static io.hitwalk.internal.chain.Registers.RESIDUAL;
import static io.hitwalk.internal.chain.Registers.RESIDUAL_PRODUCT;
import static io.hitwalk.internal.chain.Registers.SHADOW;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.shard.Hashes;
import io.hitwalk.internal.walk.Kernels;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;

/**
 * Van der Vorst's BiCGStab, preconditioned on the right, in two rounds of one sweep each. Every
 * vector update rides before a sweep and every inner product after one, so no round only reduces.
 *
 * <p>The shadow vector is random, since the first residual breaks down on cycles and roads. It
 * depends on a state's number alone, and repeats with a prime period so that it stays in the cache.
 */
final class BiCgStab implements Iteration {
  private static final int SHADOW_PERIOD = 1021;

  /**
   * Non-backtracking spectra are far from real, and there the locally best ω can be near 0, which
   * ruins the next coefficients. Sleijpen and van der Vorst put a floor under its cosine; a low one
   * is enough, and their 0.7 costs a sixth more sweeps on clustered graphs.
   */
  private static final double LEAST_COSINE = 0.05;

  private final StateOperator operator;
  private final int width;
  private final int solvedDirection;
  private final int solvedResidual;
  private final double[] rho;
  private double[] alpha;
  private double[] omega;
  private double[] beta;
  private boolean started;

  BiCgStab(Loop<Transitions> loop, StateOperator operator, boolean preconditioned, long seed) {
    this.operator = operator;
    width = loop.width();
    solvedDirection = preconditioned ? Registers.SOLVED_DIRECTION : DIRECTION;
    solvedResidual = preconditioned ? Registers.SOLVED_RESIDUAL : RESIDUAL;
    rho = new double[width];
    alpha = new double[width];
    omega = new double[width];
    beta = new double[width];
    loop.then(
        (t, work) -> {
          work.fill(CORRECTION, 0);
          System.arraycopy(work.get(RESIDUAL), 0, work.overwrite(DIRECTION), 0, work.size());
          Arrays.setAll(
              work.overwrite(SHADOW, SHADOW_PERIOD * work.width),
              at -> Hashes.uniform(seed, at / work.width) - 0.5);
        });
  }

  static double[] negated(double[] factors) {
    return Arrays.stream(factors).map(factor -> -factor).toArray();
  }

  @Override
  public int sweepsPerStep() {
    return 2;
  }

  @Override
  public double[] step(boolean[] running) {
    if (started) {
      advance();
    }
    boolean[] broken = new boolean[width];
    double[] first = sweepDirection(!started);
    alpha = new double[width];
    for (int column = 0; column < width; column++) {
      rho[column] = started ? rho[column] : first[width + column];
      double length = rho[column] / first[column];
      broken[column] = !Double.isFinite(length);
      alpha[column] = running[column] && !broken[column] ? length : 0;
    }
    started = true;

    Loop.Reduced second = sweepResidual();
    double[] sums = second.sums();
    double[] norms = second.maxima();
    omega = new double[width];
    beta = new double[width];
    for (int column = 0; column < width; column++) {
      double tt = sums[column];
      double tr = sums[width + column];
      double rr = sums[2 * width + column];
      double cosine = Math.abs(tr) / Math.sqrt(tt) / Math.sqrt(rr);
      double length = Math.copySign(Math.max(cosine, LEAST_COSINE) * Math.sqrt(rr / tt), tr);
      double nextRho = sums[3 * width + column] - length * sums[4 * width + column];
      double turn = (nextRho / rho[column]) * (alpha[column] / length);
      if (running[column] && Double.isFinite(turn) && Double.isFinite(length)) {
        omega[column] = length;
        beta[column] = turn;
        rho[column] = nextRho;
      } else {
        rho[column] = Double.NaN;
      }
      norms[column] = broken[column] ? Double.NaN : norms[column];
    }
    return norms;
  }

  /** d += αp̂ + ωr̂, then r −= ωt, then p = r + β(p − ωv), tile by tile. */
  private void advance() {
    double[] a = alpha;
    double[] w = omega;
    double[] b = beta;
    double[] minusW = negated(w);
    int pHatRegister = solvedDirection;
    int rHatRegister = solvedResidual;
    operator.pass(
        (t, work) -> {
          double[] pHat = work.get(pHatRegister);
          double[] rHat = work.get(rHatRegister);
          double[] oldD = work.get(CORRECTION);
          double[] oldR = work.get(RESIDUAL);
          double[] oldP = work.get(DIRECTION);
          double[] d = work.overwrite(CORRECTION);
          double[] r = work.overwrite(RESIDUAL);
          double[] p = work.overwrite(DIRECTION);
          return (from, to, sums, maxima) -> {
            Kernels.BEST.addScaled(d, oldD, a, pHat, from, to);
            Kernels.BEST.addScaled(d, d, w, rHat, from, to);
            Kernels.BEST.addScaled(r, oldR, minusW, work.get(RESIDUAL_PRODUCT), from, to);
            Kernels.BEST.addScaled(p, oldP, minusW, work.get(DIRECTION_PRODUCT), from, to);
            Kernels.BEST.addScaled(p, r, b, p, from, to);
          };
        });
  }

  /** v = Ap̂. Returns the shadow's inner products with v and, at the start, with r. */
  private double[] sweepDirection(boolean atStart) {
    if (solvedDirection != DIRECTION) {
      operator.precondition(DIRECTION, solvedDirection);
    }
    return operator
        .multiply(
            solvedDirection,
            DIRECTION_PRODUCT,
            2,
            (t, work) ->
                (from, to, sums, maxima) -> {
                  int offset = shadowOffset(t, work, from);
                  WeightedTile.of(work, work.get(DIRECTION_PRODUCT), from, to)
                      .dot(work.get(SHADOW), offset, sums, 0);
                  if (atStart) {
                    WeightedTile.of(work, work.get(RESIDUAL), from, to)
                        .dot(work.get(SHADOW), offset, sums, 1);
                  }
                })
        .sums();
  }

  /**
   * r −= αv, then t = Ar̂. Reports t·t, t·r, r·r, the shadow's products with r and t, and max |r|.
   */
  private Loop.Reduced sweepResidual() {
    double[] minusAlpha = negated(alpha);
    operator.pass(
        (t, work) -> {
          double[] old = work.get(RESIDUAL);
          double[] r = work.overwrite(RESIDUAL);
          return (from, to, sums, maxima) ->
              Kernels.BEST.addScaled(r, old, minusAlpha, work.get(DIRECTION_PRODUCT), from, to);
        });
    if (solvedResidual != RESIDUAL) {
      operator.precondition(RESIDUAL, solvedResidual);
    }
    return operator.multiply(
        solvedResidual,
        RESIDUAL_PRODUCT,
        5,
        (t, work) ->
            (from, to, sums, maxima) -> {
              WeightedTile r = WeightedTile.of(work, work.get(RESIDUAL), from, to);
              WeightedTile product = WeightedTile.of(work, work.get(RESIDUAL_PRODUCT), from, to);
              product.dot(product, sums, 0);
              product.dot(r, sums, 1);
              r.dot(r, sums, 2);
              r.dot(work.get(SHADOW), shadowOffset(t, work, from), sums, 3);
              product.dot(work.get(SHADOW), shadowOffset(t, work, from), sums, 4);
              r.maxAbs(maxima);
            });
  }

  private static int shadowOffset(Transitions t, Workspace work, int entry) {
    return (int) ((t.block.firstState + entry / work.width) % SHADOW_PERIOD) * work.width;
  }

  @Override
  public void settle(int column) {
    omega[column] = 0;
    beta[column] = 0;
  }

  @Override
  public void flush() {
    if (started) {
      advance();
    }
  }
}
