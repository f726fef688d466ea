package io.hitwalk.internal.hitting.network.local;

import static io.hitwalk.internal.arithmetic.WideSum.ROUNDOFF;

import io.hitwalk.internal.hitting.network.reduced.Branch;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.shard.Team;
import java.io.Serializable;

/**
 * Every node's time as a weighted mean of two rows' potentials, plus a constant. It holds in the
 * core, and in every branch that the target does not touch. All three terms are positive.
 */
final class Interpolation implements Serializable {

  private final int[] near;
  private final int[] far;

  /** The far row's weight. It is positive, so that an infinite potential gives no NaN. */
  private final double[] share;

  private final double[] offset;

  /** For each component, a bound on the relative rounding error of any time made here. */
  private final double[] error;

  Interpolation(ReducedLaplacian reduced, Team team) {
    int nodes = reduced.row.length;
    near = reduced.row.clone();
    far = reduced.row.clone();
    share = new double[nodes];
    offset = new double[nodes];
    error = new double[reduced.root.length];
    for (int node = 0; node < nodes; node++) {
      share[node] = 0.5;
      offset[node] = reduced.bias(node);
    }
    double[] byBranch = new double[reduced.forest.branches()];
    reduced.forEachBranch(team, (branch, b) -> byBranch[b] = add(reduced, branch));
    for (int b = 0; b < byBranch.length; b++) {
      int component = reduced.componentOf(reduced.forest.near[b]);
      error[component] = Math.max(error[component], byBranch[b]);
    }
  }

  /** Returns a bound on the relative rounding error of the branch's times. */
  private double add(ReducedLaplacian reduced, Branch branch) {

    double worst = 0;
    for (int place = 0; place < branch.places; place++) {
      int node = branch.node(place);
      near[node] = reduced.row[branch.near];
      far[node] = reduced.row[branch.far];
      offset[node] += branch.height(place, 0);
      if (near[node] != far[node]) {
        share[node] = branch.span(place) * branch.conductance;
      }
      double ofWeights = 12 * ROUNDOFF / (1 - share[node]);
      worst = Math.max(worst, ofWeights + branch.heightError(place, 0) / Math.max(1, offset[node]));
    }
    return worst;
  }

  double error(int component) {
    return error[component] + 8 * ROUNDOFF;
  }

  long bytes() {
    return 24L * near.length + 8L * error.length;
  }

  /** Writes a node's times at the potentials v, from {@code times[at]} on. */
  void write(int node, double[] v, RowKernels kernels, int width, double[] times, int at) {
    double ofFar = share[node];
    kernels.mix(
        1 - ofFar, v, near[node] * width, ofFar, v, far[node] * width, offset[node], times, at);
  }
}
