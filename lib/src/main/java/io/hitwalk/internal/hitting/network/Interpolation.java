package io.hitwalk.internal.hitting.network;

import static io.hitwalk.internal.hitting.network.Forest.NONE;
import static io.hitwalk.internal.hitting.network.Resistors.ROUNDOFF;

import java.io.Serializable;

/**
 * Every node's time as a weighted mean of two rows' potentials, plus a constant. It holds in the
 * core, and in every branch that the target does not touch. All three terms are positive.
 */
final class Interpolation implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] near;
  private final int[] far;

  /** The far row's weight. It is positive, so that an infinite potential gives no NaN. */
  private final double[] share;

  private final double[] offset;

  /** For each component, a bound on the relative rounding error of any time made here. */
  private final double[] error;

  Interpolation(Circuit circuit) {
    int nodes = circuit.row.length;
    near = circuit.row.clone();
    far = circuit.row.clone();
    share = new double[nodes];
    offset = new double[nodes];
    error = new double[circuit.root.length];
    for (int node = 0; node < nodes; node++) {
      share[node] = 0.5;
      offset[node] = circuit.bias(node);
    }
    Branch branch = new Branch(circuit);
    for (int b = 0; b < circuit.forest.branches(); b++) {
      branch.measure(b, NONE);
      add(circuit, branch);
    }
  }

  private void add(Circuit circuit, Branch branch) {
    double worst = 0;
    for (int place = 0; place < branch.places; place++) {
      int node = branch.node(place);
      near[node] = circuit.row[branch.near];
      far[node] = circuit.row[branch.far];
      offset[node] += branch.height(place, 0);
      if (near[node] != far[node]) {
        share[node] = branch.span(place) * branch.conductance;
      }
      double ofWeights = 12 * ROUNDOFF / (1 - share[node]);
      worst = Math.max(worst, ofWeights + branch.heightError(place, 0) / Math.max(1, offset[node]));
    }
    int component = circuit.componentOf(branch.near);
    error[component] = Math.max(error[component], worst);
  }

  double error(int component) {
    return error[component] + 8 * ROUNDOFF;
  }

  long bytes() {
    return 24L * near.length + 8L * error.length;
  }

  /** Writes a node's times at the potentials v, from {@code times[at]} on. */
  void write(int node, double[] v, Lanes lanes, int width, double[] times, int at) {
    double ofFar = share[node];
    lanes.mix(
        1 - ofFar, v, near[node] * width, ofFar, v, far[node] * width, offset[node], times, at);
  }
}
