package io.hitwalk.internal.stationary;

import static io.hitwalk.internal.stationary.StationaryVector.CLASS;
import static io.hitwalk.internal.stationary.StationaryVector.FIRST_ANSWER;
import static io.hitwalk.internal.stationary.StationaryVector.MASS;

import io.hitwalk.errors.NotConvergedException;
import io.hitwalk.internal.chain.DirectSolver;
import io.hitwalk.internal.chain.Equation;
import io.hitwalk.internal.chain.IterativeRefinement;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.ClosedClasses;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Hashes;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Totals;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;

/**
 * π̂ on every closed class, by the damped power iteration, accelerated by BiCGStab, to a small
 * residual relative to each entry.
 *
 * <p>Very unlikely steps can split a class into parts between which nothing seems to flow, so that
 * any share-out among them has a small residual. Then π̂ comes from exact elimination if the chain
 * is small, or sparse and in one block; otherwise it is computed from two starts, which must agree.
 */
final class StationarySolver implements AutoCloseable {
  private enum Maximum implements Reduction.Key {
    /** The relative difference between the answers from two starts. */
    GAP
  }

  /** The residual to aim at, as a share of the tolerance: slow mixing magnifies it in the times. */
  private static final double AIM_PER_TOLERANCE = 1e-6;

  /** That aim stays in this range. Rounding allows no less, and more saves too few sweeps. */
  private static final double MIN_AIM = 1e-14;

  private static final double MAX_AIM = 1e-12;

  /** Where a sweep magnifies rounding by more than this, the aim rises in proportion. */
  private static final double HARMLESS_CANCELLATION = 500;

  /**
   * If the aim is out of reach, the larger of this share of the tolerance and so many aims will do.
   */
  private static final double ACCEPT_PER_TOLERANCE = 1e-3;

  private static final double ACCEPT_PER_AIM = 100;

  /** Plain sweeps that bring entries of wildly different sizes near their orders of magnitude. */
  private static final int WARM_UP = 40;

  /**
   * The first step's error, in residuals. Slow mixing magnifies a residual, but moves all the arcs
   * of a node nearly alike, which leaves their shares as they are.
   */
  private static final double ERROR_PER_RESIDUAL = 100;

  /**
   * No state starts below this share of its class's heaviest, where residuals are still relative.
   */
  private static final double MIN_START = 10 * Equation.TINY;

  private final Graph graph;
  private final TransitionMatrix matrix;
  private final Loop<Transitions> loop;
  private double residual;

  StationarySolver(Graph graph, TransitionMatrix matrix) {
    this.graph = graph;
    this.matrix = matrix;
    this.loop = new Loop<>(matrix.rows(), 1);
  }

  /**
   * Solves for π̂, far below a tolerance for what is made from it.
   *
   * @param known true if π̂ is known to follow the weights, so that one sweep confirms it
   */
  StationaryReport solve(double tolerance, boolean known, SolverControl control) {
    long classes = ClosedClasses.find(loop, CLASS, matrix.rows().count());
    start();
    boolean rareSteps = !known && matrix.hasRareSteps();
    boolean direct =
        rareSteps
            && matrix.mayBeEliminated()
            && DirectSolver.balance(loop, MASS, Reachability.SURE, classes);

    double aim =
        Math.min(MAX_AIM, Math.max(MIN_AIM, AIM_PER_TOLERANCE * tolerance))
            * Math.max(1, matrix.cancellation / HARMLESS_CANCELLATION);
    double accept = Math.max(ACCEPT_PER_TOLERANCE * tolerance, ACCEPT_PER_AIM * aim);
    IterativeRefinement solver = new IterativeRefinement(loop, matrix, control);
    Equation balance = Equation.balance("stationary", MASS, CLASS, Reachability.SURE);
    if (rareSteps && !direct) {
      solver.powerSweeps(balance, WARM_UP);
    }
    Outcome outcome = solver.solve(balance, aim, accept).get(0);
    normalize();
    String method = known ? "closed form" : direct ? "elimination" : "power iteration";
    String problem =
        outcome.converged() ? null : "its residual stopped at " + format(outcome.bound);
    if (problem == null && rareSteps && !direct) {
      loop.then((t, work) -> perturb(t.block, work));
      outcome =
          solver
              .solve(
                  Equation.balance("stationary-again", MASS, CLASS, Reachability.SURE), aim, accept)
              .get(0);
      normalize();
      double gap = loop.finish((t, work) -> compare(work)).maxima(Maximum.GAP)[0];
      if (outcome.stop == Outcome.Stop.CAPPED) {
        problem = "the sweeps ran out before a second start could confirm it";
      } else if (!(gap <= tolerance)) {
        problem = "two starts end " + format(gap) + " apart, since some steps are extremely rare";
      }
    }
    if (loop.finish((t, work) -> countUnderflows(work)).count() > 0) {
      throw new NotConvergedException(
          "Some stationary probabilities are below 1e-280, which doubles cannot work with. For"
              + " hitting times, --first-step weights does without them.");
    }
    residual = outcome.bound;
    return new StationaryReport(method, classes, outcome.sweeps, outcome.bound, problem);
  }

