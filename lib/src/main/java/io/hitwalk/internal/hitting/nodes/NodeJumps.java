package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.NodeMeans;
import io.hitwalk.internal.hitting.Renewal;
import io.hitwalk.internal.hitting.nodes.NodeUnknown.Lifted;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.nodeform.NodeForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The times of a walk that jumps and avoids no node: a {@link Renewal} on the node form of its
 * damped rows. S is then the chance of arriving before the first jump.
 */
final class NodeJumps {
  private enum Maximum implements Reduction.Key {
    /** The error of the lifting, relative to J. */
    RELATIVE
  }

  private enum Sum implements Reduction.Key {
    /** The errors of the lifting. */
    ERRORS
  }

  /** The tolerance is shared among the errors of the steps, of J and of the two means. */
  private static final double PARTS = 6;

  private NodeJumps() {}

  /** Leaves the times as {@link Lifted#STEPS}. */
  static List<Outcome> solve(NodeEquations equations, double tolerance) {
    Loop<NodeForm> loop = equations.loop;
    TransitionMatrix matrix = equations.matrix;
    Batch batch = equations.batch;
    boolean hasSinks = matrix.sinks > 0;
    List<Outcome> steps = hasSinks ? NodeTimes.solve(equations, tolerance / PARTS) : null;
    double aim = tolerance / 2 * matrix.leak * Renewal.leastMean(batch, matrix.nodes);
    List<Outcome> chances = equations.solve(NodeUnknown.CHANCE, aim);
    equations.lift(NodeUnknown.CHANCE);
    Reduction lifted = loop.finish((form, work) -> complement(form, work, batch, hasSinks));
    double[] stopping = NodeMeans.of(lifted, matrix.nodes);
    loop.then(
        (form, work) ->
            NodeMeans.add(form.t.block, work, batch, work.get(Lifted.STEPS), c -> 0, c -> 0));
    double[] meanSteps = NodeMeans.of(loop.finish(), matrix.nodes);
    loop.then(
        (form, work) ->
            Renewal.addJumps(work.edit(Lifted.STEPS), work.get(Lifted.VALUE), meanSteps, stopping));
    double rounding =
        NodeMeans.rounding(matrix.rows().count())
            + matrix.roundingOfRates(Double.POSITIVE_INFINITY);
    List<Outcome> outcomes = new ArrayList<>();
    for (int c = 0; c < stopping.length; c++) {
      double residual = chances.get(c).bound / matrix.leak;
      double ofJumping = residual + lifted.maxima(Maximum.RELATIVE)[c] + rounding;
      double absolute = residual + 2 * lifted.sums(Sum.ERRORS)[c] / matrix.nodes;
      double error =
          (steps == null ? ofJumping : steps.get(c).bound)
              + ofJumping
              + Renewal.errorOfMean(stopping[c], absolute)
              + 2 * rounding;
      Outcome last = steps == null ? chances.get(c) : steps.get(c).then(chances.get(c));
      outcomes.add(last.bounded(Outcome.boundFrom(error), tolerance));
    }
    return outcomes;
  }

  /**
   * Goes from the chance after a first step along an arc to S, and adds that to the round's means.
   * It leaves J as the lifted value, and the steps too if there is no sink.
   */
  private static void complement(NodeForm form, Workspace work, Batch batch, boolean hasSinks) {
    double leak = form.t.leak;
    double[] chance = work.edit(Lifted.VALUE);
    double[] errors = work.get(Lifted.VALUE_ERROR);
    double[] absolute = work.reduction().sums(Sum.ERRORS);
    double[] relative = work.reduction().maxima(Maximum.RELATIVE);
    for (int at = 0; at < chance.length; ) {
      for (int column = 0; column < work.width; column++, at++) {
        chance[at] = (1 - leak) * Math.min(Math.max(chance[at], 0), 1);
        double error = errors[at] + 2 * WideSum.ROUNDOFF * chance[at];
        absolute[column] += error;
        relative[column] = Math.max(relative[column], error / (1 - chance[at]));
      }
    }
    NodeMeans.add(form.t.block, work, batch, chance, column -> 1, column -> 0);
    Arrays.setAll(chance, at -> 1 - chance[at]);
    if (!hasSinks) {
      work.put(Lifted.STEPS, Renewal.steps(chance, leak));
    }
  }
}
