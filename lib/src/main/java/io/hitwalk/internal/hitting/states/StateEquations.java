package io.hitwalk.internal.hitting.states;

import static io.hitwalk.internal.hitting.states.StateVector.CHANCE;
import static io.hitwalk.internal.hitting.states.StateVector.PARTIAL;
import static io.hitwalk.internal.hitting.states.StateVector.SOURCE;
import static io.hitwalk.internal.hitting.states.StateVector.TIME;
import static io.hitwalk.internal.hitting.states.StateVector.VARIANCE;
import static io.hitwalk.internal.search.Reachability.ARRIVED;
import static io.hitwalk.internal.search.Reachability.MAYBE;
import static io.hitwalk.internal.search.Reachability.SURE;

import io.hitwalk.internal.chain.EdgeChain;
import io.hitwalk.internal.chain.Equation;
import io.hitwalk.internal.chain.IterativeRefinement;
import io.hitwalk.internal.chain.RightHandSide;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.NodeSolution;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One batch's equations over edge states. With T the further steps from a state, it solves
 *
 * <pre>
 *   z = 1 + P̂z            z = E[T]               on states that are sure to arrive
 *   h = P̂h                h = P(T finite)        on states that may arrive
 *   g = h + P̂g            g = E[T; T finite]     on the same
 *   v = Var(z next) + P̂v  v = Var(T)             on states that are sure to arrive
 * </pre>
 *
 * If |h − P̂h| ≤ ρh, then h is within ρ·(I − Q)⁻¹h ≤ ρg of the truth; so g certifies the relative
 * error of h, however small h is.
 */
final class StateEquations {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * Moments lose some of the times' accuracy, so for them times aim this far below the tolerance.
   */
  static final double MOMENTS_MARGIN = 100;

  /** The first aim for h, as a share of the tolerance. It does for stays of up to 10⁴ steps. */
  private static final double CHANCE_AIM = 1e-4;

  /** The second aim leaves this much room below the tolerance over the longest stay. */
  private static final double CHANCE_MARGIN = 8;

  /** The aim for g if it only certifies h, and else its share of the tolerance. */
  private static final double PARTIAL_AIM = 0.25;

  /** An h below this has too few digits above {@link Equation#TINY} for g/h to count. */
  private static final double MIN_CHANCE = 1e10 * Equation.TINY;

  /** A time is nearly fixed if its variance is below this share of its square. */
  private static final double NEARLY_FIXED = 1e-4;

  /** A second solve for v is made only if it can aim this far below the tolerance. */
  private static final double FINER = 1000;

  private enum Maximum implements Reduction.Key {
    /** g/h, the mean stay among the states that may arrive. */
    STAY,
    /** 1 if some h is below {@link #MIN_CHANCE}. */
    UNDERFLOW,
    /** v/z over all columns, in the first. */
    VARIANCE_PER_TIME
  }

  private final EdgeChain chain;
  private final Loop<Transitions> loop;
  private final IterativeRefinement solver;
  private final Goal goal;

  StateEquations(EdgeChain chain, Loop<Transitions> loop, Goal goal, SolverControl control) {
    this.chain = chain;
    this.loop = loop;
    this.solver = new IterativeRefinement(loop, chain.matrix, control);
    this.goal = goal;
  }

