package io.hitwalk.internal.stationary;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Totals;
import io.hitwalk.internal.walk.WalkModel;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * π̂ where it needs no iteration. On an undirected graph it is proportional to the weights, for the
 * simple walk and, with no weights, for every downweighted one. Each component with an edge is then
 * one closed class, but a walk that never steps back has two on a bare cycle, one each way round.
 */
final class ClosedForm {
  private ClosedForm() {}

  static boolean applies(Graph graph, WalkModel walk) {
    return !graph.shape().directed
        && walk.simpleShare().stream().anyMatch(alpha -> !graph.shape().weighted || alpha == 1);
  }

  /** The result is sealed. Classes are told apart, but not numbered from 0. */
  static Shards<Equilibrium> of(Graph graph, Shards<long[]> components, boolean neverBack) {
    Shards<Pair<Block, long[]>> labelled = graph.blocks().with(components);
    // Each component is measured in its own largest strength, so that no volume overflows.
    Shards<double[]> units =
        graph.shape().weighted
            ? Totals.MAXIMUM.byKey(labelled.map(l -> byNode(l, l.first.out::strength)))
            : labelled.map(l -> byNode(l, node -> 1).second);
    Shards<double[]> volumes =
        Totals.SUM.byKey(
            labelled.zip(units, (l, unit) -> byNode(l, n -> l.first.out.strength(n) / unit[n])));
    Shards<double[]> turns =
        Totals.SUM.byKey(labelled.map(l -> byNode(l, n -> neverBack && l.first.isLink(n) ? 0 : 1)));
    return labelled
        .zip(
            units.with(volumes).with(turns),
            (l, totals) ->
                ofBlock(l.first, l.second, totals.first.first, totals.first.second, totals.second))
        .seal();
  }

  private static Pair<long[], double[]> byNode(
      Pair<Block, long[]> labelled, IntToDoubleFunction value) {
    return new Pair<>(
        labelled.second, IntStream.range(0, labelled.second.length).mapToDouble(value).toArray());
  }

  private static Equilibrium ofBlock(
      Block block, long[] labels, double[] unit, double[] volume, double[] turns) {
    double[] magnified = null;
    int[] start = new int[block.nodes() + 1];
    LongArrayList classes = new LongArrayList(block.nodes());
    DoubleArrayList probabilities = new DoubleArrayList(block.nodes());
    for (int node = 0; node < block.nodes(); node++) {
      int count = block.out.degree(node) == 0 ? 0 : turns[node] == 0 ? 2 : 1;
      double strength = block.out.strength(node);
      double probability = strength / unit[node] / volume[node];
      if (count > 0 && probability < Equilibrium.LEAST) {
        magnified = magnified == null ? new double[block.nodes()] : magnified;
        int half = Equilibrium.MAGNIFICATION / 2;
        magnified[node] = Math.scalb(strength, half) / Math.scalb(unit[node], -half) / volume[node];
      }
      for (int way = 0; way < count; way++) {
        classes.add(2 * labels[node] + way);
        probabilities.add(probability);
      }
      start[node + 1] = classes.size();
    }
    return Equilibrium.byWeight(
        start, classes.toLongArray(), probabilities.toDoubleArray(), magnified);
  }

  /** How many classes a block's nodes are the first of. */
  static long classesLedBy(Block block, Equilibrium equilibrium) {
    return IntStream.range(0, block.nodes())
        .filter(node -> equilibrium.classCount(node) > 0)
        .filter(node -> equilibrium.classes[equilibrium.start[node]] == 2 * block.number(node))
        .mapToLong(equilibrium::classCount)
        .sum();
  }
}
