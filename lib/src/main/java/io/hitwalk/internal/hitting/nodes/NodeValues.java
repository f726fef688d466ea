package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.Majorant;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.nodes.NodeUnknown.Lifted;
import io.hitwalk.internal.linalg.DenseKernels;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Costs or hit probabilities from every node, with a {@link Majorant}'s bound on the relative error
 * of each.
 *
 * <p>The first scale is 1, so the first majorant is the steps, which the caller has solved for. The
 * next scale of a row is the sum of the sizes of its terms. The entries that count are those which
 * the workspace's marks, by node, give as {@link Reachability#SURE} for costs and {@link
 * Reachability#MAYBE} for probabilities.
 */
final class NodeValues {
  private enum Maximum implements Reduction.Key {
    /** The majorant, and the error of the lifting, over the value. */
    MAGNIFICATION,
    LIFTING,
    LONGEST
  }

  /** The first guess at the magnification for costs. */
  private static final double OF_COSTS = 8;

  /** The same for probabilities, over the longest steps. */
  private static final double OF_CHANCES = 300;

  /** Doubles reach this residual, relative to the means, with little effort. */
  private static final double EASY = 200 * WideSum.ROUNDOFF;

  /** A smaller value may rest on products that have underflowed. */
  private static final double LEAST = 1e-200;

  /** One for each scale, and one more at a better aim. Then the states take over. */
  private static final int MAX_ROUNDS = 4;

  /** Below this residual, relative to the scales, every entry has its order of magnitude. */
  private static final double RESOLVED = 1e-3;

  /**
   * A cycle on the way there aims at this, and so brings entries into view that are as much
   * smaller.
   */
  private static final double DESCENT = 1e-11;

  /** Enough cycles to come down to {@link #LEAST}. */
  private static final int MAX_DESCENTS = 24;

  private final NodeEquations equations;
  private final NodeUnknown unknown;
  private final double tolerance;

  /** How each column's majorant ended, with a bound on its relative error. */
  private List<Outcome> majorants;

  private boolean isScaled;

  /**
   * @param steps the outcomes of {@link NodeTimes}
   */
  NodeValues(NodeEquations equations, NodeUnknown unknown, List<Outcome> steps, double tolerance) {
    this.equations = equations;
    this.unknown = unknown;
    this.tolerance = tolerance;
    majorants = steps;
  }

  /** Leaves the values as {@link Lifted#VALUE}. A column that does not converge has no bound. */
  List<Outcome> solve() {
    double aim = firstAim();
    double rates = equations.matrix.roundingOfRates(Double.POSITIVE_INFINITY);
    for (int round = 1; ; round++) {
      List<Outcome> solved = equations.solve(unknown, aim);
      if (round == 1 || equations.hasChanged()) {
        equations.lift(unknown);
      }
      Reduction found = measure();
      List<Outcome> outcomes = new ArrayList<>();
      double needed = aim;
      boolean rescales = false;
      for (int c = 0; c < solved.size(); c++) {
        double magnification = magnification(found, c) * (1 + rates);
        double error =
            solved.get(c).bound * magnification + found.maxima(Maximum.LIFTING)[c] + rates;
        Outcome outcome =
            majorants.get(c).then(solved.get(c)).bounded(Outcome.boundFrom(error), tolerance);
        outcomes.add(outcome.converged() ? outcome : outcome.bounded(Double.POSITIVE_INFINITY, 0));
        if (!outcome.converged()
            && outcome.stop != Outcome.Stop.CAPPED
            && majorants.get(c).bound < 1
            && rates < tolerance / Majorant.MARGIN) {
          double own = Majorant.aim(tolerance, magnification);
          boolean isEasy = isScaled ? own > EASY : own > EASY * found.maxima(Maximum.LONGEST)[c];
          rescales |= !isEasy && !isScaled;
          needed = isEasy ? Math.min(needed, own) : needed;
        }
      }
      if (round == MAX_ROUNDS || !(rescales || needed < aim)) {
        return outcomes;
      }
      aim = rescales ? rescale() : needed;
    }
  }

  private double firstAim() {
    if (unknown == NodeUnknown.COSTS) {
      return Majorant.aim(tolerance, OF_COSTS);
    }
    double[] steps =
        equations
            .loop
            .finish(
                (form, work) -> {
                  double[] times = work.get(Lifted.STEPS);
                  DenseKernels.BEST.maxAbs(
                      times, 0, times.length, work.width, work.reduction().maxima(Maximum.LONGEST));
                })
            .maxima(Maximum.LONGEST);
    return Math.max(
        EASY,
        tolerance
            / (OF_CHANCES * Arrays.stream(steps).filter(Double::isFinite).reduce(1, Math::max)));
  }

  private double magnification(Reduction found, int column) {
    return Majorant.atMost(found.maxima(Maximum.MAGNIFICATION)[column], majorants.get(column));
  }

  /**
   * Gives the rows their scales, finds the majorant for those, and returns the aim that follows.
   */
  private double rescale() {
    isScaled = true;
    int descents = 0;
    while (equations.scaleBy(unknown) > RESOLVED && descents++ < MAX_DESCENTS) {
      equations.solve(unknown, DESCENT);
    }
    if (descents > 0) {
      equations.lift(unknown);
    }
    majorants = equations.solve(NodeUnknown.MAJORANT, Majorant.ROUGH);
    equations.lift(NodeUnknown.MAJORANT);
    Reduction found = measure();
    return IntStream.range(0, majorants.size())
        .mapToDouble(c -> Majorant.aim(tolerance, magnification(found, c)))
        .filter(own -> own > EASY)
        .reduce(tolerance, Math::min);
  }

  private Reduction measure() {
    NodeUnknown solved = unknown;
    boolean scaled = isScaled;
    double doubt = 2 * tolerance;
    return equations.loop.finish((form, work) -> measure(work, solved, scaled, doubt));
  }

  /**
   * A probability must also be proved to be less than 1. So its error counts relative to its
   * distance from 1 over {@code doubt}, where that is the smaller.
   */
  private static void measure(Workspace work, NodeUnknown unknown, boolean scaled, double doubt) {
    boolean isChance = unknown == NodeUnknown.CHANCE;
    byte counted = isChance ? Reachability.MAYBE : Reachability.SURE;
    double[] values = work.get(Lifted.VALUE);
    double[] errors = work.get(Lifted.VALUE_ERROR);
    double[] majorant = work.get(scaled ? Lifted.MAJORANT : Lifted.STEPS);
    double[] majorantErrors = work.get(Lifted.MAJORANT_ERROR);
    double[] magnification = work.reduction().maxima(Maximum.MAGNIFICATION);
    double[] lifting = work.reduction().maxima(Maximum.LIFTING);
    for (int at = 0; at < values.length; ) {
      for (int column = 0; column < work.width; column++, at++) {
        if (work.marks[at] == counted) {
          double value = isChance ? Math.min(values[at], (1 - values[at]) / doubt) : values[at];
          double weight = value > LEAST ? 1 / value : Double.POSITIVE_INFINITY;
          double most = scaled ? majorant[at] + majorantErrors[at] : majorant[at];
          magnification[column] = Math.max(magnification[column], most * weight);
          lifting[column] = Math.max(lifting[column], errors[at] * weight);
        }
      }
    }
    DenseKernels.BEST.maxAbs(
        work.get(unknown), 0, work.size(), work.width, work.reduction().maxima(Maximum.LONGEST));
  }
}
