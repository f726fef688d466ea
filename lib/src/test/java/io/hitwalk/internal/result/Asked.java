package io.hitwalk.internal.result;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.network.Network;
import io.hitwalk.internal.hitting.network.PartitionedNetwork;
import io.hitwalk.internal.hitting.network.Worker;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.stationary.EdgeChain;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.testing.Solved;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A chain that answers questions as a layout would have it do: replicated if it is one block. */
final class Asked {
  private final MarkovChain chain;
  private final Answerer answerer;

  Asked(MarkovChain chain) {
    this.chain = chain;
    Shards<Equilibrium> start = chain.start(true, 1e-6, Solved.effort(true)).blocks();
    answerer =
        new Answerer(
            chain.graph().blocks(),
            start,
            new EdgeChain(chain.dynamics(), start, chain.components()),
            chain.isNetwork() ? network(chain) : null);
  }

  private static Answerer.NetworkSolver network(MarkovChain chain) {
    double alpha = ((Downweighted) chain.walk()).alpha();
    Shards<Block> blocks = chain.graph().blocks();
    if (blocks.count() > 1) {
      return PartitionedNetwork.of(blocks, alpha)::solve;
    }
    Worker worker =
        new Worker(Network.of(blocks.collect(b -> b).get(0), alpha, 1, Team.SOLO), Team.SOLO);
    return (batch, goal, effort) -> worker.solve(batch, goal, effort.monitor());
  }

  HittingQuery question(
      Targets targets, Selection selection, Goal goal, HittingQuery.Method method, long horizon) {
    return new HittingQuery(
        chain.graph().census(), targets, selection, null, targets.isAll(), goal, method, horizon);
  }

  /** Each block's harvest for all the targets as one batch. */
  List<BatchResult> answer(HittingQuery question, Monitor monitor) {
    return answerer
        .answer(question, 0, question.targets.count(), monitor, Snapshots.NONE)
        .collect(harvests -> harvests.get(0));
  }

  static double[] joined(List<BatchResult> harvests, Function<BatchResult, double[]> part) {
    return harvests.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
  }

  /** For each target, the numbers of its nearest sources by rank. */
  long[][] nearest(HittingQuery question) {
    List<BatchResult> harvests = answer(question, Monitor.NONE);
    List<Long> firstNodes = chain.graph().blocks().collect(block -> block.firstNode);
    int width = (int) question.targets.count();
    long[][] nearest = new long[width][question.selection.top];
    for (int block = 0; block < harvests.size(); block++) {
      BatchResult harvest = harvests.get(block);
      for (int i = 0; i < harvest.entries.length; i++) {
        int entry = harvest.entries[i];
        nearest[entry % width][harvest.ranks[i] - 1] = firstNodes.get(block) + entry / width;
      }
    }
    return nearest;
  }
}
