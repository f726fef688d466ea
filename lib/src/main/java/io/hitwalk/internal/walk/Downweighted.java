package io.hitwalk.internal.walk;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Shards;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The mixture α · simple + (1 − α) · non-backtracking, of probabilities (Fasino, Tonetto and
 * Tudisco, "Hitting times for second-order random walks"). At a dead end the walk turns round.
 *
 * @param alpha from 0, which never steps back, to 1, which has no memory
 */
public record Downweighted(double alpha) implements WalkModel {
  public static final Downweighted SIMPLE = new Downweighted(1);
  public static final Downweighted NON_BACKTRACKING = new Downweighted(0);

  @Override
  public Shards<Transitions> transitions(Graph graph) {
    return transitions(graph.blocks());
  }

  /** The same for bare blocks, which are all that this walk needs. */
  public Shards<Transitions> transitions(Shards<Block> blocks) {
    double share = alpha;
    return blocks.map(block -> RowWriter.write(block, row -> write(row, share)));
  }

  private static void write(RowWriter row, double alpha) {
    if (row.onwardWeight() == 0) {
      row.set(0, 1, 0);
    } else {
      double simple = alpha / row.totalWeight();
      row.set(simple + (1 - alpha) / row.onwardWeight(), simple, 0);
    }
  }

  @Override
  public String describe() {
    return alpha == 0 ? "non-backtracking" : alpha == 1 ? "simple" : "downweighted, alpha " + alpha;
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("alpha", alpha);
  }

  @Override
  public OptionalDouble simpleShare() {
    return OptionalDouble.of(alpha);
  }
}
