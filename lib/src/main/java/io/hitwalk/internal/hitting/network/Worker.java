package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import org.jspecify.annotations.Nullable;

/**
 * Solves one batch after another on a {@link Network}, in the same memory: fresh pages can cost
 * more than the arithmetic. Not for sharing between threads.
 *
 * <p>Single targets go eight at a time through a {@link Panel} and a {@link Readout}. A set of
 * targets changes too much to share the set-up, and gets one of its own.
 */
public final class Worker {
  /** The batch width that wastes no lanes. Nothing is gained beyond it. */
  public static final int WIDTH = Lanes.WIDE;

  /** Fewer targets than this take less time on their own than with idle lanes. */
  private static final int FEWEST_FOR_WIDE = 3;

  /** So many multiplications, in one run or in all of this JVM's, repay compiling vector code. */
  private static final double LONG_RUN = 5e9;

  private static final DoubleAdder WORK_SO_FAR = new DoubleAdder();

  private final Network network;
  private final Circuit circuit;
  private final Team team;
  private @Nullable Panel panel;
  private double[] mean = {};

  /** One call's columns and what is known of them. */
  private record Call(
      int[][] targets, Outcome[] outcomes, Times times, Goal goal, Monitor monitor) {}

  public Worker(Network network, Team team) {
    this.network = network;
    this.team = team;
    circuit = network.factor.circuit;
  }

  /** Solves a batch of any width, without moments. The next call overwrites its times. */
  public Solution solve(Batch batch, Goal goal, Monitor monitor) {
    int columns = batch.width();
    int[][] targets = new int[columns][];
    for (int column = 0; column < columns; column++) {
      targets[column] = Arrays.stream(batch.members[column]).mapToInt(Math::toIntExact).toArray();
    }
    int entries = Math.multiplyExact(circuit.row.length, columns);
    mean = mean.length == entries ? mean : new double[entries];
    double[] states =
        goal.stateTimes ? new double[Math.multiplyExact(circuit.arcs.arcs(), columns)] : null;
    Times times = new Times(mean, null, null, null, states);
    Call call = new Call(targets, new Outcome[columns], times, goal, monitor);
    for (int from = 0, to; from < columns; from = to) {
      to = from + 1;
      if (targets[from].length == 1) {
        while (to < columns && targets[to].length == 1) {
          to++;
        }
        solve(call, from, to);
      }
    }
    for (int column = 0; column < columns; column++) {
      if (targets[column].length > 1) {
        solveGrounded(call, column, 0);
      } else if (needsGrounding(targets[column][0], call.outcomes[column])) {
        solveGrounded(call, column, call.outcomes[column].sweeps);
      }
    }
    return new Solution(LocalShards.of(List.of(times), team), Arrays.asList(call.outcomes));
  }

  /**
   * Behind a target in a branch, small times are differences of large ones unless it is grounded.
   */
  private boolean needsGrounding(int target, Outcome outcome) {
    return outcome.stop == Outcome.Stop.OUT_OF_REACH && circuit.row[target] == Forest.NONE;
  }

  /** Solves a column on a set-up of its own, with the sweeps that an earlier try has left. */
  private void solveGrounded(Call call, int column, long spent) {
    Goal goal = call.goal;
    if (spent >= goal.maxSweeps) {
      call.outcomes[column] = new Outcome(Outcome.Stop.CAPPED, call.outcomes[column].bound, spent);
      return;
    }
    Goal rest = new Goal(goal.tolerance, goal.maxSweeps - spent, goal.stateTimes, goal.moments);
    new Worker(network.grounding(call.targets[column], team), team)
        .solve(
            new Call(call.targets, call.outcomes, call.times, rest, call.monitor),
            column,
            column + 1);
    Outcome outcome = call.outcomes[column];
    call.outcomes[column] = new Outcome(outcome.stop, outcome.bound, spent + outcome.sweeps);
  }

  /** Solves adjacent columns, a panel at a time. */
  private void solve(Call call, int from, int to) {
    boolean wide = to - from >= FEWEST_FOR_WIDE && circuit.rows() < (1 << 30) / Lanes.WIDE;
    int width = wide ? Lanes.WIDE : 1;
    WORK_SO_FAR.add((to - from) * network.factor.workPerTarget());
    Lanes lanes = Lanes.of(width, Math.max(network.work, WORK_SO_FAR.sum()) >= LONG_RUN);
    if (panel == null || panel.lanes.getClass() != lanes.getClass()) {
      panel = new Panel(network.factor, lanes, team);
    }
    Readout readout = new Readout(circuit, network.interpolation, panel, call.times, team);
    Branch branch = new Branch(circuit);
    for (int first = from; first < to; first += width) {
      List<Sink> sinks = new ArrayList<>();
      for (int column = first; column < Math.min(to, first + width); column++) {
        sinks.add(new Sink(circuit, call.targets[column], branch));
      }
      Refinement[] refinements = panel.solve(sinks, call.goal, call.monitor);
      double[] errors = readout.write(sinks, first);
      for (int lane = 0; lane < sinks.size(); lane++) {
        call.outcomes[first + lane] = refinements[lane].outcome(errors[lane]);
        if (!call.outcomes[first + lane].converged()) {
          readout.clamp(sinks.get(lane), first + lane);
        }
      }
    }
  }
}
