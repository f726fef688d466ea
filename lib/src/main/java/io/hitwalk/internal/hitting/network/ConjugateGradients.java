package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Preconditioned conjugate gradients on an {@link Operator}, with one target to a lane. The system
 * may float, if its loads sum to 0. Not for sharing between threads.
 */
final class ConjugateGradients {
  private final Operator operator;

  private final Lanes lanes;
  private final Team team;
  private final int width;
  final Recurrence recurrence;
  private Parts parts;

  /** The iterate, its residual, the direction, and the current that the direction brings in. */
  private double[] y = {};

  private double[] r = {};
  private double[] p = {};
  private double[] q = {};

  ConjugateGradients(Factor factor, Lanes lanes, Team team) {
    this.lanes = lanes;
    this.team = team;
    operator = Operator.of(factor, lanes, team);

    width = lanes.width;
    recurrence = new Recurrence(width);
    parts = new Parts(0, width);
  }

  /** Takes up some targets, one to a lane. */
  void change(List<Sink> sinks) {
    operator.change(sinks);
    parts = new Parts(operator.rows, width);
    int capacity = operator.weight.length * width;
    if (capacity > y.length) {
      y = new double[capacity];
      r = new double[capacity];
      p = new double[capacity];
      q = new double[capacity];
    }
  }

  /**
   * Starts from x = 0.
   *
   * @param b L⁻¹ times the loads, to be left alone until {@link #finish}
   * @param aims for each lane, the scaled residual to stop at
   */
  void begin(double[] b, double[] aims) {
    operator.restrict(b, r);
    Arrays.fill(y, 0, operator.rows * width, 0);
    Arrays.fill(p, 0, operator.rows * width, 0);
    recurrence.restart(aims);
    parts.forEach(team, this::measure);
    turn();
  }

  /** Takes one step. */
  void iterate() {
    operator.multiply(p, q, parts);
    double[] step = new double[width];
    for (int lane = 0; lane < width; lane++) {
      step[lane] = recurrence.step(lane, -parts.sum(lane));
    }
    parts.forEach(
        team,
        (from, to, sums, at) -> {
          lanes.advance(step, p, y, from, to);
          lanes.advance(step, q, r, from, to);
          measure(from, to, sums, at);
        });
    turn();
  }

  /** Replaces the b that it began with by the potentials so far. */
  void finish(double[] b) {
    operator.extend(y, b);
  }

  private void measure(int from, int to, double[] sums, int at) {
    lanes.norms(r, operator.weight, operator.scale, from, to, sums, at);
  }

  private void turn() {
    double[] z = operator.precondition(r, q, parts);
    double[] keep = new double[width];
    for (int lane = 0; lane < width; lane++) {
      keep[lane] = recurrence.keep(lane, parts.sum(lane), parts.max(lane));
    }
    parts.forEach(team, (from, to, sums, at) -> lanes.turn(keep, operator.weight, z, p, from, to));
  }
}
