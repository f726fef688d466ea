package io.hitwalk.internal.hitting.horizon;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.NodeMeans;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.hitting.states.Lift;
import io.hitwalk.internal.hitting.states.StateSolver;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Hitting within N steps: a finite recurrence, with nothing to converge.
 *
 * <p>With T the further steps from a state, u(n) = P(T > n) and f(n) = P(T = n) both follow from
 * the step before by one sweep, and every answer is a sum of them with positive factors. Both ride
 * in one vector of twice the width. Nothing is subtracted, so the relative rounding error grows
 * only in proportion to the sweeps.
 *
 * <p>The sweeps stop once f has died out, and the rest of u is added at once. Let Q be a sweep, and
 * F(n) the sum of f up to step n. If f(n) ≤ εF(n) in every entry, then f(n + j) = Qʲf(n) ≤ εQʲF(n)
 * ≤ εF(n + j). So all later steps add at most Nε to a probability, relative to that probability,
 * and move a time by at most N²ε and a variance by at most N³εF². {@link HorizonMoments} has the
 * variances, and {@link HorizonJumps} the jumps. A walk that is lost stays where it is, as at a
 * sink.
 */
public final class HorizonSolver implements HittingSolver {

  /**
   * f and its sums are stored times this, so that every probability that a double can hold is
   * computed far from underflow. Snapshots hold the scaled values.
   */
  public static final double SCALE = 0x1p700;

  /**
   * A scaled f that is positive is kept at least this large, so that a walk that can arrive is not
   * taken for one that cannot, unless a single step is rarer than 2⁻²⁷⁴. That adds at most this
   * much to any f, however many sweeps follow. For moments the same is done to u.
   */
  static final double FLOOR = 0x1p-800;

  /** Beside a scaled probability of at least this, N² floors are below rounding for every N. */
  private static final double MIN_ACCURATE = 0x1p-600;

  /** The relative error at which the sweeps stop. It is far below the rounding of one sweep. */
  private static final double NEGLIGIBLE = 1e-20;

  private enum Vector implements VectorName {
    /** In each pair of columns, u and then f. */
    NOW,
    NEXT,
    /** Σu, which is E[min(T, N − 1)], and Σf, which is P(T < N). */
    SUMS,
    /** The same, lifted to nodes. */
    NODE_NOW,
    NODE_SUMS
  }

  private enum Maximum implements Reduction.Key {
    /** The largest f(n)/F(n) of any state and target. */
    EPSILON
  }

  /** Sweeps are compensated if plain ones could use up more than this share of the tolerance. */
  private static final double PLAIN_ROUNDING_SHARE = 0.01;

  private final TransitionMatrix matrix;
  private final Shards<Equilibrium> firstStep;
  private final long horizon;
  private final long maxDegree;

  /**
   * @param matrix if it is damped, the walk jumps where it would end
   * @param maxDegree the graph's largest degree, which bounds the rounding of plain sums
   */
  public HorizonSolver(
      TransitionMatrix matrix, Shards<Equilibrium> firstStep, long horizon, long maxDegree) {
    this.matrix = matrix;
    this.firstStep = firstStep;
    this.horizon = horizon;
    this.maxDegree = maxDegree;
  }

  /**
   * How many vectors a snapshot has in each block. Each ends with the number of its step, and the
   * snapshot is used only if all of them are there and agree.
   */
  public static int snapshotVectors(boolean moments, boolean jumps) {
    return state(moments, jumps).size();
  }

  private static Map<String, VectorName> state(boolean moments, boolean jumps) {
    Map<String, VectorName> vectors =
        new HashMap<>(Map.of("horizon-now", Vector.NOW, "horizon-sums", Vector.SUMS));
    if (moments) {
      vectors.put("horizon-moments", HorizonMoments.Vector.MOMENTS);
      vectors.put("horizon-arrivals", HorizonMoments.Vector.ARRIVALS);
    }
    if (jumps) {
      vectors.put("horizon-jumped", HorizonJumps.Vector.JUMPED);
    }
    return vectors;
  }

  @Override
  public Footprint footprint(Goal goal) {
    long perNode = goal.moments || matrix.leak > 0 ? HorizonMoments.NODE_BYTES : 0;
    return new Footprint(matrix.bytes, StateSolver.bytesPerState(false, false), perNode, 1, 2);
  }

  @Override
  public Solution solve(SolveRequest request) {
    try (Loop<Transitions> loop =
        new Loop<>(matrix.rows(), 2 * request.batch().width(), request.team())) {
      return lift(loop, recur(loop, request), request);
    }
  }