  private static String format(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  /** Starts evenly, or on an undirected graph from the weights, each class on its own scale. */
  private void start() {
    loop.then((t, work) -> startEvenly(work));
    if (graph.shape().weighted && !graph.shape().directed) {
      loop.finish();
      loop.then(
          Totals.MAXIMUM.byKey(loop.view((t, work) -> byClass(work, weights(t.block)))),
          (t, work, heaviest) -> startByWeight(t.block, work, heaviest));
      loop.finish();
    }
  }

  private static void startEvenly(Workspace work) {
    double[] classes = work.get(CLASS);
    double[] mass = work.uninitialised(MASS);
    work.marks = new byte[mass.length];
    for (int state = 0; state < mass.length; state++) {
      boolean closed = classes[state] != Double.POSITIVE_INFINITY;
      work.marks[state] = closed ? Reachability.SURE : Reachability.NEVER;
      mass[state] = closed ? 1 : 0;
    }
  }

  private static void startByWeight(Block block, Workspace work, double[] heaviest) {
    double[] weights = weights(block);
    Arrays.setAll(
        work.uninitialised(MASS),
        s ->
            work.marks[s] == Reachability.SURE ? Math.max(weights[s] / heaviest[s], MIN_START) : 0);
  }

  private static double[] weights(Block block) {
    return Objects.requireNonNull(block.out.weight);
  }

  private static Pair<long[], double[]> byClass(Workspace work, double[] values) {
    return new Pair<>(
        Arrays.stream(work.get(CLASS)).mapToLong(StationarySolver::classOf).toArray(), values);
  }

  private void normalize() {
    loop.finish();
    loop.then(
        Totals.SUM.byKey(loop.view((t, work) -> byClass(work, work.get(MASS)))),
        (t, work, totals) -> {
          double[] mass = work.edit(MASS);
          Arrays.setAll(mass, state -> mass[state] > 0 ? mass[state] / totals[state] : 0);
        });
    loop.finish();
  }

  static long classOf(double label) {
    return label == Double.POSITIVE_INFINITY ? -1 : (long) label;
  }

  private static void perturb(Block block, Workspace work) {
    double[] answer = work.put(FIRST_ANSWER, work.get(MASS).clone());
    Arrays.setAll(
        work.uninitialised(MASS), s -> answer[s] * (0.5 + Hashes.uniform(0, block.firstState + s)));
  }

  private static void compare(Workspace work) {
    double[] first = work.get(FIRST_ANSWER);
    double[] second = work.get(MASS);
    double gap = 0;
    for (int state = 0; state < first.length; state++) {
      if (first[state] > 0) {
        gap = Math.max(gap, Math.abs(second[state] / first[state] - 1));
      }
    }
    work.clear(FIRST_ANSWER);
    work.reduction().raise(Maximum.GAP, 0, gap);
  }

  private static void countUnderflows(Workspace work) {
    double[] mass = work.get(MASS);
    long count = 0;
    for (int state = 0; state < work.size(); state++) {
      count +=
          work.marks[state] == Reachability.SURE && !(mass[state] >= Equilibrium.LEAST) ? 1 : 0;
    }
    work.reduction().addCount(count);
  }

  /** The solution by node and by out-arc, not yet stored. Use it before closing this. */
  Shards<ArcEquilibrium> arcs() {
    return Lifting.of(loop, ERROR_PER_RESIDUAL * residual);
  }

  @Override
  public void close() {
    loop.close();
  }
}
