package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The network solver for a graph in many blocks. It serves the walks that {@link Network} does,
 * with the same bound, and the caller holds nothing of the graph's size.
 *
 * <p>Set-up passes through every chain, so no resistance that is left is near 0. An iteration is
 * one round: an exchange of one value for each node and block that needs it, and a reduction.
 */
public final class PartitionedNetwork {
  /** The share of the tolerance that the iteration aims at. */
  private static final double MARGIN = 0.7;

  private static final String SNAPSHOT = "potentials";

  /** Each block's wiring, and for every block which nodes of this one it needs. */
  private final Shards<Pair<Wiring, int[][]>> blocks;

  private final Shards<Block> graph;

  private PartitionedNetwork(Shards<Block> graph, Shards<Pair<Wiring, int[][]>> blocks) {
    this.graph = graph;
    this.blocks = blocks;
  }

  /**
   * Sets up. The result stores what it needs, until {@link #free}.
   *
   * @param alpha 0 for the non-backtracking walk, up to 1 for the simple one
   */
  public static PartitionedNetwork of(Shards<Block> blocks, double alpha) {
    List<long[]> facts =
        blocks.collect(
            block ->
                new long[] {
                  block.firstNode,
                  block.directed ? 1 : 0,
                  block.out.weight == null ? 0 : 1,
                  Rescaling.isNeeded(block) ? 1 : 0
                });
    facts.forEach(fact -> Resistors.require(fact[1] == 1, fact[2] == 1, alpha));
    long[] firstNodes = facts.stream().mapToLong(fact -> fact[0]).toArray();
    Shards<Wiring> wirings =
        Chains.follow(blocks, alpha, facts.stream().anyMatch(fact -> fact[3] == 1));
    try {
      Shards<List<int[]>> asked = wirings.shuffle(blocks.count(), own -> own.needs(firstNodes));
      return new PartitionedNetwork(
          blocks,
          wirings.zip(asked, (own, needs) -> new Pair<>(own, needs.toArray(new int[0][]))).seal());
    } finally {
      wirings.free();
    }
  }

  /** Solves a batch of any width, from its last snapshot if there is one. It has no moments. */
  public Solution solve(Batch batch, Goal goal, SolverControl effort) {
    Cuts cuts = new Cuts(batch, blocks.collect(block -> Cuts.find(block.first, batch)));
    Shards<double[]> saved = effort.snapshots().load(SNAPSHOT, graph);
    Shards<Sheet> fresh = blocks.map(block -> Sheet.start(block.first, cuts));
    Run run =
        new Run(
            saved == null ? fresh : fresh.zip(saved, Sheet::resumed), batch.width(), goal, effort);
    try {
      if (saved != null) {
        run.certify();
      }
      while (Arrays.stream(run.targets).anyMatch(target -> !target.isDone())) {
        run.iterate();
        run.certify();
      }
      return run.read();
    } finally {
      run.free();
    }
  }

  /** A few words on what the set-up chose. */
  public String preconditioner() {
    List<Boolean> factored = blocks.collect(block -> block.first.factor != null);
    return !factored.contains(true)
        ? "diagonal"
        : "approximate Cholesky in " + (factored.contains(false) ? "some blocks" : "each block");
  }

  /** Frees what the set-up stored. */
  public void free() {
    blocks.free();
  }

  /** What a block does with the values at all its points. */
  private interface Arrival extends Serializable {
    Sheet apply(Sheet sheet, Wiring wiring, double[] points);
  }

  /** One batch's rounds. Only the newest sheets stay stored. */
  private final class Run {
    final Goal goal;
    final Monitor monitor;
    final Snapshots snapshots;
    final int width;
    final Refinement[] targets;
    final Recurrence recurrence;
    Shards<Sheet> sheets;
    double aim;
    long sweeps;

    /** The next step and turn in each column, which the next round begins with. */
    double[] step;

    double[] keep;

    Run(Shards<Sheet> first, int width, Goal goal, SolverControl effort) {
      this.goal = goal;
      monitor = effort.monitor();
      snapshots = effort.snapshots();
      this.width = width;
      sheets = first.cut();
      targets = new Refinement[width];
      Arrays.setAll(targets, column -> new Refinement(goal));
      recurrence = new Recurrence(width);

      aim = MARGIN * goal.tolerance;
      step = new double[width];
      keep = new double[width];
    }

