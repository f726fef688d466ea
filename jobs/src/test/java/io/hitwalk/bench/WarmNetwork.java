package io.hitwalk.bench;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.hitting.network.local.LocalNetworkSolver;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.shard.Team;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Prints the seconds that the network solver takes, set-up included, once the JVM has compiled it
 * and with no Spark. Arguments: for each graph, an edge file and its targets with commas between.
 */
public final class WarmNetwork {
  private static final Goal GOAL = new Goal(1e-6, 100_000, false, false);

  private WarmNetwork() {}

  public static void main(String[] arguments) throws IOException {
    double[] seconds = new double[arguments.length / 2];
    for (int graph = 0; graph < seconds.length; graph++) {
      Block block = EdgeFile.read(arguments[2 * graph]).blocks().collect(whole -> whole).get(0);
      long[][] targets =
          Arrays.stream(arguments[2 * graph + 1].split(",", -1))
              .map(node -> new long[] {Long.parseLong(node)})
              .toArray(long[][]::new);
      for (int run = 0; run < 3; run++) {
        long from = System.nanoTime();
        solve(block, targets);
        seconds[graph] = (System.nanoTime() - from) / 1e9;
      }
    }
    System.out.println(Arrays.toString(seconds));
  }

  private static void solve(Block block, long[][] targets) {
    Team team = Team.of(Integer.MAX_VALUE);
    LocalNetworkSolver network = LocalNetworkSolver.of(block, 0, targets.length, team);
    AtomicInteger next = new AtomicInteger();
    team.forEach(
        team.size(),
        thread -> {
          for (int from; (from = next.getAndAdd(RowKernels.WIDE)) < targets.length; ) {
            int to = Math.min(targets.length, from + RowKernels.WIDE);
            Batch batch = new Batch(Arrays.copyOfRange(targets, from, to));
            try (Solution solution =
                network.solve(
                    new SolveRequest(batch, GOAL, Team.SOLO, Monitor.NONE, Snapshots.NONE))) {
              if (!solution.outcomes().stream().allMatch(Outcome::converged)) {
                throw new IllegalStateException("a target did not converge");
              }
            }
          }
        });
  }
}
