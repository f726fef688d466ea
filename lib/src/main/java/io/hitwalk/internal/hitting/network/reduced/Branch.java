package io.hitwalk.internal.hitting.network.reduced;

import static io.hitwalk.internal.arithmetic.WideSum.ROUNDOFF;
import static io.hitwalk.internal.hitting.network.reduced.Forest.NONE;

import io.hitwalk.internal.arithmetic.WideSum;

/**
 * The closed form of one branch of a {@link Forest} at a time. Not for sharing between threads.
 *
 * <p>Let J be the current that leaves the chain at its far end. A node then sends its parent the
 * load beneath it, less J if it is on the chain, and stands {@code rise − J · span} above the near
 * end. Ohm's law on the last edge gives J = conductance · (v(near) − v(far)) + share. Only the
 * whole chain's resistance is ever divided by, so edges of no resistance are harmless.
 */
public final class Branch extends BranchCursor {
  private final ReducedLaplacian reduced;

  private double[] beneath = new double[0];
  private double[] half = new double[0];
  private final Prefix rise = new Prefix();
  private final Prefix span = new Prefix();

  /** The sum of the sizes of the terms in {@link #rise}. */
  private double[] size = new double[0];

  /** Between the ends; 0 if they are one row of the reduced network. */
  public double conductance;

  /** The current into the far end when both ends are at one potential. */
  public double share;

  /** A bound on {@link #share} and on the terms that it is made of. */
  public double shareSize;

  /** The current into both ends together. It is an integer, and exact. */
  public double load;

  public Branch(ReducedLaplacian reduced) {
    super(reduced.forest);
    this.reduced = reduced;
  }

  /**
   * Works out a branch.
   *
   * @param target the node that takes all its component's current, or {@link Forest#NONE}
   */
  public void measure(int branch, int target) {
    moveTo(branch);
    for (int place = 0; place < places; place++) {
      int node = node(place);
      half[place] = reduced.half(node, target);
      beneath[place] = reduced.arcs.degree(node) - (node == target ? reduced.volume(node) : 0);
    }
    gatherLoads();
    descend(reduced.half(near, target));
    close(reduced.half(far, target));
  }

  @Override
  protected void grow(int capacity) {
    beneath = new double[capacity];
    half = new double[capacity];
    size = new double[capacity];
    rise.grow(capacity);
    span.grow(capacity);
  }

  private void gatherLoads() {
    load = 0;
    for (int place = places - 1; place >= 0; place--) {
      if (up(place) == NONE) {
        load += beneath[place];
      } else {
        beneath[up(place)] += beneath[place];
      }
    }
  }

  private void descend(double nearHalf) {
    for (int place = 0; place < places; place++) {
      int up = up(place);
      double edge = half[place] + (up == NONE ? nearHalf : half[up]);
      double drop = edge * beneath[place];
      rise.extend(up, place, drop);
      span.extend(up, place, place < chain ? edge : 0);
      size[place] = Math.abs(drop) + (up == NONE ? 0 : size[up]);
    }
  }

  private void close(double farHalf) {
    int last = chain - 1;
    double resistance = chain == 0 ? 0 : span.at(last) + (half[last] + farHalf);
    conductance = reduced.row[near] == reduced.row[far] ? 0 : 1 / resistance;
    // A chain of no resistance is a cycle on its own with no target, whose times are infinite.
    share = resistance == 0 ? 0 : rise.at(last) / resistance;
    shareSize = resistance == 0 ? 0 : size[last] / resistance;
  }

  /** The chain's resistance between the near end and a place, or the tree that holds it. */
  public double span(int place) {
    return span.at(place);
  }

  /** J, when the near end stands {@code gap} above the far end. */
  public double through(double gap) {
    return conductance * gap + share;
  }

  /** The current from a place to its parent. */
  public double current(int place, double gap) {
    return beneath[place] - (place < chain ? through(gap) : 0);
  }

  /** A bound on the rounding error in {@link #current} and in {@link #through}. */
  public double currentError(int place, double gap) {
    return 16 * ROUNDOFF * (Math.abs(beneath[place]) + throughSize(gap));
  }

  /** How far a place stands above the near end. */
  public double height(int place, double gap) {
    return rise.at(place) - through(gap) * span.at(place);
  }

  /** A bound on the rounding error in {@link #height}, and in one addition of it. */
  public double heightError(int place, double gap) {
    return ROUNDOFF * (10 * size[place] + 24 * throughSize(gap) * span.at(place));
  }

  private double throughSize(double gap) {
    return conductance * Math.abs(gap) + shareSize;
  }

  /** Compensated sums along the paths from the near end, so that errors do not grow with depth. */
  private static final class Prefix {
    private double[] sum = new double[0];
    private double[] lost = new double[0];

    void grow(int capacity) {
      sum = new double[capacity];
      lost = new double[capacity];
    }

    void extend(int up, int place, double term) {
      double before = up == NONE ? 0 : sum[up];
      double after = before + term;
      sum[place] = after;
      lost[place] = WideSum.lost(before, term, after) + (up == NONE ? 0 : lost[up]);
    }

    double at(int place) {
      return sum[place] + lost[place];
    }
  }
}
