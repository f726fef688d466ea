package io.hitwalk.internal.hitting.states;

import static io.hitwalk.internal.search.Reachability.ARRIVED;
import static io.hitwalk.internal.search.Reachability.MAYBE;
import static io.hitwalk.internal.search.Reachability.NEVER;
import static io.hitwalk.internal.search.Reachability.SURE;

import io.hitwalk.internal.chain.Equation;
import io.hitwalk.internal.chain.IterativeRefinement;
import io.hitwalk.internal.chain.Registers;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.stationary.EdgeChain;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hitting times of one batch, over edge states. With T the further steps from a state, it solves
 *
 * <pre>
 *   z = 1 + P̂z            z = E[T]               on states that are sure to arrive
 *   h = P̂h                h = P(T finite)        on states that may arrive
 *   g = h + P̂g            g = E[T; T finite]     on the same
 *   v = Var(z next) + P̂v  v = Var(T)             on states that are sure to arrive
 * </pre>
 *
 * and lifts them to nodes. If |h − P̂h| ≤ ρh, then h is within ρ·(I − Q)⁻¹h ≤ ρg of the truth; so g
 * certifies the relative error of h, however small h is.
 */
public final class StateSolver {
  private static final int TIME = Registers.FREE;
  private static final int CHANCE = Registers.FREE + 1;
  private static final int PARTIAL = Registers.FREE + 2;
  private static final int VARIANCE = Registers.FREE + 3;
  private static final int SCRATCH = Registers.FREE + 4;
  private static final int NODE_TIME = Registers.FREE + 5;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * A node's h and g are lifted at this many times their size. A first step and a state's h may
   * each be as small as 1e-280, and g/h needs all the digits of their product.
   */
  private static final double MAGNIFIED = 0x1p900;

  private final EdgeChain chain;
  private final Loop<Transitions> loop;
  private final IterativeRefinement solver;
  private final Goal goal;

  private StateSolver(EdgeChain chain, Loop<Transitions> loop, Goal goal, SolverControl effort) {
    this.chain = chain;
    this.loop = loop;
    this.solver = new IterativeRefinement(loop, chain.dynamics(), effort);
    this.goal = goal;
  }

  /**
   * Solves a batch.
   *
   * @param guess times of states to start from, as in {@link Times#states}, or null. Its sweeps
   *     count towards the cap, and are part of the outcomes.
   */
  public static Solution solve(
      EdgeChain chain, Batch batch, Goal goal, SolverControl effort, @Nullable Solution guess) {
    try (Loop<Transitions> loop = new Loop<>(chain.dynamics().steps(), batch.width())) {
      return new StateSolver(chain, loop, goal, effort).run(batch, guess);
    }
  }

