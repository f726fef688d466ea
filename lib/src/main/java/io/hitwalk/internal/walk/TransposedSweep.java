package io.hitwalk.internal.walk;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.arithmetic.WideSum;
import java.util.Arrays;

/**
 * The transpose of a {@link Sweep}: the mass on the states of a range of nodes flows to the slots
 * of their out-arcs. An arc gets what every state but its own reverse spreads over all arcs, and
 * what states send to that single arc, as their way back or because they list it.
 */
public final class TransposedSweep {
  private TransposedSweep() {}

  /**
   * y = P̂ᵀx for one column.
   *
   * @param carefully true to compensate the sums over lists too. Then the error for x ≥ 0 is within
   *     {@link Sweep#ROUNDING} times {@link Transitions#cancellation}, relative to each entry.
   */
  public static void multiply(
      Transitions t, int fromNode, int toNode, double[] x, double[] y, boolean carefully) {
    int widest = Sweep.widest(t.block.out, fromNode, toNode);
    double[] spreadFrom = new double[widest + 1];
    double[] others = new double[widest + 2];
    double[] single = new double[widest + 1];
    double[] lost = new double[carefully ? widest + 1 : 0];
    Transitions.Listed listed = t.listed;
    for (int node = fromNode; node < toNode; node++) {
      int first = t.block.out.start[node];
      int degree = t.block.out.degree(node);
      Arrays.fill(lost, 0, Math.min(degree, lost.length), 0);
      Arrays.fill(spreadFrom, 0, degree, 0);
      Arrays.fill(single, 0, degree, 0);
      CompensatedSum withNoWayBack = new CompensatedSum();
      for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
        int k = t.back[state];
        if (k == degree) {
          withNoWayBack.add(t.spread[state] * x[state]);
        } else {
          spreadFrom[k] = t.spread[state] * x[state];
          single[k] += t.keep[state] * x[state];
        }
        if (listed != null) {
          addListed(listed, state, listed.scale[state] * x[state], single, lost);
        }
      }
      for (int k = 0; carefully && k < degree; k++) {
        single[k] += lost[k];
      }
      spreadFrom[degree] = withNoWayBack.value();
      CompensatedSum.others(spreadFrom, degree + 1, others);
      for (int k = 0; k < degree; k++) {
        y[t.routing().slot[first + k]] = t.weight(first + k) * (others[k] + single[k]);
      }
    }
  }

  /**
   * Adds a state's mass to the arcs that it lists, and what rounding loses to {@code lost} unless
   * that is empty.
   */
  private static void addListed(
      Transitions.Listed listed, int state, double mass, double[] single, double[] lost) {
    int[] choice = listed.choice;
    for (int entry = listed.start[state], end = listed.start[state + 1]; entry < end; entry++) {
      int k = choice[entry];
      double term = listed.factor(entry) * mass;
      double sum = single[k] + term;
      if (lost.length > 0) {
        lost[k] += WideSum.lost(single[k], term, sum);
      }
      single[k] = sum;
    }
  }
}
