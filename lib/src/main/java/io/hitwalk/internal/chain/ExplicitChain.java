package io.hitwalk.internal.chain;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.equation.Equation;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.factor.DropRule;
import io.hitwalk.internal.linalg.factor.GthElimination;
import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.linalg.ordering.EliminationOrder;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chain that is written out step by step, with exact {@link GthElimination} of its equations.
 * Nothing is subtracted, so every entry has a small relative error however rare some steps are.
 */
final class ExplicitChain {
  /** A value this far below what its entry magnifies may have lost digits to underflow. */
  private static final double MIN_ACCURATE = 1e-280;

  private final CsrMatrix steps;
  private final EliminationOrder order;
  private final int[] position;

  /** A vector over the states, and a bound on the relative error of its entries. */
  record Eliminated(double[] values, double bound) {}

  /** Takes each state's steps. */
  ExplicitChain(CsrMatrix steps) {
    this.steps = steps;
    order =
        EliminationOrder.of(
            EliminationOrder.symmetrized(steps),
            StateTuning.maxFactorEntries(steps.rows()),
            StateTuning.maxFactorWork(steps.rows()));
    position = order.positions();
  }

  /** The exact factor of the walk that ends on leaving some states, or null if it is too large. */
  private @Nullable SparseLu factor(IntPredicate inside) {
    if (order.cheap() < steps.rows()) {
      return null;
    }
    int states = steps.rows();
    CsrMatrix rates =
        new CsrMatrix(
            new int[states + 1],
            new int[steps.entries()],
            new double[steps.entries()],
            new double[states]);
    double[] loss = new double[states];
    for (int row = 0, size = 0; row < states; row++) {
      int state = order.rows()[row];
      CompensatedSum lost = new CompensatedSum();
      for (int step = steps.start[state];
          inside.test(state) && step < steps.start[state + 1];
          step++) {
        if (inside.test(steps.column[step])) {
          rates.column[size] = position[steps.column[step]];
          rates.value[size++] = steps.value[step];
        } else {
          lost.add(steps.value[step]);
        }
      }
      loss[row] = inside.test(state) ? lost.value() : 1;
      rates.start[row + 1] = size;
    }
    return GthElimination.factor(
        rates,
        loss,
        DropRule.NONE,
        2 * StateTuning.maxFactorEntries(states),
        2 * StateTuning.maxFactorWork(states));
  }

  /** Solves x = b + P̂x on some states, given x on the others, or returns null if it cannot. */
  @Nullable Eliminated solve(
      IntPredicate inside, IntToDoubleFunction b, IntToDoubleFunction given) {
    SparseLu factor = factor(inside);
    if (factor == null || factor.nullity() > 0) {
      return null;
    }
    // Beside each entry goes the time that walks stay, by which an underflow could be magnified.
    double[] pairs = new double[2 * steps.rows()];
    for (int state = 0; state < steps.rows(); state++) {
      CompensatedSum gained = new CompensatedSum();
      for (int step = steps.start[state];
          inside.test(state) && step < steps.start[state + 1];
          step++) {
        int next = steps.column[step];
        gained.add(
            steps.value[step]
                * (b.applyAsDouble(state) + (inside.test(next) ? 0 : given.applyAsDouble(next))));
      }
      pairs[2 * position[state]] = gained.value();
      pairs[2 * position[state] + 1] = 1;
    }
    factor.solve(RowKernels.of(2, false), pairs, pairs);
    double[] x = new double[steps.rows()];
    Arrays.setAll(
        x, state -> inside.test(state) ? pairs[2 * position[state]] : given.applyAsDouble(state));
    boolean accurate =
        IntStream.range(0, x.length)
            .filter(inside)
            .allMatch(
                state ->
                    Double.isFinite(x[state])
                        && x[state] >= MIN_ACCURATE * pairs[2 * position[state] + 1]);
    return accurate ? new Eliminated(x, factor.errorBound()) : null;
  }

  /** A multiple of π̂ on each of so many closed classes, and 0 elsewhere; or null if it cannot. */
  @Nullable Eliminated balance(IntPredicate closed, long classes) {
    SparseLu factor = factor(closed);
    if (factor == null || factor.nullity() != classes) {
      return null;
    }
    double[] ordered = factor.leftNullVector();
    double[] x = Arrays.stream(position).mapToDouble(row -> ordered[row]).toArray();
    return Arrays.stream(x).allMatch(mass -> mass < 1 / Equation.TINY)
        ? new Eliminated(x, factor.errorBound())
        : null;
  }
}
