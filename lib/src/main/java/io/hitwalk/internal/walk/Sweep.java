package io.hitwalk.internal.walk;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.linalg.DenseKernels;

/**
 * The local half of a sweep, for a range of nodes: between values on their out-arcs, by slot, and
 * values on their states. Unless a state lists arcs to subtract, nothing here subtracts, so each
 * entry of a product with a non-negative vector is accurate relative to its own size.
 */
public final class Sweep {
  /**
   * Bounds the error of {@link #carefully}, relative to the magnitude that it reports. It covers
   * the stored rates (about 9 roundings), the product and compensated sums (about 7), and what a
   * residual and the lifting add.
   */
  public static final double ROUNDING = 20 * WideSum.ROUNDOFF;

  /** A rate up to this leaves an underflow far below every value whose digits are promised. */
  private static final double HARMLESS_RATE = 0x1p30;

  /** An entry that is at least this times its row's rates has lost no digit to underflow. */
  private static final double FAR_FROM_UNDERFLOW = 0x1p-900;

  /** No thread keeps a longer array between sweeps. */
  private static final int MAX_SCRATCH = 1 << 20;

  /** A thread's first array holds an ordinary tile in 32 columns. */
  private static final int FIRST_SCRATCH = 1 << 15;

  private static final double[] CONTINUES = {0, 1};
  private static final ThreadLocal<double[]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[FIRST_SCRATCH]);

  private Sweep() {}

  /** The greatest out-degree in a range of nodes. */
  static int widest(Adjacency out, int fromNode, int toNode) {
    int widest = 0;
    for (int node = fromNode; node < toNode; node++) {
      widest = Math.max(widest, out.degree(node));
    }
    return widest;
  }

  /** This thread's array of at least some length, with whatever was left in it. */
  public static double[] scratch(int length) {
    double[] kept = SCRATCH.get();
    if (length <= kept.length) {
      return kept;
    }
    double[] longer = new double[length];
    if (length <= MAX_SCRATCH) {
      SCRATCH.set(longer);
    }
    return longer;
  }

  /** y = P̂x on the states of a range of nodes, where x is by slot. Sums are not compensated. */
  public static void forward(
      Transitions t, int fromNode, int toNode, int width, double[] x, double[] y) {
    if (DenseKernels.SIMD && width % SimdSweep.LANES == 0) {
      SimdSweep.forward(t, fromNode, toNode, width, x, y);
    } else {
      forwardScalar(t, fromNode, toNode, width, x, y);
    }
  }

  /** {@link #forward} in any JVM and for any width. */
  static void forwardScalar(
      Transitions t, int fromNode, int toNode, int width, double[] x, double[] y) {
    int[] start = t.block.out.start;
    int arcs = start[toNode] - start[fromNode];
    double[] terms = scratch(arcs + 1);
    double[] others = new double[t.block.directed ? widest(t.block.out, fromNode, toNode) + 1 : 0];
    for (int column = 0; column < width; column++) {
      if (!t.block.directed) {
        sumBefore(t, start[fromNode], start[toNode], width, column, x, y, terms);
        sumAfter(t, start[fromNode], start[toNode], width, column, y, terms);
      }
      for (int node = fromNode; node < toNode && (t.block.directed || t.listed != null); node++) {
        if (t.block.directed) {
          forwardAt(t, node, width, column, x, y, terms, others);
        }
        if (t.listed != null) {
          int first = t.block.directed ? 0 : start[node] - start[fromNode];
          addListed(t, t.listed, node, width, column, y, terms, first);
        }
      }
    }
  }

  /**
   * If the graph is undirected, state s is also out-arc s, and is its node's first where its way
   * back is arc 0. A factor of 0 there restarts the running sum, so that one flat loop serves a
   * whole tile. A loop for each node would spend most of its time on mispredicted ends.
   */
  private static void sumBefore(
      Transitions t,
      int from,
      int to,
      int width,
      int column,
      double[] x,
      double[] y,
      double[] terms) {
    int[] slot = t.routing().slot;
    int[] back = t.back;
    double before = 0;
    for (int s = from; s < to; s++) {
      double term = t.weight(s) * x[slot[s] * width + column];
      before *= continues(back[s]);
      terms[s - from] = term;
      y[s * width + column] = before;
      before += term;
    }
  }

  private static void sumAfter(
      Transitions t, int from, int to, int width, int column, double[] y, double[] terms) {
    int[] back = t.back;
    double[] spread = t.spread;
    double[] keep = t.keep;
    double after = 0;
    for (int s = to - 1; s >= from; s--) {
      double term = terms[s - from];
      int at = s * width + column;
      y[at] = spread[s] * (y[at] + after) + keep[s] * term;
      after = (after + term) * continues(back[s]);
    }
  }

  /** 0 for a node's first arc and 1 for the others, with no branch. */
  static double continues(int k) {
    return CONTINUES[-k >>> 31];
  }

  private static void forwardAt(
      Transitions t,
      int node,
      int width,
      int column,
      double[] x,
      double[] y,
      double[] terms,
      double[] others) {
    int[] slot = t.routing().slot;
    int first = t.block.out.start[node];
    int degree = t.block.out.degree(node);
    double before = 0;
    for (int k = 0; k < degree; k++) {
      double term = t.weight(first + k) * x[slot[first + k] * width + column];
      terms[k] = term;
      others[k] = before;
      before += term;
    }
    double after = 0;
    terms[degree] = 0;
    others[degree] = before;
    for (int k = degree - 1; k >= 0; k--) {
      others[k] += after;
      after += terms[k];
    }
    for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
      int k = t.back[state];
      y[state * width + column] = t.spread[state] * others[k] + t.keep[state] * terms[k];
    }
  }

  private static void addListed(
      Transitions t,
      Transitions.Listed listed,
      int node,
      int width,
      int column,
      double[] y,
      double[] terms,
      int first) {
    for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
      double sum = 0;
      for (int entry = listed.start[state]; entry < listed.start[state + 1]; entry++) {
        sum += listed.factor(entry) * terms[first + listed.choice[entry]];
      }
      y[state * width + column] += listed.scale[state] * sum;
    }
  }

  /**
   * y = P̂x for x ≥ 0, with compensated sums. Each entry is within {@link #ROUNDING} times its
   * {@code magnitude} of the exact product with the exact probabilities, whatever the node's
   * degree.
   *
   * @param magnitude receives the magnitudes, from the first state of {@code fromNode} on
   */
  public static void carefully(
      Transitions t,
      int fromNode,
      int toNode,
      int width,
      double[] x,
      double[] y,
      double[] magnitude) {
    int widest = widest(t.block.out, fromNode, toNode);
    double[] terms = new double[widest + 1];
    double[] others = new double[widest + 1];
    int offset = t.block.in.start[fromNode] * width;
    for (int node = fromNode; node < toNode; node++) {
      int first = t.block.out.start[node];
      int degree = t.block.out.degree(node);
      for (int column = 0; column < width; column++) {
        for (int k = 0; k < degree; k++) {
          terms[k] = t.weight(first + k) * x[t.routing().slot[first + k] * width + column];
        }
        terms[degree] = 0;
        CompensatedSum.others(terms, degree, others);
        for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
          int k = t.back[state];
          int at = state * width + column;
          y[at] = t.spread[state] * others[k] + t.keep[state] * terms[k];
          magnitude[at - offset] = y[at];
        }
        // A solve starts from 0, where the lists have nothing to add.
        if (t.listed != null && !isZero(terms, degree)) {
          addListedCarefully(t, t.listed, node, width, column, terms, y, magnitude, offset);
        }
      }
    }
    mendUnderflows(t, fromNode, toNode, width, x, y, magnitude);
  }

  /**
   * Mends a product y = P̂x for x ≥ 0. A sweep multiplies by an arc's weight before the row's rate,
   * so a small value on a light arc can underflow even though the step is likely. Such entries are
   * found again from the steps' probabilities.
   *
   * @param magnitude as in {@link #carefully}, or empty
   */
  public static void mendUnderflows(
      Transitions t,
      int fromNode,
      int toNode,
      int width,
      double[] x,
      double[] y,
      double[] magnitude) {
    int[] start = t.block.in.start;
    for (int node = fromNode; node < toNode && t.largestRate > HARMLESS_RATE; node++) {
      for (int state = start[node]; state < start[node + 1]; state++) {
        double rate = t.largestRate(state);
        for (int column = 0; column < width && rate > HARMLESS_RATE; column++) {
          int at = state * width + column;
          if (y[at] < FAR_FROM_UNDERFLOW * rate) {
            y[at] = stepByStep(t, node, state, width, column, x);
            if (magnitude.length > 0) {
              magnitude[at - start[fromNode] * width] = y[at] * t.cancellation(state);
            }
          }
        }
      }
    }
  }

  private static double stepByStep(
      Transitions t, int node, int state, int width, int column, double[] x) {
    int[] slot = t.routing().slot;
    CompensatedSum sum = new CompensatedSum();
    t.forEachStep(
        node, state, (arc, probability) -> sum.add(probability * x[slot[arc] * width + column]));
    return sum.value();
  }

  private static boolean isZero(double[] terms, int count) {
    for (int k = 0; k < count; k++) {
      if (terms[k] != 0) {
        return false;
      }
    }
    return true;
  }

  private static void addListedCarefully(
      Transitions t,
      Transitions.Listed listed,
      int node,
      int width,
      int column,
      double[] terms,
      double[] y,
      double[] magnitude,
      int offset) {
    int first = t.block.out.start[node];
    for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
      CompensatedSum sum = new CompensatedSum();
      double weight = 0;
      for (int entry = listed.start[state]; entry < listed.start[state + 1]; entry++) {
        sum.add(listed.factor(entry) * terms[listed.choice[entry]]);
        weight += t.weight(first + listed.choice[entry]);
      }
      int at = state * width + column;
      double scale = listed.scale[state];
      y[at] = Math.max(0, y[at] + scale * sum.value());
      // A row that subtracts was also scaled by a total that cancelled.
      magnitude[at - offset] +=
          Math.abs(scale) * sum.value() + (scale < 0 ? -2 * scale * weight * y[at] : 0);
    }
  }
}
