package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;

/**
 * An incomplete LU factor of (1 + leak)·I − P̂ within one block; steps that leave the block are
 * left out.
 *
 * <p>It knows no target. A target changes only the rows of its own arcs, so as a preconditioner one
 * factor leaves BiCGStab about as many iterations as the target has arcs. The leak keeps it
 * regular. If the block's part of the line graph is too large to write down, the walk at hubs is
 * taken to be nearly the simple one, through one extra vertex each. A factor that would not stay
 * linear in the block's size is given up.
 */
final class SparseLu implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Fill below this share of its row is dropped, which on roads leaves a dozen entries a state. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final Adjacency EMPTY = new Adjacency(new int[1], new int[0], new double[0]);

  /** Stands in where there is no factor. */
  static final SparseLu IDENTITY = new SparseLu(new int[0], new double[0], EMPTY, EMPTY);

  /** The vertices, each before all that its entries name; the other arrays follow this order. */
  private final int[] order;

  private final double[] pivots;

  /** For each pivot, the later vertices that step to it, with those steps over the pivot. */
  private final Adjacency lower;

  /** For each pivot, the later vertices that it steps to. */
  private final Adjacency upper;

  SparseLu(int[] order, double[] pivots, Adjacency lower, Adjacency upper) {
    this.order = order;
    this.pivots = pivots;
    this.lower = lower;
    this.upper = upper;
  }

  /** True if so many steps among so many states may be written down one by one. */
  static boolean canHold(long steps, long states) {
    return steps <= 8 * states + 1_000_000;
  }

  /** The multiplications that a factor of literal steps may take. */
  static long mostLiteralWork(int states) {
    return 3000L * states + 300_000_000;
  }

  /** Factors a block, or returns a factor that {@link #isIdentity}. */
  static SparseLu of(Transitions t, double leak) {
    Block block = t.block;
    boolean literal = canHold(t.stepCount(), block.states());
    int hubs = 0;
    for (int node = 0; node < block.nodes(); node++) {
      hubs += !literal && isHub(block, node) ? 1 : 0;
    }
    GthElimination chain = new GthElimination(block.states() + hubs, NEGLIGIBLE);
    for (int node = 0, hub = block.states(); node < block.nodes(); node++) {
      boolean throughHub = !literal && isHub(block, node);
      double total = throughHub ? block.out.strength(node) : 0;
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        int from = state;
        // A walk that mostly goes back and forth is slow, and must not leak away meanwhile.
        double onward = Math.max(1 - t.backProbability(node, state), 0x1p-52);
        chain.addStep(state, -1, leak * onward);
        if (block.out.degree(node) == 0) {
          chain.addStep(state, -1, 1);
        } else if (throughHub) {
          addRoughSteps(chain, t, node, state, hub, total);
        } else {
          t.forEachStep(node, state, (arc, p) -> chain.addStep(from, stateOf(t, arc), p));
        }
      }
      if (throughHub) {

        for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
          chain.addStep(hub, stateOf(t, arc), block.out.weight(arc) / total);
        }
        hub++;
      }
    }
    return chain.factor(literal ? mostLiteralWork(block.states()) : 800L * block.states());
  }

  /**
   * The simple walk's step, through a hub's vertex, but with any greater liking for the way back.
   */
  private static void addRoughSteps(
      GthElimination chain, Transitions t, int node, int state, int hub, double total) {
    int back = t.backArc(node, state);
    double simple = back < 0 ? 0 : t.block.out.weight(back) / total;
    double extra = (t.backProbability(node, state) - simple) / (1 - simple);
    boolean likesBack = extra > NEGLIGIBLE && simple < 1;
    if (likesBack) {
      chain.addStep(state, stateOf(t, back), extra);
    }
    chain.addStep(state, hub, likesBack ? Math.max(1 - extra, 0x1p-52) : 1);
  }

  private static int stateOf(Transitions t, int arc) {
    return t.routing().stateOfSlot(t.routing().slot[arc]);
  }

  private static boolean isHub(Block block, int node) {
    long in = block.in.degree(node);
    long out = block.out.degree(node);
    return in * out > 3 * (in + out);
  }

  boolean isIdentity() {
    return order.length == 0;
  }

  /** x = M⁻¹b, or M⁻ᵀb, for every column. */
  void solve(double[] b, double[] x, int width, boolean transposed) {
    double[] y = order.length * (long) width > x.length ? new double[order.length * width] : x;
    System.arraycopy(b, 0, y, 0, b.length);
    for (int step = 0; step < order.length; step++) {
      if (transposed) {
        divide(y, step, width);
      }
      scatter(transposed ? upper : lower, step, y, width);
    }
    for (int step = order.length - 1; step >= 0; step--) {
      gather(transposed ? lower : upper, step, y, width);
      if (!transposed) {
        divide(y, step, width);
      }
    }
    System.arraycopy(y, 0, x, 0, x.length);
  }

  private void divide(double[] y, int step, int width) {
    for (int at = order[step] * width; at < (order[step] + 1) * width; at++) {
      y[at] /= pivots[step];
    }
  }

  private void scatter(Adjacency part, int step, double[] y, int width) {
    double[] values = Objects.requireNonNull(part.weight);
    int column = 0;
    for (; column + 4 <= width; column += 4) {
      int own = order[step] * width + column;
      double a = y[own];
      double b = y[own + 1];
      double c = y[own + 2];
      double d = y[own + 3];
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        int at = part.other[entry] * width + column;
        y[at] += values[entry] * a;
        y[at + 1] += values[entry] * b;
        y[at + 2] += values[entry] * c;
        y[at + 3] += values[entry] * d;
      }
    }
    for (; column < width; column++) {
      double value = y[order[step] * width + column];
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        y[part.other[entry] * width + column] += values[entry] * value;
      }
    }
  }

  private void gather(Adjacency part, int step, double[] y, int width) {
    double[] values = Objects.requireNonNull(part.weight);
    int column = 0;
    for (; column + 4 <= width; column += 4) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        int at = part.other[entry] * width + column;
        a += values[entry] * y[at];
        b += values[entry] * y[at + 1];
        c += values[entry] * y[at + 2];
        d += values[entry] * y[at + 3];
      }
      int own = order[step] * width + column;
      y[own] += a;
      y[own + 1] += b;
      y[own + 2] += c;
      y[own + 3] += d;
    }
    for (; column < width; column++) {
      double sum = 0;
      for (int entry = part.start[step]; entry < part.start[step + 1]; entry++) {
        sum += values[entry] * y[part.other[entry] * width + column];
      }
      y[order[step] * width + column] += sum;
    }
  }

  /**
   * For the exact factor of a {@link DirectSolver}: a multiple of the stationary vector on each
   * closed class, accurate entry by entry however weakly the class hangs together. Empty if
   * underflow or overflow spoiled it.
   */
  double[] balance(long closedClasses) {
    double[] x = new double[order.length];
    long grounds = 0;
    for (int step = order.length - 1; step >= 0; step--) {
      x[order[step]] = pivots[step] == 0 ? 1 : 0;
      grounds += pivots[step] == 0 ? 1 : 0;
      gather(lower, step, x, 1);
    }
    return grounds == closedClasses && Arrays.stream(x).sum() < 1e290 ? x : new double[0];
  }
}