  /**
   * Leaves the unknowns in the loop.
   *
   * @param guess has the times of states to start from. Its sweeps count towards the cap, and are
   *     part of the outcomes.
   */
  List<Outcome> solve(Batch batch, @Nullable NodeSolution guess) {
    boolean someMayArrive = chain.markReachability(loop, batch.members);
    loop.then((t, work) -> work.zeroed(TIME));
    if (guess != null) {
      loop.then(guess.times(), (t, work, times) -> startFrom(work, times));
      solver.countEarlier(guess.outcomes());
    }
    double aim = goal.moments ? goal.tolerance / MOMENTS_MARGIN : goal.tolerance;
    List<Outcome> outcomes =
        solver.solve(Equation.of("time", TIME, RightHandSide.ONES, SURE), aim, goal.tolerance);
    // Even if every state is sure to arrive or sure not to, a node's first step may lead to both.
    if (chain.needsSearch()) {
      loop.then((t, work) -> startChances(work));
    }
    if (someMayArrive) {
      outcomes = worse(outcomes, solveChances());
    }
    if (goal.moments) {
      outcomes = worse(outcomes, solveVariances());
    }
    if (guess != null) {
      // No step that reads the guess may be pending when that is freed.
      loop.finish();
    }
    return outcomes;
  }

