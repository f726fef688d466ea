package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link Operator} of an exact factor, which is diag(S, I) + M⁻¹ Δ M⁻ᵀ. It differs from the
 * identity only on the factor's rest and the targets' {@link Reach}, so no iteration passes through
 * the whole factor. With a complete factor the iteration ends within the rank of Δ, and with no Δ
 * it is not needed at all.
 */
final class ReducedOperator extends Operator {
  private final Team team;
  private final int rest;
  private final int[] number;
  private final Parts restParts;

  private Reach reach;
  private double[] saved = {};

  ReducedOperator(Factor factor, Lanes lanes, Team team) {
    super(factor, lanes);
    this.team = team;
    rest = factor.rest.count();
    number = Reach.numbers(factor);
    restParts = new Parts(rest, width);

    reach = new Reach(factor, List.of(), number);
  }

  @Override
  void change(List<Sink> sinks) {
    reach = new Reach(factor, sinks, number);
    rows = reach.factor.count();
    if (rows > weight.length) {
      int capacity = Math.min(number.length, rows + reach.places.length);
      saved = new double[(capacity - rest) * width];
      weight = Arrays.copyOf(factor.diagonal, capacity);
      scale = Arrays.copyOf(factor.circuit.loads.scale, capacity);
      Arrays.fill(weight, rest, capacity, 1);
    }
    for (int row = rest; row < rows; row++) {
      scale[row] = factor.circuit.loads.scale[reach.places[row - rest]] / reach.factor.own[row];
    }
  }

  @Override
  void restrict(double[] b, double[] r) {
    System.arraycopy(b, 0, r, 0, rest * width);
    for (int row = rest; row < rows; row++) {
      copyScaled(reach.factor.own[row], b, reach.places[row - rest], r, row);
    }
  }

  @Override
  void multiply(double[] p, double[] q, Parts parts) {
    restParts.forEach(team, (from, to, sums, at) -> lanes.gather(factor.rest, from, to, p, p, q));
    // For a moment p holds the potentials M⁻ᵀ p, which on the rest are p already.
    System.arraycopy(p, rest * width, saved, 0, (rows - rest) * width);
    lanes.gather(reach.factor, rest, rows, p, p, p);
    Arrays.fill(q, rest * width, rows * width, 0);
    reach.changes.addInflow(p, q, width);
    lanes.scatter(reach.factor, rest, rows, q);
    System.arraycopy(saved, 0, p, rest * width, (rows - rest) * width);
    lanes.combine(reach.factor.own, q, weight, p, q, rest, rows);
    parts.forEach(team, (from, to, sums, at) -> lanes.dot(p, q, from, to, sums, at));
  }

  @Override
  double[] precondition(double[] r, double[] spare, Parts parts) {
    Rows sampled = factor.sampled;
    if (sampled == null) {
      return r;
    }
    System.arraycopy(r, 0, spare, 0, rows * width);
    lanes.scatter(sampled, 0, rest, spare);
    lanes.gather(sampled, 0, rest, spare, spare, spare);
    parts.forEach(team, (from, to, sums, at) -> lanes.dot(r, spare, from, to, sums, at));
    return spare;
  }

  @Override
  void extend(double[] y, double[] b) {
    System.arraycopy(y, 0, b, 0, rest * width);
    for (int row = rest; row < rows; row++) {
      copyScaled(1 / reach.factor.own[row], y, row, b, reach.places[row - rest]);
    }
    lanes.gather(factor.lower, rest, number.length, b, b, b);
  }

  private void copyScaled(double by, double[] from, int row, double[] to, int at) {
    lanes.mix(by, from, row * width, 0, from, row * width, 0, to, at * width);
  }
}
