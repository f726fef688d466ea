package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.nodes.NodeUnknown.Lifted;
import io.hitwalk.internal.linalg.DenseKernels;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.nodeform.NodeForm;
import java.util.List;
import java.util.stream.IntStream;

/** The steps from every node until the walk arrives, is lost or jumps. */
final class NodeTimes {
  private enum Maximum implements Reduction.Key {
    /** The relative error that lifting adds. */
    ERROR
  }

  /** The share of the tolerance that is left for the lifting. */
  private static final double LIFTING_SHARE = 0.02;

  private NodeTimes() {}

  /**
   * Leaves one more than the lifted steps as {@link Lifted#STEPS}, with bounds on their relative
   * errors.
   */
  static List<Outcome> solve(NodeEquations equations, double tolerance) {
    List<Outcome> solved = equations.solve(NodeUnknown.STEPS, (1 - LIFTING_SHARE) * tolerance);
    equations.lift(NodeUnknown.STEPS);
    double[] errors = equations.loop.finish(NodeTimes::addFirstStep).maxima(Maximum.ERROR);
    return IntStream.range(0, errors.length)
        .mapToObj(c -> solved.get(c).compounded(errors[c] + 4 * WideSum.ROUNDOFF, tolerance))
        .toList();
  }

  private static void addFirstStep(NodeForm form, Workspace work) {
    double[] times = work.edit(Lifted.STEPS);
    double[] errors = work.edit(Lifted.STEPS_ERROR);
    double damping = 1 - form.t.leak;
    for (int at = 0; at < times.length; at++) {
      // No true time is less than the first step.
      times[at] = 1 + damping * Math.max(times[at], 0);
      errors[at] /= times[at];
    }
    DenseKernels.BEST.maxAbs(
        errors, 0, errors.length, work.width, work.reduction().maxima(Maximum.ERROR));
    work.clear(Lifted.STEPS_ERROR, NodeUnknown.STEPS);
  }
}
