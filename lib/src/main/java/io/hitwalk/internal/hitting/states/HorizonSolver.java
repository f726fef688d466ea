package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.chain.EdgeChain;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.Outcome.Stop;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;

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
 * and move a time by at most N²ε and a second moment by at most N³ε.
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
   * much to any f, however many sweeps follow.
   */
  private static final double FLOOR = 0x1p-800;

  /** Beside a scaled probability of at least this, N² floors are below rounding for every N. */
  private static final double MIN_ACCURATE = 0x1p-600;

  /** The N³ε at which the sweeps stop. It is far below the rounding of one sweep. */
  private static final double NEGLIGIBLE = 1e-20;

  private enum Vector implements VectorName {
    /** In each pair of columns, u and then f. */
    NOW,
    NEXT,
    /** Σu, which is E[min(T, N − 1)], and Σf, which is P(T < N). */
    SUMS,
    /** Σ(2n + 1)u, which is the second moment, and Σn·f. */
    MOMENTS,
    /** Σ(N − 1 − n)f and Σ(N − 1 − n)²f: the moments of the steps that an arrival has to spare. */
    SPARE,
    /** The same, lifted to nodes. */
    NODE_NOW,
    NODE_SUMS,
    NODE_MOMENTS,
    NODE_SPARE
  }

  private static final Map<String, VectorName> STATE =
      Map.of("horizon-now", Vector.NOW, "horizon-sums", Vector.SUMS);

  private static final Map<String, VectorName> STATE_WITH_MOMENTS =
      Map.of(
          "horizon-now",
          Vector.NOW,
          "horizon-sums",
          Vector.SUMS,
          "horizon-moments",
          Vector.MOMENTS,
          "horizon-spare",
          Vector.SPARE);

  /** Sweeps are compensated if plain ones could use up more than this share of the tolerance. */
  private static final double PLAIN_ROUNDING_SHARE = 0.01;

  private final EdgeChain chain;
  private final long horizon;
  private final long maxDegree;

  /**
   * @param maxDegree the graph's largest degree, which bounds the rounding of plain sums
   */
  public HorizonSolver(EdgeChain chain, long horizon, long maxDegree) {
    this.chain = chain;
    this.horizon = horizon;
    this.maxDegree = maxDegree;
  }

  /**
   * How many vectors a snapshot has in each block. Each ends with the number of its step, and the
   * snapshot is used only if all of them are there and agree.
   */
  public static int snapshotVectors(boolean moments) {
    return (moments ? STATE_WITH_MOMENTS : STATE).size();
  }

  @Override
  public Footprint footprint(Goal goal) {
    return new Footprint(
        chain.matrix.bytes, StateSolver.bytesPerState(chain.needsSearch(), goal.moments), 0, 1, 2);
  }

  @Override
  public Solution solve(SolveRequest request) {
    Loop<Transitions> loop =
        new Loop<>(chain.matrix.rows(), 2 * request.batch().width(), request.team());
    return StateSolution.of(
        loop,
        () -> Collections.nCopies(request.batch().width(), recur(loop, request, horizon)),
        firstStep -> lift(loop, firstStep, horizon, request.goal()));
  }

  /** Takes the horizon as an argument, so that the loop's steps do not capture this solver. */
  private Outcome recur(Loop<Transitions> loop, SolveRequest request, long horizon) {
    Goal goal = request.goal();
    long steps = horizon - 1;
    double cancellation = chain.matrix.cancellation;
    double plainRounding = (Sweep.ROUNDING + maxDegree * 0x1p-53) * cancellation;
    boolean careful = plainRounding * horizon > PLAIN_ROUNDING_SHARE * goal.tolerance;
    long[][] doubled = new long[loop.width()][];
    Arrays.setAll(doubled, column -> request.batch().members[column / 2]);
    Loop.Step<Transitions> fromZero = (t, work) -> start(t, work, doubled, steps, goal.moments);
    loop.then(fromZero);
    HorizonCheckpoint checkpoint =
        new HorizonCheckpoint(loop, request.snapshots(), goal.moments ? STATE_WITH_MOMENTS : STATE);
    long done = checkpoint.restore(chain.matrix.blocks(), fromZero);
    boolean arriving = true;
    while (done < steps && done < goal.maxSweeps && arriving) {
      long n = done++;
      Routing.toSlots(loop, Vector.NOW);
      arriving = loop.finish((t, work) -> step(t, work, n, horizon, careful)).count() > 0;
      request.monitor().progress(done, Double.POSITIVE_INFINITY);
      checkpoint.saveIfDue(done);
    }
    long reached = done;
    loop.then((t, work) -> addRest(work, reached, steps));
    if (done < steps && arriving) {
      return new Outcome(Stop.CAPPED, Double.POSITIVE_INFINITY, done);
    }
    // A conditional time is a ratio of two sums, and has the rounding of both.
    double rounding =
        (careful ? Sweep.ROUNDING * cancellation : plainRounding) * (goal.moments ? 2 : 1);
    double bound = rounding * (done + 1);
    return new Outcome(bound <= goal.tolerance ? Stop.CONVERGED : Stop.OUT_OF_REACH, bound, done);
  }

  private static Shards<Times> lift(
      Loop<Transitions> loop, Shards<Equilibrium> firstStep, long horizon, Goal goal) {
    Lift.mean(loop, firstStep, Vector.SUMS, Vector.NODE_SUMS, Double.NaN);
    Lift.mean(loop, firstStep, Vector.NOW, Vector.NODE_NOW, Double.NaN);
    if (goal.moments) {
      Lift.mean(loop, firstStep, Vector.MOMENTS, Vector.NODE_MOMENTS, Double.NaN);
      Lift.mean(loop, firstStep, Vector.SPARE, Vector.NODE_SPARE, Double.NaN);
    }
    return loop.view((t, work) -> times(work, horizon, goal));
  }

  /** Sets every entry of the state to step 0, whatever a rejected snapshot has left there. */
  private static void start(
      Transitions t, Workspace work, long[][] targets, long steps, boolean moments) {
    work.marks = Reachability.arrivals(t.block, targets, Reachability.SURE);
    double[] now = work.zeroed(Vector.NOW);
    double[] sums = work.zeroed(Vector.SUMS);
    double[] spare = moments ? work.zeroed(Vector.SPARE) : new double[0];
    if (moments) {
      work.zeroed(Vector.MOMENTS);
    }
    for (int at = 0; at < now.length; at += 2) {
      if (work.marks[at] != Reachability.ARRIVED) {
        now[at] = 1;
        continue;
      }
      now[at + 1] = SCALE;
      sums[at + 1] = SCALE;
      if (moments) {
        spare[at] = SCALE * steps;
        spare[at + 1] = SCALE * steps * steps;
      }
    }
  }

  /** Goes from step n to step n + 1, and counts the tiles in which some f still matters. */
  private static void step(Transitions t, Workspace work, long n, long horizon, boolean careful) {
    int width = work.width;
    double inverseEpsilon = Math.pow((double) horizon, 3) / NEGLIGIBLE;
    double left = (double) (horizon - 2 - n);
    double[] now = work.get(Vector.NOW);
    double[] next = work.uninitialised(Vector.NEXT);
    double[] sums = work.edit(Vector.SUMS);
    double[] moments = work.edit(Vector.MOMENTS);
    double[] spare = work.edit(Vector.SPARE);
    int[] start = t.block.in.start;
    t.forEachTile(
        work,
        (fromNode, toNode, reduction) -> {
          boolean matters = false;
          if (careful) {
            double[] magnitude = Sweep.scratch((start[toNode] - start[fromNode]) * width);
            Sweep.carefully(t, fromNode, toNode, width, work.inbox(), next, magnitude);
          } else {
            Sweep.forward(t, fromNode, toNode, width, work.inbox(), next);
          }
          for (int node = fromNode; node < toNode; node++) {
            boolean sink = t.block.out.degree(node) == 0;
            for (int at = start[node] * width; at < start[node + 1] * width; at += 2) {
              boolean arrived = work.marks[at] == Reachability.ARRIVED;
              next[at] = arrived ? 0 : sink ? 1 : Math.max(next[at], 0);
              double f = arrived || next[at + 1] <= 0 ? 0 : Math.max(next[at + 1], FLOOR);
              next[at + 1] = f;
              // An f at the floor never dies out, and matters only as a state's first arrival.
              if (f * inverseEpsilon > sums[at + 1] && (f > 2 * FLOOR || sums[at + 1] == 0)) {
                matters = true;
              }
              sums[at] += now[at];
              sums[at + 1] += f;
              if (moments.length > 0) {
                moments[at] += (2.0 * n + 1) * now[at];
                moments[at + 1] += (n + 1.0) * f;
                spare[at] += left * f;
                spare[at + 1] += left * left * f;
              }
            }
          }
          reduction.addCount(matters ? 1 : 0);
        });
    work.swap(Vector.NOW, Vector.NEXT);
  }

  private static void addRest(Workspace work, long done, long steps) {
    double[] now = work.get(Vector.NOW);
    double[] sums = work.edit(Vector.SUMS);
    double[] moments = work.edit(Vector.MOMENTS);
    for (int at = 0; at < now.length; at += 2) {
      sums[at] += (steps - done) * now[at];
      if (moments.length > 0) {
        moments[at] += (double) (steps - done) * ((double) steps + done) * now[at];
      }
    }
  }

  /** Sinks, which were lifted to NaN, stay where they are until the horizon. */
  private static Times times(Workspace work, long horizon, Goal goal) {
    double[] sums = work.get(Vector.NODE_SUMS);
    double[] moments = work.get(Vector.NODE_MOMENTS);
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
        deviation[at] = sink ? 0 : deviation(work, at);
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

  /**
   * The steps taken and the steps to spare have the same variance. The one with the smaller second
   * moment loses less to cancellation, and the spare steps lose next to nothing if arrival is rare.
   */
  private static double deviation(Workspace work, int at) {
    double[] spare = work.get(Vector.NODE_SPARE);
    double second = work.get(Vector.NODE_MOMENTS)[2 * at];
    return spare[2 * at + 1] / SCALE < second
        ? deviation(spare[2 * at], spare[2 * at + 1], SCALE)
        : deviation(work.get(Vector.NODE_SUMS)[2 * at], second, 1);
  }

  /** Takes two moments that are both stored times a scale. */
  private static double deviation(double first, double second, double scale) {
    double variance = second - first * (first / scale);
    return variance > Sweep.ROUNDING * second ? Math.sqrt(variance) / Math.sqrt(scale) : 0;
  }
}
