package io.hitwalk.internal.equation;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.refinement.ResidualBound;
import io.hitwalk.internal.walk.Transitions;
import io.hitwalk.internal.walk.WideSweep;
import org.jspecify.annotations.Nullable;

/**
 * The certifying sweep for a {@link WideVector}. It takes the stored rates for exact, so its bound
 * is about the walk that they describe.
 *
 * <p>With τ a row's total of rates, the residual of x = b + P̂x is (τ·b + Σ rate·x′ − τ·x) / τ.
 * That of a transposed equation is taken at τ·x, which is within rounding of x and needs no
 * division. Damped rows take 1 − R as the exact factor on their sums.
 */
public final class WideResidual {
  private enum Vector implements VectorName {
    OUTFLOW
  }

  private final Transitions t;
  private final Workspace work;
  private final ResidualTally tally;
  private final WideVector.Entries x;
  private final WideVector.@Nullable Entries rightHandSide;
  private final boolean transposed;

  private WideResidual(Transitions t, Workspace work, Equation equation) {
    this.t = t;
    this.work = work;
    tally = new ResidualTally(work, equation);
    x = new WideVector(equation.unknown()).get(work);
    VectorName b = equation.rightHandSide().vector();
    rightHandSide = b == null ? null : new WideVector(b).get(work);
    transposed = equation.isTransposed();
  }

  public static ResidualBound measure(Loop<Transitions> loop, Equation equation) {
    if (equation.isTransposed()) {
      loop.then((t, work) -> distribute(t, work, equation));
      Routing.toStates(loop, Vector.OUTFLOW, WideSum.WORDS);
    } else {
      new WideVector(equation.unknown()).toSlots(loop);
    }
    return ResidualBound.of(
        loop.finish(
            (t, work) -> {
              t.forEachTile(work, new WideResidual(t, work, equation)::measureTile);
              work.clear(Vector.OUTFLOW);
            }));
  }

  private static void distribute(Transitions t, Workspace work, Equation equation) {
    double[] outflow =
        work.put(Vector.OUTFLOW, new double[Math.multiplyExact(t.block.out.arcs(), WideSum.WORDS)]);
    WideVector.Entries mass = new WideVector(equation.unknown()).get(work);
    t.forEachTile(
        work,
        (fromNode, toNode, unused) -> {
          WideSweep sweep = new WideSweep(t, fromNode, toNode);
          for (int node = fromNode; node < toNode; node++) {
            sweep.distribute(node, mass::get, outflow);
          }
        });
  }

  private void measureTile(int fromNode, int toNode, Reduction reduction) {
    int[] start = t.block.in.start;
    WideSweep sweep = new WideSweep(t, fromNode, toNode);
    WideSum total = new WideSum();
    double[] totals = new double[(start[toNode] - start[fromNode]) * WideSum.WORDS];
    for (int node = fromNode; node < toNode; node++) {
      sweep.loadOnes(node);
      for (int state = start[node]; state < start[node + 1]; state++) {
        sweep
            .multiply(state, total)
            .normalize()
            .store(totals, (state - start[fromNode]) * WideSum.WORDS);
      }
    }
    for (int column = 0; column < work.width; column++) {
      measureColumn(sweep, totals, fromNode, toNode, column).finish(column, reduction);
    }
  }

  private ResidualTally.Column measureColumn(
      WideSweep sweep, double[] totals, int fromNode, int toNode, int column) {
    int[] start = t.block.in.start;
    int[] slot = t.routing().slot;
    int width = work.width;
    double[] inbox = work.inbox();
    WideSweep.Values next =
        (arc, value) -> WideVector.read(inbox, slot[arc] * width + column, value);
    ResidualTally.Column sums = tally.new Column();
    WideSum sum = new WideSum();
    WideSum total = new WideSum();
    WideSum own = new WideSum();
    WideSum spare = new WideSum();
    for (int node = fromNode; node < toNode; node++) {
      if (!transposed) {
        sweep.load(node, next);
      }
      for (int state = start[node]; state < start[node + 1]; state++) {
        int at = state * width + column;
        if (sums.skips(at)) {
          continue;
        }
        total.load(totals, (state - start[fromNode]) * WideSum.WORDS);
        if (t.block.out.degree(node) == 0) {
          total.set(1, 0, 0).add(-t.leak);
        }
        if (transposed) {
          damp(sum.load(inbox, state * WideSum.WORDS), own);
          sum.addProduct(1, damp(cost(at, own), spare));
        } else {
          damp(sweep.multiply(state, sum), own).addProduct(1, total, cost(at, own));
        }
        sum.addProduct(-1, total, x.get(at, own));
        double divisor = transposed ? 1 - t.leak : total.value();
        double residual = sum.value() / divisor;
        sums.add(at, residual, sum.error() / divisor + 8 * WideSum.ROUNDOFF * Math.abs(residual));
      }
    }
    return sums;
  }

  /** Multiplies a sum by 1 − R, in place. */
  private WideSum damp(WideSum sum, WideSum spare) {
    if (t.leak > 0) {
      spare.clear().addProduct(1, sum);
      sum.addProduct(-t.leak, spare);
    }
    return sum;
  }

  private WideSum cost(int at, WideSum value) {
    return rightHandSide == null
        ? value.set(tally.rightHandSide.applyAsDouble(at), 0, 0)
        : rightHandSide.get(at, value);
  }
}