  /** The first failure and the larger bound. The later count of sweeps includes the earlier. */
  private static List<Outcome> worse(List<Outcome> earlier, List<Outcome> later) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int column = 0; column < earlier.size(); column++) {
      Outcome a = earlier.get(column);
      Outcome b = later.get(column);
      outcomes.add(
          new Outcome(a.converged() ? b.stop : a.stop, Math.max(a.bound, b.bound), b.sweeps));
    }
    return outcomes;
  }

  private static void startFrom(Workspace work, Times guess) {
    double[] states = guess.states;
    if (states != null) {
      Arrays.setAll(
          work.uninitialised(TIME),
          at ->
              work.marks[at] == SURE && Double.isFinite(states[at]) ? Math.max(0, states[at]) : 0);
    }
  }

  private static void startChances(Workspace work) {
    Arrays.setAll(
        work.uninitialised(CHANCE), at -> (work.marks[at] & (ARRIVED | SURE)) != 0 ? 1 : 0);
    work.put(PARTIAL, work.get(TIME).clone());
  }

  private List<Outcome> solveChances() {
    double aim = Math.max(CHANCE_AIM * goal.tolerance, 3 * Sweep.ROUNDING);
    for (int attempt = 0; ; attempt++) {
      List<Outcome> chances =
          solver.solve(
              Equation.of("chance", CHANCE, RightHandSide.ZEROS, MAYBE).scaledBy(CHANCE), aim, aim);
      loop.then(
          (t, work) -> {
            double[] chance = work.get(CHANCE);
            Arrays.setAll(work.uninitialised(SOURCE), at -> Math.max(chance[at], Equation.TINY));
          });
      double partialAim = PARTIAL_AIM * (goal.moments ? goal.tolerance : 1);
      List<Outcome> partials =
          solver.solve(
              Equation.of("partial", PARTIAL, RightHandSide.of(SOURCE), MAYBE),
              partialAim,
              partialAim);
      Reduction extremes = loop.finish((t, work) -> measureStays(work));
      double[] stays = extremes.maxima(Maximum.STAY);
      List<Outcome> outcomes = new ArrayList<>();
      double longest = 1;
      for (int column = 0; column < loop.width(); column++) {
        boolean underflowed = extremes.maxima(Maximum.UNDERFLOW)[column] > 0;
        outcomes.add(
            certify(chances.get(column), partials.get(column), stays[column], underflowed));
        longest = Math.max(longest, stays[column]);
      }
      if (attempt > 0
          || outcomes.stream().allMatch(Outcome::converged)
          || !chances.stream().allMatch(Outcome::converged)) {
        return outcomes;
      }
      aim = Math.min(aim, goal.tolerance / (CHANCE_MARGIN * longest));
    }
  }

  private static void measureStays(Workspace work) {
    double[] chance = work.get(CHANCE);
    double[] partial = work.get(PARTIAL);
    double[] source = work.get(SOURCE);
    double[] stays = work.reduction().maxima(Maximum.STAY);
    for (int at = 0; at < work.size(); at++) {
      if (work.marks[at] == MAYBE) {
        int column = at % work.width;
        stays[column] = Math.max(stays[column], partial[at] / source[at]);
        if (chance[at] < MIN_CHANCE) {
          work.reduction().raise(Maximum.UNDERFLOW, column, 1);
        }
      }
    }
  }

  private Outcome certify(
      Outcome chance, Outcome partial, double longestStay, boolean underflowed) {
    double error = partial.bound < 1 ? chance.bound * longestStay / (1 - partial.bound) : INFINITY;
    double bound = error < 1 ? error / (1 - error) : INFINITY;
    if (goal.moments) {
      bound = underflowed ? INFINITY : 2 * bound + partial.bound;
    }
    Stop reason =
        !chance.converged() ? chance.stop : !partial.converged() ? partial.stop : Stop.OUT_OF_REACH;
    return new Outcome(bound <= goal.tolerance ? Stop.CONVERGED : reason, bound, partial.sweeps);
  }

  /** The law of total variance keeps a nearly fixed time's small variance from cancelling. */
  private List<Outcome> solveVariances() {
    Routing.toSlots(loop, TIME);
    loop.finish(StateEquations::varianceOfNextTime);
    List<Outcome> outcomes =
        solver.solve(variance("variance"), goal.tolerance / MOMENTS_MARGIN, goal.tolerance);
    Reduction variances = loop.finish((t, work) -> measureVariances(work));
    // The root of a variance near 0 has only half of its digits, so go on while rounding allows.
    double aim =
        Math.max(
            goal.tolerance * goal.tolerance,
            10 * Sweep.ROUNDING * variances.maxima(Maximum.VARIANCE_PER_TIME)[0]);
    if (variances.count() == 0
        || aim > goal.tolerance / FINER
        || !outcomes.stream().allMatch(Outcome::converged)) {
      return outcomes;
    }
    List<Outcome> finer = solver.solve(variance("variance-finer"), aim, goal.tolerance);
    // A column that had no sweep left stands as it was.
    return IntStream.range(0, finer.size())
        .mapToObj(
            c -> finer.get(c).sweeps == outcomes.get(c).sweeps ? outcomes.get(c) : finer.get(c))
        .toList();
  }

  private static Equation variance(String name) {
    return Equation.of(name, VARIANCE, RightHandSide.of(SOURCE), SURE).scaledBy(TIME);
  }

  /**
   * Counts the states whose time is nearly fixed, and finds the largest ratio of variance to time.
   */
  private static void measureVariances(Workspace work) {
    double[] time = work.get(TIME);
    double[] variance = work.get(VARIANCE);
    long nearlyFixed = 0;
    double ratio = 1;
    for (int at = 0; at < time.length; at++) {
      if (work.marks[at] == SURE) {
        nearlyFixed += variance[at] < NEARLY_FIXED * time[at] * time[at] ? 1 : 0;
        ratio = Math.max(ratio, variance[at] / Math.max(1, time[at]));
      }
    }
    work.reduction().addCount(nearlyFixed);
    work.reduction().raise(Maximum.VARIANCE_PER_TIME, 0, ratio);
  }

  private static void varianceOfNextTime(Transitions t, Workspace work) {
    double[] next = work.inbox();
    double[] squares = Arrays.stream(next).map(time -> time * time).toArray();
    double[] mean = work.uninitialised(VARIANCE);
    double[] variance = work.uninitialised(SOURCE);
    t.forEachTile(
        work,
        (fromNode, toNode, unused) -> {
          int from = t.block.in.start[fromNode] * work.width;
          double[] magnitude = new double[t.block.in.start[toNode] * work.width - from];
          Sweep.carefully(t, fromNode, toNode, work.width, next, mean, magnitude);
          Sweep.carefully(t, fromNode, toNode, work.width, squares, variance, magnitude);
          for (int at = from; at < from + magnitude.length; at++) {
            double difference = variance[at] - mean[at] * mean[at];
            variance[at] = difference > Sweep.ROUNDING * magnitude[at - from] ? difference : 0;
            mean[at] = 0;
          }
        });
  }
}