    void iterate() {
      double[] aims = new double[width];
      Arrays.setAll(aims, column -> targets[column].isDone() ? Double.POSITIVE_INFINITY : aim);
      recurrence.restart(aims);
      long last = sweeps + Refinement.LONGEST_ROUND;
      while (sweeps < last && Refinement.countIteration(targets, recurrence)) {
        double[] before = step;
        double[][] report = round(Sheet::preconditioned, Sheet::multiplied);
        for (int column = 0; column < width; column++) {

          double norm = report[Sheet.NORM][column];
          keep[column] = recurrence.keep(column, norm, report[Sheet.DEFECT][column]);
          double shared = keep[column] == 0 ? 0 : keep[column] * norm / before[column];
          step[column] = recurrence.step(column, report[Sheet.CURVATURE][column] - shared);
        }
        monitor.progress(sweeps, recurrence.worstDefect());
        saveIfDue();
      }
    }

    private void saveIfDue() {
      if (snapshots.isDue()) {
        snapshots.save(
            SNAPSHOT,
            graph.zip(sheets, (block, sheet) -> new Pair<>(block.index, sheet.potentials())));
      }
    }

    void certify() {
      aim /= 4;
      double negligible = aim;
      double[] bounds =
          round(
              (sheet, wiring) -> sheet.potentials(),
              (sheet, wiring, x) -> sheet.certified(wiring, x, negligible))[Sheet.DEFECT];
      for (int column = 0; column < width; column++) {
        if (!targets[column].isDone()) {
          boolean finished = !recurrence.isActive(column);
          targets[column].certify(bounds[column], finished);
        }
      }
      monitor.progress(sweeps, Arrays.stream(bounds).max().orElse(0));
    }

    /** Takes the step that is due, exchanges a vector, and combines the blocks' reports. */
    private double[][] round(Shards.Fn2<Sheet, Wiring, double[]> vector, Arrival arrival) {
      double[] dueKeep = keep;
      double[] dueStep = step;
      int lanes = width;
      // Both sides of the exchange take the step, which costs less than storing it.
      Shards<Pair<Pair<Wiring, int[][]>, Sheet>> moved =
          blocks.zip(sheets, (block, sheet) -> new Pair<>(block, sheet.advanced(dueKeep, dueStep)));
      Shards<List<byte[]>> mail =
          moved.shuffle(
              blocks.count(),
              both ->
                  Wiring.pack(
                      both.first.second, vector.apply(both.second, both.first.first), lanes));
      Shards<Sheet> earlier = sheets;
      sheets =
          moved
              .zip(
                  mail,
                  (both, messages) -> {
                    Wiring wiring = both.first.first;
                    double[] points =
                        wiring.unpack(vector.apply(both.second, wiring), messages, lanes);
                    return arrival.apply(both.second, wiring, points);
                  })
              .cut();
      keep = new double[width];
      step = new double[width];
      sweeps++;
      try {
        return combine(sheets.collect(sheet -> sheet.report));
      } finally {
        earlier.free();
      }
    }

    private double[][] combine(List<double[][]> reports) {
      double[][] total = new double[3][width];
      for (double[][] report : reports) {
        for (int column = 0; column < width; column++) {
          total[Sheet.NORM][column] += report[Sheet.NORM][column];
          total[Sheet.CURVATURE][column] += report[Sheet.CURVATURE][column];
          total[Sheet.DEFECT][column] =
              Math.max(total[Sheet.DEFECT][column], report[Sheet.DEFECT][column]);
        }
      }
      return total;
    }

    Solution read() {
      boolean stateTimes = goal.stateTimes;
      Shards<Pair<Times, double[]>> read =
          blocks
              .zip(sheets, (block, sheet) -> SheetReadout.read(block.first, sheet, stateTimes))
              .keep();
      try {
        List<double[]> errors = read.collect(both -> both.second);
        List<Outcome> outcomes = new ArrayList<>();
        for (int column = 0; column < width; column++) {
          double worst = 0;
          for (double[] ofBlock : errors) {
            worst = Math.max(worst, ofBlock[column]);
          }
          outcomes.add(targets[column].outcome(worst));
        }
        return new Solution(read.map(both -> both.first).seal(), outcomes);
      } finally {
        read.free();
      }
    }

    void free() {
      sheets.free();
    }
  }
}
