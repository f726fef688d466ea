package io.hitwalk.internal.linalg.krylov;

import static io.hitwalk.internal.linalg.krylov.KrylovVector.CORRECTION;
import static io.hitwalk.internal.linalg.krylov.KrylovVector.DIRECTION;
import static io.hitwalk.internal.linalg.krylov.KrylovVector.DIRECTION_PRODUCT;
import static io.hitwalk.internal.linalg.krylov.KrylovVector.RESIDUAL;
import static io.hitwalk.internal.linalg.krylov.KrylovVector.RESIDUAL_PRODUCT;
import static io.hitwalk.internal.linalg.krylov.KrylovVector.SHADOW;

import io.hitwalk.internal.linalg.DenseKernels;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Hashes;
import java.util.Arrays;

/**
 * Van der Vorst's BiCGStab, preconditioned on the right, in two rounds of one product each. Every
 * vector update comes before a product and every inner product after one, so no round only reduces.
 *
 * <p>The shadow residual is random, since the usual choice, the first residual, breaks down on
 * matrices that are close to a permutation. It depends only on a row's number among all blocks.
 */
public final class BiCgStab implements Iteration {
  /** The shadow residual repeats with this prime period, so that it stays in the cache. */
  private static final int SHADOW_PERIOD = 1021;

  /**
   * Where the spectrum is far from real, the locally best ω can be near 0, which ruins the next
   * coefficients. Sleijpen and van der Vorst put a floor under its cosine. A low one is enough, and
   * their 0.7 took a sixth more products on matrices with clusters.
   */
  private static final double MIN_COSINE = 0.05;

  /** With v = A·M⁻¹p and t = A·M⁻¹r: inner products, and the residual's norm. */
  private enum Scalar implements Reduction.Key {
    SHADOW_V,
    SHADOW_R,
    SHADOW_T,
    T_T,
    T_R,
    R_R,
    NORM
  }

  private final Loop<?> loop;
  private final LinearOperator operator;
  private final Preconditioner preconditioner;
  private final int width;
  private final double[] rho;
  private double[] alpha;
  private double[] omega;
  private double[] beta;

  /** The vectors that hold M⁻¹p and M⁻¹r. */
  private VectorName pHat = DIRECTION;

  private VectorName rHat = RESIDUAL;
  private boolean started;

  /**
   * @param seed chooses the shadow residual
   */
  public BiCgStab(Loop<?> loop, LinearOperator operator, Preconditioner preconditioner, long seed) {
    this.loop = loop;
    this.operator = operator;
    this.preconditioner = preconditioner;
    width = loop.width();
    rho = new double[width];
    alpha = new double[width];
    omega = new double[width];
    beta = new double[width];
    loop.then(
        (part, work) -> {
          work.zeroed(CORRECTION);
          System.arraycopy(work.get(RESIDUAL), 0, work.uninitialised(DIRECTION), 0, work.size());
          Arrays.setAll(
              work.uninitialised(SHADOW, SHADOW_PERIOD * work.width),
              at -> Hashes.uniform(seed, at / work.width) - 0.5);
        });
  }

  @Override
  public int productsPerStep() {
    return 2;
  }

  @Override
  public double[] step(boolean[] running) {
    flush();
    boolean[] broken = new boolean[width];
    Reduction first = multiplyDirection(!started);
    alpha = new double[width];
    for (int c = 0; c < width; c++) {
      rho[c] = started ? rho[c] : first.sums(Scalar.SHADOW_R)[c];
      double length = rho[c] / first.sums(Scalar.SHADOW_V)[c];
      broken[c] = !Double.isFinite(length);
      alpha[c] = running[c] && !broken[c] ? length : 0;
    }
    started = true;
    Reduction second = multiplyResidual();
    double[] norms = second.maxima(Scalar.NORM);
    omega = new double[width];
    beta = new double[width];
    for (int c = 0; c < width; c++) {
      double tt = second.sums(Scalar.T_T)[c];
      double tr = second.sums(Scalar.T_R)[c];
      double rr = second.sums(Scalar.R_R)[c];
      double cosine = Math.abs(tr) / Math.sqrt(tt) / Math.sqrt(rr);
      double length = Math.copySign(Math.max(cosine, MIN_COSINE) * Math.sqrt(rr / tt), tr);
      double nextRho = second.sums(Scalar.SHADOW_R)[c] - length * second.sums(Scalar.SHADOW_T)[c];
      double turn = (nextRho / rho[c]) * (alpha[c] / length);
      if (running[c] && Double.isFinite(turn) && Double.isFinite(length)) {
        omega[c] = length;
        beta[c] = turn;
        rho[c] = nextRho;
      } else {
        rho[c] = Double.NaN;
      }
      norms[c] = broken[c] ? Double.NaN : norms[c];
    }
    return norms;
  }

