package io.hitwalk.internal.hitting.network.inversion;

import io.hitwalk.internal.arithmetic.Ball;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;
import io.hitwalk.internal.linalg.supernodal.SelectedInverse;
import io.hitwalk.internal.linalg.supernodal.SupernodalCholesky;
import io.hitwalk.internal.linalg.supernodal.SymbolicFactor;
import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;

/**
 * The inverse G of a network's Laplacian on the rows of its core, and what both {@link Sources}
 * make of it. Every number comes with a bound on its error.
 */
final class CoreInverse {
  /** The reduced network's conductances are good to so many roundings. */
  private static final int CONDUCTANCE_ROUNDINGS = 16;

  private final ReducedLaplacian reduced;
  private final SelectedInverse inverse;

  /** The error of pᵀGq, as a share of √(pᵀGp · qᵀGq). */
  final double error;

  /** For each row, √G(row, row). */
  final double[] norm;

  /** By sources: each row's load with its shares of the branches', and its part of the constant. */
  private final double[][] loads;

  private final double[][] offsets;

  /** For each row, a bound on the relative error of those. */
  private final double[] rowError;

  /** By sources and component: √(qᵀGq), the whole load, and the constant. */
  private final double[][] loadNorm;

  private final Ball[][] total;
  private final Ball[][] constant;

  CoreInverse(ReducedLaplacian reduced, SymbolicFactor pattern, Team team, DoubleConsumer done) {
    this.reduced = reduced;
    loads = new double[2][reduced.rows()];
    offsets = new double[2][reduced.rows()];
    rowError = new double[reduced.rows()];
    CoreNodes.forEach(reduced, team, this::gatherLoads, nodes -> {});
    SupernodalCholesky factor = new SupernodalCholesky(pattern, reduced.laplacian, team, done);
    inverse = new SelectedInverse(factor, loads, team, done);
    double ofLoads = Arrays.stream(rowError).max().orElse(0);
    error = inverse.error + 1.01 * (ofLoads + CONDUCTANCE_ROUNDINGS * WideSum.ROUNDOFF);
    norm = new double[reduced.rows()];
    Arrays.setAll(norm, row -> Math.sqrt(inverse.entry(row, row)));
    loadNorm = new double[2][reduced.root.length];
    total = new Ball[2][];
    constant = new Ball[2][];
    for (int q = 0; q < 2; q++) {
      for (int row = 0; row < norm.length; row++) {
        loadNorm[q][reduced.component[row]] += loads[q][row] * inverse.products[q][row];
      }
      loadNorm[q] = Arrays.stream(loadNorm[q]).map(Math::sqrt).toArray();
    }
    for (int i = 0; i < 2; i++) {
      int q = i;
      total[q] = byComponent(row -> ofRow(loads[q], row));
      constant[q] =
          byComponent(
              row ->
                  ofRow(loads[q], row)
                      .times(potential(Sources.STATIONARY, row))
                      .plus(ofRow(offsets[q], row)));
    }
  }

  private void gatherLoads(int node, BranchInverse branch) {
    Ball.Sum[] load = {new Ball.Sum(), new Ball.Sum()};
    Ball.Sum[] offset = {new Ball.Sum(), new Ball.Sum()};
    for (Sources sources : Sources.BOTH) {
      Ball own = Ball.rounded(sources.load(reduced.arcs, node), 3);
      load[sources.ordinal()].add(own);
      offset[sources.ordinal()].add(own.times(CoreNodes.bias(reduced, node)));
    }
    CoreNodes.forEachEnd(
        reduced,
        node,
        branch,
        isNear -> {
          for (Sources sources : Sources.BOTH) {
            BranchInverse.Load on = branch.load(sources);
            load[sources.ordinal()].add(isNear ? on.intoNear() : on.intoFar());
            for (int place = 0; isNear && place < branch.places; place++) {
              Ball height = branch.load(Sources.STATIONARY).height(place);
              Ball time = height.plus(CoreNodes.bias(reduced, branch.node(place)));
              Ball weight = Ball.exact(sources.load(reduced.arcs, branch.node(place)));
              offset[sources.ordinal()].add(weight.times(time));
            }
          }
        });
    for (int q = 0; q < 2; q++) {
      store(load[q].total(), loads[q], reduced.row[node]);
      store(offset[q].total(), offsets[q], reduced.row[node]);
    }
  }

  /** A sum of 0 is exact, since no term is negative or near underflow. */
  private void store(Ball sum, double[] byRow, int row) {
    byRow[row] = sum.value();
    rowError[row] = Math.max(rowError[row], sum.value() == 0 ? 0 : sum.relativeError());
  }

  private Ball ofRow(double[] byRow, int row) {
    return new Ball(byRow[row], 1.01 * rowError[row] * byRow[row]);
  }

  private Ball[] byComponent(IntFunction<Ball> term) {
    Ball.Sum[] sums = new Ball.Sum[reduced.root.length];
    Arrays.setAll(sums, component -> new Ball.Sum());
    for (int row = 0; row < reduced.rows(); row++) {
      sums[reduced.component[row]].add(term.apply(row));
    }
    return Arrays.stream(sums).map(Ball.Sum::total).toArray(Ball[]::new);
  }

  /** G(i, j), for rows that the pattern joins. */
  Ball entry(int i, int j) {
    return new Ball(inverse.entry(i, j), error * norm[i] * norm[j]);
  }

  /** Gq at a row. */
  Ball potential(Sources sources, int row) {
    int q = sources.ordinal();
    return new Ball(
        inverse.products[q][row], error * norm[row] * loadNorm[q][reduced.component[row]]);
  }

  /** The sum of a load over a row's component. */
  Ball total(Sources sources, int row) {
    return total[sources.ordinal()][reduced.component[row]];
  }

  /** qᵀ(Gd + g) over all nodes of a row's component, where d is the stationary load. */
  Ball constant(Sources sources, int row) {
    return constant[sources.ordinal()][reduced.component[row]];
  }

  /** The effective resistance between two rows that the pattern joins. */
  Ball resistance(int i, int j) {
    return entry(i, i).minus(entry(i, j)).plus(entry(j, j).minus(entry(i, j)));
  }
}