  /** Sweeps until the horizon, or until f has died out. */
  private Outcome recur(Loop<Transitions> loop, SolveRequest request) {
    Goal goal = request.goal();
    long steps = horizon - 1;
    double cancellation = matrix.cancellation;
    boolean jumps = matrix.leak > 0;
    long nodes = matrix.nodes;
    double plainRounding = (matrix.rounding + maxDegree * WideSum.ROUNDOFF) * cancellation;
    boolean careful = plainRounding * horizon > PLAIN_ROUNDING_SHARE * goal.tolerance;
    Batch doubled =
        request.batch().columns(IntStream.range(0, loop.width()).map(c -> c / 2).toArray());

    Loop.Step<Transitions> fromZero = (t, work) -> start(t, work, doubled, nodes, goal.moments);
    loop.then(fromZero);
    HorizonCheckpoint checkpoint =
        new HorizonCheckpoint(loop, request.snapshots(), state(goal.moments, jumps));
    long done = checkpoint.restore(matrix.blocks(), fromZero);
    boolean arriving = true;
    while (done < steps && done < goal.maxSweeps && arriving) {
      long n = done++;
      Routing.toSlots(loop, Vector.NOW);
      if (goal.moments || jumps) {
        loop.then(
            firstStep, (t, work, first) -> stepFromNodes(t, work, first, doubled, n, goal.moments));
      }
      Reduction round = loop.finish((t, work) -> step(t, work, careful, goal.moments));
      double epsilon =
          Math.max(
              round.maxima(Maximum.EPSILON)[0],
              jumps ? HorizonJumps.advance(loop, round, nodes, goal.moments ? FLOOR : 0) : 0);
      arriving =
          Math.pow((double) horizon, 3) * HorizonMoments.sensitivity(round) * epsilon > NEGLIGIBLE;
      request.monitor().progress(done, Double.POSITIVE_INFINITY);
      checkpoint.saveIfDue(done);
    }
    if (done < steps && arriving) {
      return new Outcome(Stop.CAPPED, Double.POSITIVE_INFINITY, done);
    }
    // A conditional time is a ratio of two sums, and has the rounding of both. So has a variance,
    // with that of three running sums, and its root has half as much.
    double rounding =
        ((careful ? matrix.rounding * cancellation : plainRounding)
                + (jumps ? NodeMeans.rounding(firstStep.count()) : 0))
            * (goal.moments ? 2 : 1);
    double bound = rounding * (done + 1);
    return new Outcome(bound <= goal.tolerance ? Stop.CONVERGED : Stop.OUT_OF_REACH, bound, done);
  }

  /** The part of step n that needs the nodes' u and f. */
  private static void stepFromNodes(
      Transitions t, Workspace work, Equilibrium first, Batch doubled, long n, boolean moments) {
    double[] values = Lift.means(t, work, first, 0);
    if (t.leak > 0) {
      values = HorizonJumps.withJumps(t, values, HorizonJumps.now(work));
      HorizonJumps.land(t, work, doubled, values);
    }
    if (moments) {
      HorizonMoments.add(work, values, n);
    }
  }

  /** Adds the steps that were not swept, and goes from states to nodes. */
  private Solution lift(Loop<Transitions> loop, Outcome swept, SolveRequest request) {
    // A copy, so that the loop's steps do not capture this solver.
    long horizon = this.horizon;
    Goal goal = request.goal();
    Batch batch = request.batch();
    long done = swept.sweeps;
    loop.then((t, work) -> addRest(work, horizon - 1 - done));
    Lift.mean(loop, firstStep, Vector.SUMS, Vector.NODE_SUMS, Double.NaN);
    Lift.mean(loop, firstStep, Vector.NOW, Vector.NODE_NOW, Double.NaN);
    if (matrix.leak > 0) {
      loop.then(
          (t, work) -> {
            work.put(
                Vector.NODE_SUMS,
                HorizonJumps.withJumps(
                    t, work.get(Vector.NODE_SUMS), HorizonJumps.sums(work, horizon - 1 - done)));
            work.put(
                Vector.NODE_NOW,
                HorizonJumps.withJumps(t, work.get(Vector.NODE_NOW), HorizonJumps.now(work)));
          });
    }
    List<Outcome> outcomes = Collections.nCopies(loop.width() / 2, swept);
    if (goal.moments) {
      double rarest =
          Math.min(matrix.leastProbability, matrix.leak > 0 ? matrix.leak / matrix.nodes : 1);
      Reduction last =
          loop.finish(
              (t, work) ->
                  HorizonMoments.finish(work, work.get(Vector.NODE_NOW), done, horizon, rarest));
      outcomes =
          IntStream.range(0, outcomes.size())
              .mapToObj(c -> swept.compounded(HorizonMoments.underflow(last, c), goal.tolerance))
              .toList();
    }
    return Solution.sealing(
        loop.view((t, work) -> times(work, horizon, goal).losing(t.block, batch, (double) horizon)),
        outcomes);
  }

