package io.hitwalk.internal.hitting.network.inversion;

import io.hitwalk.internal.arithmetic.Ball;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.linalg.supernodal.DenseProduct;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * Woodbury's identity for a core target k, which adds the resistance g to each of its edges to
 * other rows. Not for sharing between threads.
 *
 * <p>Let edge e have the conductance c(e) and lead to row j(e). Let I be the currents into k that a
 * load drives through these edges before the change. Then a sum of times grows by g Iᵀx, where
 *
 * <pre>
 *   (1 + gY) x = the stationary load's I,     Y = C − C Z C,     Z(e,f) = (j(e) − k)ᵀ G (j(f) − k)
 * </pre>
 *
 * <p>Y is positive semidefinite, so the error in x is no larger than its residual. And gY is at
 * most gC, which is at most 2 and falls with the degree, so Richardson's iteration soon finds x.
 */
final class StarUpdate {
  private static final int STATIONARY = Sources.STATIONARY.ordinal();

  private final CoreInverse core;
  private final int centre;
  private final IntArrayList rows = new IntArrayList();
  private final List<Ball> conductances = new ArrayList<>();
  private final List<Ball[]> currents = new ArrayList<>();

  StarUpdate(CoreInverse core, int centre) {
    this.core = core;
    this.centre = centre;
  }

  /**
   * Adds an edge or a chain.
   *
   * @param own the current that a chain's own loads send to the target while its ends are grounded
   */
  void add(int row, Ball resistance, Function<Sources, Ball> own) {
    Ball conductance = Ball.ONE.over(resistance);
    Ball drawn = core.entry(centre, centre).minus(core.entry(row, centre));
    Ball[] bySources = new Ball[2];
    for (Sources sources : Sources.BOTH) {
      Ball gap =
          core.potential(sources, row)
              .minus(core.potential(sources, centre))
              .plus(core.total(sources, row).times(drawn));
      bySources[sources.ordinal()] = conductance.times(gap).plus(own.apply(sources));
    }
    rows.add(row);
    conductances.add(conductance);
    currents.add(bySources);
  }

  /** Iᵀx for each of the {@link Sources}. */
  Ball[] solve(Ball bias) {
    double[][] matrix = matrix(bias.value());
    double[] b = currents.stream().mapToDouble(both -> both[STATIONARY].value()).toArray();
    double most = bias.value() * conductances.stream().mapToDouble(Ball::value).max().orElse(0);
    double[] x = new double[b.length];
    double[] residual = b.clone();
    for (double left = 1; left > WideSum.ROUNDOFF; left *= most / (2 + most)) {
      for (int e = 0; e < x.length; e++) {
        x[e] += residual[e] * 2 / (2 + most);
      }
      for (int e = 0; e < x.length; e++) {
        residual[e] = b[e] - DenseProduct.dot(matrix[e], x);
      }
    }
    double error =
        norm(e -> residual[e])
            + norm(e -> currents.get(e)[STATIONARY].radius())
            + matrixError(bias.value(), most) * (norm(e -> x[e]) + norm(e -> b[e]));
    Ball[] products = new Ball[2];
    for (Sources sources : Sources.BOTH) {
      int q = sources.ordinal();
      products[q] = new Ball(0, 1.01 * error * norm(e -> currents.get(e)[q].magnitude()));
      for (int e = 0; e < x.length; e++) {
        products[q] = products[q].plus(currents.get(e)[q].times(Ball.exact(x[e])));
      }
    }
    return products;
  }

  /** 1 + gY. */
  private double[][] matrix(double bias) {
    double[] toCentre = rows.intStream().mapToDouble(j -> core.entry(j, centre).value()).toArray();
    double own = core.entry(centre, centre).value();
    double[][] matrix = new double[rows.size()][rows.size()];
    for (int e = 0; e < matrix.length; e++) {
      double scale = bias * conductances.get(e).value();
      for (int f = 0; f <= e; f++) {
        double across = core.entry(rows.getInt(e), rows.getInt(f)).value();
        double z = (across - toCentre[f]) + (own - toCentre[e]);
        matrix[e][f] = -scale * z * conductances.get(f).value();
        matrix[f][e] = matrix[e][f];
      }
      matrix[e][e] += 1 + scale;
    }
    return matrix;
  }

  /**
   * A bound on the 2-norm of the error in that matrix and in a product with it. The terms of Z(e,f)
   * add up to at most w(e) w(f), where w(e) = √G(j,j) + √G(k,k).
   */
  private double matrixError(double bias, double most) {
    double w =
        norm(e -> conductances.get(e).value() * (core.norm[rows.getInt(e)] + core.norm[centre]));
    double ofEdges = conductances.stream().mapToDouble(Ball::relativeError).max().orElse(0);
    double rounding = 3 * ofEdges + (rows.size() + 16) * WideSum.ROUNDOFF;
    return (core.error + rounding) * bias * w * w + rounding * (1 + most);
  }

  private double norm(IntToDoubleFunction entry) {
    double sum = 0;
    for (int e = 0; e < rows.size(); e++) {
      double value = entry.applyAsDouble(e);
      sum += value * value;
    }
    return Math.sqrt(sum);
  }
}
