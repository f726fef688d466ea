package io.hitwalk.internal.hitting.states;

import static io.hitwalk.internal.hitting.states.TeleportVector.CHANCE;
import static io.hitwalk.internal.hitting.states.TeleportVector.FIRST;
import static io.hitwalk.internal.hitting.states.TeleportVector.JUMPING;
import static io.hitwalk.internal.hitting.states.TeleportVector.SECOND;
import static io.hitwalk.internal.hitting.states.TeleportVector.STOPPING;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.ChainSolver;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.equation.Equation;
import io.hitwalk.internal.equation.RightHandSide;
import io.hitwalk.internal.equation.WideVector;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.NodeMeans;
import io.hitwalk.internal.hitting.Renewal;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One batch's equations over edge states for a walk that jumps. Each is a total of the stopped
 * walk, which {@link Renewal} extends to the whole walk.
 *
 * <p>Times have f = 1, and E[T(T + 1)/2] has the times as f. Where nodes are avoided, the hit
 * probability has x̃ = the chance of arriving before a jump, and E[T; T finite] has the hit
 * probability as f.
 */
final class TeleportEquations {
  /**
   * The errors that a solve for a chance leaves.
   *
   * @param residuals has each column's ρ
   * @param rates what the stored rates add, relative to J and to the mean
   */
  private record ChanceError(List<Outcome> residuals, double leak, double rates) {
    double[] ofJumping() {
      return residuals.stream().mapToDouble(outcome -> outcome.bound / leak + rates).toArray();
    }

    double[] ofMeans(double[] means) {
      return IntStream.range(0, means.length)
          .mapToDouble(c -> Renewal.errorOfMean(means[c], residuals.get(c).bound / leak) + rates)
          .toArray();
    }
  }

  /** Bytes for each node and target: the quantities by node, and the results. */
  static final long NODE_BYTES = 9 * Double.BYTES;

  /** A result has the errors of so many solves and means at most, in units of the aim. */
  private static final double PARTS = 6;

  private static final double PARTS_OF_MOMENTS = 16;

  /** The first guess at 2w over the variance, which is about 2 where walks jump several times. */
  private static final double CANCELLATION = 16;

  private final Loop<Transitions> loop;
  private final TransitionMatrix matrix;
  private final ChainSolver solver;
  private final Shards<Equilibrium> firstStep;
  private final Batch batch;

  /** For each column, the first failure with the sweeps so far. */
  private final Outcome[] ends;

  TeleportEquations(ChainSolver solver, Shards<Equilibrium> firstStep, Batch batch) {
    loop = solver.loop;
    matrix = solver.matrix;
    this.solver = solver;
    this.firstStep = firstStep;
    this.batch = batch;
    ends = new Outcome[batch.width()];
  }

  /** Leaves the unknowns in the loop, for a {@link TeleportReadout}. */
  List<Outcome> solve(Goal goal) {
    Batch targets = batch;
    loop.then(
        (t, work) -> work.marks = Reachability.arrivals(t.block, targets.members, targets.avoided));
    boolean varies = goal.moments && batch.avoided.length == 0;
    for (double guess = varies ? CANCELLATION : 1; ; ) {
      Arrays.fill(ends, new Outcome(Outcome.Stop.CONVERGED, 0, 0));
      double[] errors =
          solve(goal.tolerance / (goal.moments ? PARTS_OF_MOMENTS : PARTS) / guess, goal.moments);
      double[] magnified = varies ? TeleportReadout.cancellation(loop, batch, matrix.nodes) : null;
      List<Outcome> outcomes = new ArrayList<>();
      double next = guess;
      for (int c = 0; c < ends.length; c++) {
        double k = magnified == null ? 1 : magnified[c];
        Outcome outcome = ends[c].bounded(Outcome.boundFrom(k * errors[c]), goal.tolerance);
        outcomes.add(outcome.using(solver.preconditioner()));
        if (ends[c].converged() && !outcome.converged() && k < 1 / Sweep.ROUNDING) {
          next = Math.max(next, 2 * k);
        }
      }
      if (next <= 2 * guess) {
        return outcomes;
      }
      guess = next;
    }
  }

  /** Solves everything, and returns the sum of the relative errors in each column's results. */
  private double[] solve(double aim, boolean moments) {
    ChanceError stopped = solveChance(STOPPING, 1, aim);
    double[] stopping = mean(STOPPING, 1, 1);
    loop.then(TeleportEquations::complement);
    lift(JUMPING, RightHandSide.of(JUMPING.byNode()));
    // Each use of the formula adds the errors of J and of mean(S).
    double[] renewal = sum(stopped.ofJumping(), stopped.ofMeans(stopping));
    if (batch.avoided.length > 0) {
      ChanceError arrived = solveChance(CHANCE, 0, aim);
      double[] ofMeans = arrived.ofMeans(renew(CHANCE, 1, stopping));
      // The result is at least J · mean(x̃), which makes the error of x̃ relative too.
      double[] chance = sum(renewal, ofMeans, ofMeans);
      return moments
          ? sum(chance, chance, renewal, solveTotal(FIRST, CHANCE, stopping, aim))
          : chance;
    }
    if (matrix.sinks == 0) {
      loop.then(TeleportEquations::stepsFromJumping);
      renew(FIRST, 0, stopping);
    }
    double[] time =
        sum(
            renewal,
            matrix.sinks == 0 ? stopped.ofJumping() : solveTotal(FIRST, null, stopping, aim));
    return moments
        ? sum(sum(time, renewal, solveTotal(SECOND, FIRST, stopping, aim)), time, time)
        : time;
  }