  /** Sets every entry of the state to step 0, whatever a rejected snapshot has left there. */
  private static void start(
      Transitions t, Workspace work, Batch doubled, long nodes, boolean moments) {
    work.marks = Reachability.arrivals(t.block, doubled.members, doubled.avoided);
    double[] now = work.zeroed(Vector.NOW);
    double[] sums = work.zeroed(Vector.SUMS);
    for (int at = 0; at < now.length; at += 2) {
      if (work.marks[at] == Reachability.ARRIVED) {
        now[at + 1] = SCALE;
        sums[at + 1] = SCALE;
      } else {
        now[at] = 1;
      }
    }
    if (moments) {
      HorizonMoments.start(work, t.block.nodes());
    }
    if (t.leak > 0) {
      HorizonJumps.start(work, doubled, nodes);
    }
  }

  /** Goes one step further, and finds the ε of the new f. */
  private static void step(Transitions t, Workspace work, boolean careful, boolean moments) {
    int width = work.width;
    double leastU = moments ? FLOOR : 0;
    double[] now = work.get(Vector.NOW);
    double[] next = work.uninitialised(Vector.NEXT);
    double[] sums = work.edit(Vector.SUMS);
    int[] start = t.block.in.start;
    double[] jumped = t.leak > 0 ? HorizonJumps.now(work) : null;
    t.forEachTile(
        work,
        (fromNode, toNode, reduction) -> {
          double epsilon = 0;
          if (careful) {
            double[] magnitude = Sweep.scratch((start[toNode] - start[fromNode]) * width);
            Sweep.carefully(t, fromNode, toNode, width, work.inbox(), next, magnitude);
          } else {
            Sweep.forward(t, fromNode, toNode, width, work.inbox(), next);
            Sweep.mendUnderflows(t, fromNode, toNode, width, work.inbox(), next, new double[0]);
          }
          for (int node = fromNode; node < toNode; node++) {
            boolean sink = jumped == null && t.block.out.degree(node) == 0;
            for (int state = start[node]; jumped != null && state < start[node + 1]; state++) {
              for (int column = 0; column < width; column++) {
                next[state * width + column] += t.loss(node) * jumped[column];
              }
            }
            for (int at = start[node] * width; at < start[node + 1] * width; at += 2) {
              boolean arrived = work.marks[at] == Reachability.ARRIVED;
              boolean lost = sink || work.marks[at] == Reachability.LOST;
              next[at] = arrived ? 0 : lost ? 1 : floored(next[at], leastU);
              double f = arrived || lost ? 0 : floored(next[at + 1], FLOOR);
              next[at + 1] = f;
              // An f at the floor never dies out, and matters only as a state's first arrival.
              if (f > epsilon * (sums[at + 1] + f) && (f > 2 * FLOOR || sums[at + 1] == 0)) {
                epsilon = f / (sums[at + 1] + f);
              }
              sums[at] += now[at];
              sums[at + 1] += f;
            }
          }
          reduction.raise(Maximum.EPSILON, 0, epsilon);
        });
    work.swap(Vector.NOW, Vector.NEXT);
  }

  static double floored(double value, double floor) {
    return value <= 0 ? 0 : Math.max(value, floor);
  }

  private static void addRest(Workspace work, long stepsLeft) {
    double[] now = work.get(Vector.NOW);
    double[] sums = work.edit(Vector.SUMS);
    for (int at = 0; at < now.length; at += 2) {
      sums[at] += stepsLeft * now[at];
    }
  }

  /** Sinks, which were lifted to NaN, stay where they are until the horizon. */
  private static Times times(Workspace work, long horizon, Goal goal) {
    double[] sums = work.get(Vector.NODE_SUMS);
    double[] moments = work.get(HorizonMoments.Vector.MOMENTS);
    double[] now = work.get(Vector.NODE_NOW);
    double[] mean = new double[sums.length / 2];
    double[] probability = new double[mean.length];
    double[] deviation = new double[goal.moments ? mean.length : 0];
    double[] conditional = new double[deviation.length];
    for (int at = 0; at < mean.length; at++) {
      double further = sums[2 * at];
      boolean sink = Double.isNaN(further);
      mean[at] = sink ? horizon : Math.min(1 + further, horizon);
      boolean certain = now[2 * at] == 0;
      double arrivals = sums[2 * at + 1];
      probability[at] = sink ? 0 : certain ? 1 : unscaled(arrivals);
      if (goal.moments) {
        deviation[at] = sink ? 0 : Math.sqrt(moments[2 * at]) / Math.sqrt(SCALE);
        conditional[at] =
            arrivals >= MIN_ACCURATE ? 1 + moments[2 * at + 1] / arrivals : Double.NaN;
      }
    }
    double[] states = null;
    if (goal.stateTimes) {
      double[] byState = work.get(Vector.SUMS);
      states = new double[work.size() / 2];
      Arrays.setAll(states, at -> byState[2 * at]);
    }
    return new Times(
        mean,
        probability,
        goal.moments ? deviation : null,
        goal.moments ? conditional : null,
        states);
  }

  /** A positive probability never rounds to 0. */
  private static double unscaled(double arrivals) {
    return arrivals == 0 ? 0 : Math.min(Math.max(arrivals / SCALE, Double.MIN_VALUE), 1);
  }
}