  /** v = A·M⁻¹p. */
  private Reduction multiplyDirection(boolean atStart) {
    pHat = preconditioner.apply(DIRECTION, KrylovVector.PRECONDITIONED_DIRECTION);
    return operator.apply(
        pHat,
        DIRECTION_PRODUCT,
        work ->
            (from, to, reduction) -> {
              int offset = shadowOffset(work, from);
              WeightedTile.of(work, DIRECTION_PRODUCT, from, to)
                  .dot(work.get(SHADOW), offset, reduction.sums(Scalar.SHADOW_V));
              if (atStart) {
                WeightedTile.of(work, RESIDUAL, from, to)
                    .dot(work.get(SHADOW), offset, reduction.sums(Scalar.SHADOW_R));
              }
            });
  }

  /** r −= αv, and then t = A·M⁻¹r. */
  private Reduction multiplyResidual() {
    double[] minusAlpha = RowKernels.negated(alpha);
    loop.pass(
        work -> {
          double[] v = work.get(DIRECTION_PRODUCT);
          double[] old = work.get(RESIDUAL);
          double[] r = work.uninitialised(RESIDUAL);
          return (from, to, unused) -> DenseKernels.BEST.addScaled(r, old, minusAlpha, v, from, to);
        });
    rHat = preconditioner.apply(RESIDUAL, KrylovVector.PRECONDITIONED_RESIDUAL);
    return operator.apply(
        rHat,
        RESIDUAL_PRODUCT,
        work ->
            (from, to, reduction) -> {
              WeightedTile r = WeightedTile.of(work, RESIDUAL, from, to);
              WeightedTile t = WeightedTile.of(work, RESIDUAL_PRODUCT, from, to);
              t.dot(t, reduction.sums(Scalar.T_T));
              t.dot(r, reduction.sums(Scalar.T_R));
              r.dot(r, reduction.sums(Scalar.R_R));
              r.dot(work.get(SHADOW), shadowOffset(work, from), reduction.sums(Scalar.SHADOW_R));
              t.dot(work.get(SHADOW), shadowOffset(work, from), reduction.sums(Scalar.SHADOW_T));
              r.maxAbs(reduction.maxima(Scalar.NORM));
            });
  }

  private static int shadowOffset(Workspace work, int row) {
    return (int) ((work.tiling().firstRow + row) % SHADOW_PERIOD) * work.width;
  }

  @Override
  public void settle(int column) {
    omega[column] = 0;
    beta[column] = 0;
  }

  /** d += αM⁻¹p + ωM⁻¹r, then r −= ωt, then p = r + β(p − ωv), tile by tile. */
  @Override
  public void flush() {
    if (!started) {
      return;
    }
    double[] a = alpha;
    double[] w = omega;
    double[] b = beta;
    double[] minusW = RowKernels.negated(w);
    VectorName pHatName = pHat;
    VectorName rHatName = rHat;
    loop.pass(
        work -> {
          double[] solvedP = work.get(pHatName);
          double[] solvedR = work.get(rHatName);
          double[] v = work.get(DIRECTION_PRODUCT);
          double[] t = work.get(RESIDUAL_PRODUCT);
          double[] oldD = work.get(CORRECTION);
          double[] oldR = work.get(RESIDUAL);
          double[] oldP = work.get(DIRECTION);
          double[] d = work.uninitialised(CORRECTION);
          double[] r = work.uninitialised(RESIDUAL);
          double[] p = work.uninitialised(DIRECTION);
          work.release(
              DIRECTION_PRODUCT,
              RESIDUAL_PRODUCT,
              KrylovVector.PRECONDITIONED_DIRECTION,
              KrylovVector.PRECONDITIONED_RESIDUAL);
          return (from, to, unused) -> {
            DenseKernels.BEST.addScaled(d, oldD, a, solvedP, from, to);
            DenseKernels.BEST.addScaled(d, d, w, solvedR, from, to);
            DenseKernels.BEST.addScaled(r, oldR, minusW, t, from, to);
            DenseKernels.BEST.addScaled(p, oldP, minusW, v, from, to);
            DenseKernels.BEST.addScaled(p, r, b, p, from, to);
          };
        });
  }
}