  private Solution run(Batch batch, @Nullable Solution guess) {
    boolean statesMayStray = chain.markFates(loop, batch);
    // Even if every state's fate is certain, a node's first step may choose between fates.
    boolean uncertain = chain.components() == null;
    loop.then((t, work) -> work.fill(TIME, 0));
    if (guess != null) {
      loop.then(guess.times(), (t, work, times) -> startFrom(work, times));
      solver.countEarlier(guess.outcomes());
    }
    // Moments are made from the times, and lose some of their accuracy.
    double aim = goal.moments ? goal.tolerance / 100 : goal.tolerance;
    List<Outcome> outcomes =
        solver.solve(
            Equation.of("time", TIME, Equation.ONES, Equation.ONES, SURE), aim, goal.tolerance);
    if (uncertain) {
      loop.then((t, work) -> startChances(work));
    }
    if (statesMayStray) {
      outcomes = worse(outcomes, solveChances());
    }
    if (goal.moments) {
      outcomes = worse(outcomes, solveVariances());
    }
    lift(uncertain);
    Goal wanted = goal;
    return new Solution(loop.view((t, work) -> times(work, wanted, uncertain)).seal(), outcomes);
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
          work.overwrite(TIME),
          at ->
              work.marks[at] == SURE && Double.isFinite(states[at]) ? Math.max(0, states[at]) : 0);
    }
  }

  private static void startChances(Workspace work) {
    Arrays.setAll(work.overwrite(CHANCE), at -> (work.marks[at] & (ARRIVED | SURE)) != 0 ? 1 : 0);
    work.put(PARTIAL, work.get(TIME).clone());
  }

  private List<Outcome> solveChances() {
    double aim = Math.max(goal.tolerance * 1e-4, 3 * Sweep.ROUNDING);
    for (int attempt = 0; ; attempt++) {
      List<Outcome> chances =
          solver.solve(Equation.of("chance", CHANCE, Equation.ZEROS, CHANCE, MAYBE), aim, aim);
      loop.then(
          (t, work) -> {
            double[] chance = work.get(CHANCE);
            Arrays.setAll(work.overwrite(SCRATCH), at -> Math.max(chance[at], Equation.TINY));
          });
      double partialAim = goal.moments ? goal.tolerance / 4 : 0.25;
      List<Outcome> partials =
          solver.solve(
              Equation.of("partial", PARTIAL, SCRATCH, SCRATCH, MAYBE), partialAim, partialAim);
      double[] extremes = loop.finish((t, work) -> longestStay(work)).maxima();
      List<Outcome> outcomes = new ArrayList<>();
      double longest = 1;
      for (int column = 0; column < loop.width(); column++) {
        boolean underflowed = extremes[loop.width() + column] > 0;
        outcomes.add(
            certify(chances.get(column), partials.get(column), extremes[column], underflowed));
        longest = Math.max(longest, extremes[column]);
      }
      if (attempt > 0
          || outcomes.stream().allMatch(Outcome::converged)
          || !chances.stream().allMatch(Outcome::converged)) {
        return outcomes;
      }
      aim = Math.min(aim, goal.tolerance / (8 * longest));
    }
  }

  /**
   * For each column the largest g/h, and then whether any h is too small for its ratio to count.
   */
  private static void longestStay(Workspace work) {
    double[] maxima = new double[2 * work.width];
    for (int at = 0; at < work.size(); at++) {
      if (work.marks[at] == MAYBE) {
        int column = at % work.width;
        maxima[column] = Math.max(maxima[column], work.get(PARTIAL)[at] / work.get(SCRATCH)[at]);
        maxima[work.width + column] += work.get(CHANCE)[at] < 1e10 * Equation.TINY ? 1 : 0;
      }
    }
    work.report(new double[0], maxima);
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
    loop.sendToSlots(TIME);
    loop.finish(StateSolver::varianceOfNextTime);
    Equation variance = Equation.of("variance", VARIANCE, SCRATCH, TIME, SURE);
    List<Outcome> outcomes = solver.solve(variance, goal.tolerance / 100, goal.tolerance);
    Loop.Reduced survey = loop.finish((t, work) -> surveyVariances(work));
    // The root of a variance near 0 has only half of its digits, so go on while rounding allows.
    double aim =
        Math.max(goal.tolerance * goal.tolerance, 10 * Sweep.ROUNDING * survey.maxima()[0]);
    if (survey.sums()[0] == 0
        || aim > goal.tolerance / 1000
        || !outcomes.stream().allMatch(Outcome::converged)) {
      return outcomes;
    }
    List<Outcome> finer =
        solver.solve(
            Equation.of("variance-finer", VARIANCE, SCRATCH, TIME, SURE), aim, goal.tolerance);
    // A column that had no sweep left stands as it was.
    return IntStream.range(0, finer.size())
        .mapToObj(
            c -> finer.get(c).sweeps == outcomes.get(c).sweeps ? outcomes.get(c) : finer.get(c))
        .toList();
  }

  /**
   * Counts the states whose deviation is below a hundredth of their time, and finds the largest
   * ratio of variance to time.
   */
  private static void surveyVariances(Workspace work) {
    double[] time = work.get(TIME);
    double[] variance = work.get(VARIANCE);
    long nearlyFixed = 0;
    double ratio = 1;
    for (int at = 0; at < time.length; at++) {
      if (work.marks[at] == SURE) {
        nearlyFixed += variance[at] < 1e-4 * time[at] * time[at] ? 1 : 0;
        ratio = Math.max(ratio, variance[at] / Math.max(1, time[at]));
      }
    }
    work.report(new double[] {nearlyFixed}, new double[] {ratio});
  }

  private static void varianceOfNextTime(Transitions t, Workspace work) {
    double[] next = work.inbox();
    double[] squares = Arrays.stream(next).map(time -> time * time).toArray();
    double[] mean = work.overwrite(VARIANCE);
    double[] variance = work.overwrite(SCRATCH);
    work.forEachTile(
        t.routing(),
        0,
        0,
        (fromNode, toNode, sums, maxima) -> {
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

  private void lift(boolean uncertain) {
    loop.then((t, work) -> markExtremes(work, uncertain));
    if (uncertain) {
      loop.then((t, work) -> magnify(work));
    }
    Lift.mean(loop, chain.start(), TIME, NODE_TIME, INFINITY);
    if (uncertain) {
      Lift.mean(loop, chain.start(), CHANCE, CHANCE, 0);
    }
    if (goal.moments) {
      Lift.mean(loop, chain.start(), VARIANCE, VARIANCE, INFINITY);
      Lift.spread(loop, chain.start(), TIME, NODE_TIME, SCRATCH);
      if (uncertain) {
        Lift.mean(loop, chain.start(), PARTIAL, PARTIAL, 0);
      }
    }
  }

  /**
   * Writes in what the search has decided: which times are infinite, and which chances positive.
   */
  private static void markExtremes(Workspace work, boolean uncertain) {
    double[] time = work.edit(TIME);
    double[] chance = uncertain ? work.edit(CHANCE) : new double[0];
    for (int at = 0; at < time.length; at++) {
      time[at] = (work.marks[at] & (MAYBE | NEVER)) != 0 ? INFINITY : time[at];
      if (work.marks[at] == MAYBE) {
        chance[at] = Math.max(chance[at], Double.MIN_VALUE);
      }
    }
  }

  private static void magnify(Workspace work) {
    for (int register : new int[] {CHANCE, PARTIAL}) {
      double[] values = work.edit(register);
      Arrays.setAll(values, at -> MAGNIFIED * values[at]);
    }
  }

  /** Only what never arrives has probability 0, and only what is sure to has 1. */
  private static double uncertainProbability(double magnified) {
    return magnified > 0
        ? Math.min(Math.max(magnified / MAGNIFIED, Double.MIN_VALUE), Math.nextDown(1.0))
        : 0;
  }

  private static Times times(Workspace work, Goal goal, boolean uncertain) {
    double[] mean = Arrays.stream(work.get(NODE_TIME)).map(time -> 1 + time).toArray();
    double[] chance = work.get(CHANCE);
    double[] probability =
        uncertain
            ? byNode(mean, at -> mean[at] < INFINITY ? 1 : uncertainProbability(chance[at]))
            : null;
    double[] deviation = null;
    double[] conditional = null;
    if (goal.moments) {
      deviation =
          byNode(
              mean,
              at ->
                  mean[at] < INFINITY
                      ? Math.sqrt(work.get(VARIANCE)[at] + work.get(SCRATCH)[at])
                      : INFINITY);
      conditional =
          byNode(
              mean,
              at ->
                  mean[at] < INFINITY
                      ? mean[at]
                      : uncertain && chance[at] > 0
                          ? 1 + work.get(PARTIAL)[at] / chance[at]
                          : Double.NaN);
    }
    return new Times(
        mean, probability, deviation, conditional, goal.stateTimes ? work.get(TIME) : null);
  }

  static double[] byNode(double[] like, IntToDoubleFunction value) {
    return IntStream.range(0, like.length).mapToDouble(value).toArray();
  }
}
