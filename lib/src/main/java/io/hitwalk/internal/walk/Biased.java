package io.hitwalk.internal.walk;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Shards;
import java.io.Serializable;

/**
 * A user's own rule, as a factor on each arc's weight. It is asked once about every arc of the line
 * graph; a state stores only the arcs whose factor is above its least.
 */
public record Biased(Bias bias) implements WalkModel {
  /** The factor for a step, from three keys. */
  public interface Bias extends Serializable {
    double of(Object previous, Object current, Object next);
  }

  @Override
  public Shards<Transitions> transitions(Graph graph) {
    Bias rule = bias;
    return graph.blocks().map(block -> RowWriter.write(block, row -> write(block, row, rule)));
  }

  private static void write(Block block, RowWriter row, Bias rule) {
    Object previous = block.ids.get(row.previous());
    Object current = block.id(row.node());
    double[] factors = new double[row.degree() + 1];
    double least = Double.MAX_VALUE;
    double most = 0;
    for (int k = 0; k < row.degree(); k++) {
      Object next = block.ids.get(row.next(k));
      factors[k] = rule.of(previous, current, next);
      if (!(factors[k] >= 0 && factors[k] <= Double.MAX_VALUE)) {
        throw new InvalidInputException(
            "The step rule gave %s for %s -> %s -> %s. A factor must be finite and not negative."
                .formatted(factors[k], previous, current, next));
      }
      least = k == row.back() ? least : Math.min(least, factors[k]);
      most = Math.max(most, factors[k]);
    }
    if (most == 0) {
      if (row.onwardWeight() > 0) {
        throw new InvalidInputException(
            "The step rule gave 0 for every step after %s -> %s. Allow at least one."
                .formatted(previous, current));
      }
      row.set(0, 1, 0);
      return;
    }
    for (int k = 0; k < row.degree(); k++) {
      if (k != row.back() && factors[k] > least) {
        row.list(k, (factors[k] - least) / most);
      }
    }
    row.set(Math.min(least, most) / most, factors[row.back()] / most, 1);
  }

  @Override
  public String describe() {
    return "custom rule";
  }
}