  private double[] sum(double[]... errors) {
    double rounding = NodeMeans.rounding(firstStep.count());
    return IntStream.range(0, ends.length)
        .mapToDouble(c -> rounding + Arrays.stream(errors).mapToDouble(some -> some[c]).sum())
        .toArray();
  }

  /** Finds the chance of stopping before a jump, where an avoided node counts for 1 or for 0. */
  private ChanceError solveChance(TeleportVector chance, double atAvoided, double aim) {
    loop.then(
        (t, work) ->
            Arrays.setAll(
                work.uninitialised(chance),
                at ->
                    work.marks[at] == Reachability.ARRIVED
                        ? 1
                        : work.marks[at] == Reachability.LOST ? atAvoided : 0));
    double leastMean = Renewal.leastMean(batch, matrix.nodes);
    double residual = aim * matrix.leak * leastMean;
    List<ChainSolver.Solved> solved =
        solver.refine(
            equation(Equation.Kind.BOUNDARY, chance, RightHandSide.ZEROS), residual, residual);
    List<Outcome> outcomes = note(solved.stream().map(ChainSolver.Solved::outcome).toList());
    lift(chance, RightHandSide.ZEROS);
    boolean ofStoredRates = solved.stream().anyMatch(ChainSolver.Solved::ofStoredRates);
    return new ChanceError(
        outcomes,
        matrix.leak,
        ofStoredRates ? matrix.roundingOfRates(1 / (matrix.leak * leastMean)) : 0);
  }

  /**
   * Finds a total of the whole walk, and returns the relative error of the stopped walk's.
   *
   * @param f null for 1
   */
  private double[] solveTotal(
      TeleportVector total, @Nullable TeleportVector f, double[] stopping, double aim) {
    loop.then((t, work) -> work.zeroed(total));
    RightHandSide byState = f == null ? RightHandSide.ONES : RightHandSide.of(f);
    List<Outcome> outcomes =
        note(solver.solve(equation(Equation.Kind.TOTAL, total, byState), aim, aim));
    lift(total, f == null ? RightHandSide.ONES : RightHandSide.of(f.byNode()));
    renew(total, 0, stopping);
    return outcomes.stream().mapToDouble(outcome -> outcome.bound).toArray();
  }

  private static Equation equation(Equation.Kind kind, TeleportVector unknown, RightHandSide b) {
    String name = "teleport-" + unknown.name().toLowerCase(Locale.ROOT);
    return new Equation(name, kind, unknown, b, Reachability.SURE, null);
  }

  private List<Outcome> note(List<Outcome> outcomes) {
    Arrays.setAll(ends, c -> ends[c].then(outcomes.get(c)));
    return outcomes;
  }

  /** J = 1 − S, from all the digits that S has. By node it leaves the chance of jumping at once. */
  private static void complement(Transitions t, Workspace work) {
    WideVector.Entries stopping = new WideVector(STOPPING).get(work);
    WideSum value = new WideSum();
    Arrays.setAll(
        work.uninitialised(JUMPING),
        at ->
            work.marks[at] == Reachability.SURE
                ? Math.max(-stopping.get(at, value).add(-1).value(), t.leak)
                : 0);
    work.clear(STOPPING, new WideVector(STOPPING), STOPPING.byNode());
    Arrays.setAll(
        work.uninitialised(JUMPING.byNode(), t.block.nodes() * work.width),
        at -> t.loss(at / work.width));
  }

  private static void stepsFromJumping(Transitions t, Workspace work) {
    work.put(FIRST, Renewal.steps(work.get(JUMPING), t.leak));
    work.put(FIRST.byNode(), Renewal.steps(work.get(JUMPING.byNode()), t.leak));
  }

  /** Sets a vector by node to some f, plus its mean over a first step that is no jump. */
  private void lift(TeleportVector vector, RightHandSide byNode) {
    Routing.toSlots(loop, vector);
    loop.then(
        firstStep,
        (t, work, first) -> {
          double[] means = Lift.means(t, work, first, 0);
          IntToDoubleFunction f = byNode.entries(work);
          Arrays.setAll(means, at -> (1 - t.leak) * means[at] + f.applyAsDouble(at));
          work.put(vector.byNode(), means);
        });
  }

  /** Ends the round with each column's mean over the nodes. */
  private double[] mean(TeleportVector vector, double atTargets, double atAvoided) {
    Batch targets = batch;
    Reduction round =
        loop.finish(
            (t, work) ->
                NodeMeans.add(
                    t.block,
                    work,
                    targets,
                    work.get(vector.byNode()),
                    c -> atTargets,
                    c -> atAvoided));
    return NodeMeans.of(round, matrix.nodes);
  }

  /** Goes from x̃ to x, given mean(S), and returns mean(x̃). */
  private double[] renew(TeleportVector x, double atTargets, double[] stopping) {
    double[] means = mean(x, atTargets, 0);
    loop.then(
        (t, work) -> {
          work.clear(new WideVector(x));
          Renewal.addJumps(work.edit(x), work.get(JUMPING), means, stopping);
          Renewal.addJumps(work.edit(x.byNode()), work.get(JUMPING.byNode()), means, stopping);
        });
    return means;
  }
}
