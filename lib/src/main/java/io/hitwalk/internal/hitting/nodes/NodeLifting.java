package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.linalg.CompensatedSum;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.DenseKernels;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.WideSum;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.nodeform.Absorption;
import io.hitwalk.internal.nodeform.NodeForm;
import io.hitwalk.internal.nodeform.NodeMatrix;
import io.hitwalk.internal.stationary.Equilibrium;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One block's lifting from the node form's means to the times from its nodes. A time is one more
 * than the mean of z over the first step, which is a product with the form's own pattern.
 */
final class NodeLifting implements Serializable {
  enum Maximum implements Reduction.Key {
    /** The relative error that lifting adds. */
    ERROR
  }

  /** A time near a target is summed again arc by arc if its relative error would exceed this. */
  private static final double MAX_ERROR = 1e-10;

  /** The probability that the first step takes each out-arc. */
  private final double[] firstStep;

  /** The form's entries, with that probability in place of each arc's share of its row. */
  private final CsrMatrix entries;

  /** For each row, the probability of its arcs, and the sum of that times their own steps. */
  private final double[] mass;

  private final double[] steps;

  NodeLifting(NodeForm form, Equilibrium start) {
    Block block = form.t.block;
    firstStep = new double[block.out.arcs()];
    mass = new double[form.matrix.rows()];
    steps = new double[mass.length];
    double[] factors = new double[firstStep.length];
    for (int node = 0; node < block.nodes(); node++) {
      double[] shares = start.firstSteps(block, node);
      for (int k = 0, arc = block.out.start[node]; k < shares.length; k++, arc++) {
        int row = form.rowOf(node, arc);
        firstStep[arc] = shares[k];
        factors[arc] = shares[k] / form.share(row, arc);
        mass[row] += shares[k];
        steps[row] += shares[k] * form.ownSteps(arc);
      }
    }
    entries = form.scaled(factors);
  }

  long bytes() {
    return 8L * (firstStep.length + entries.value.length + 3L * mass.length);
  }

  /** The times from all nodes, by {@code node * width + column}, from the means in the inbox. */
  double[] times(NodeForm form, Workspace work, long[][] targets) {
    Block block = form.t.block;
    int width = work.width;
    double[] x = work.inbox();
    double[] times = new double[block.nodes() * width];
    double[] errors = new double[times.length];
    double[] sums = work.uninitialised(KrylovVector.RESIDUAL);
    RowKernels kernels = NodeMatrix.kernels(form, width);
    double[] sizes = new double[width];
    Arrays.fill(sums, 0);
    for (int place = 0; place < block.nodes(); place++) {
      liftNode(form, kernels, form.nodeAt(place), x, sums, sizes, times, errors);
    }
    BitSet byArc = takeOutTargets(form, work, times, errors);
    for (int column = 0; column < width; column++) {
      for (long member : targets[column]) {
        int node = block.nodeOfNumber(member);
        if (node >= 0) {
          byArc.set(node * width + column);
        }
      }
    }
    for (int at = byArc.nextSetBit(0); at >= 0; at = byArc.nextSetBit(at + 1)) {
      liftByArc(form, at / width, at % width, targets[at % width], x, width, times, errors);
    }
    DenseKernels.BEST.maxAbs(
        errors, 0, errors.length, width, work.reduction().maxima(Maximum.ERROR));
    return times;
  }

  private void liftNode(
      NodeForm form,
      RowKernels kernels,
      int node,
      double[] x,
      double[] sums,
      double[] sizes,
      double[] times,
      double[] errors) {
    int width = kernels.width;
    int at = node * width;
    int terms = NodeForm.ROUNDINGS + form.t.block.out.degree(node);
    for (int row = form.firstRow(node); row < form.firstRow(node) + form.rowCount(node); row++) {

      kernels.balanceRow(entries, row, x, sums, sizes);
      terms += entries.length(row);
      for (int column = 0; column < width; column++) {
        double own = mass[row] * x[row * width + column];
        times[at + column] += own + sums[row * width + column] + steps[row];
        errors[at + column] += Math.abs(own) + sizes[column] + steps[row];
      }
    }
    for (int column = 0; column < width; column++) {
      times[at + column]++;
      errors[at + column] = relative(terms, errors[at + column], times[at + column]);
    }
  }

  /**
   * Takes the terms of the arcs into targets out of their nodes' times. Returns the entries in
   * which that has cancelled too much.
   */
  private BitSet takeOutTargets(NodeForm form, Workspace work, double[] times, double[] errors) {
    Absorption into = work.attachment(Absorption.class);
    double[] x = work.inbox();
    BitSet cancelled = new BitSet();
    for (int i = 0; i < into.node.length; i++) {
      int node = into.node[i];
      int arc = into.arc[i];
      int column = into.column[i];
      int at = node * work.width + column;
      double before = times[at];
      times[at] -=
          firstStep[arc] * (form.ownSteps(arc) + form.further(node, arc, x, work.width, column));
      double size = firstStep[arc] * form.furtherSize(node, arc, x, work.width, column);
      errors[at] =
          errors[at] * before / times[at]
              + relative(2 * NodeForm.ROUNDINGS, size + before, times[at]);
      if (!(times[at] > before / 2 && errors[at] < MAX_ERROR)) {
        cancelled.set(at);
      }
    }
    return cancelled;
  }

  /** The error of a time from so many terms, whose sizes beside the first step have some sum. */
  private static double relative(int terms, double sizes, double time) {
    return time > 0 ? terms * WideSum.ROUNDOFF * (sizes + 2) / time : Double.POSITIVE_INFINITY;
  }

  /** For a target or a node with an arc into one, whose arcs do not all follow the form. */
  private void liftByArc(
      NodeForm form,
      int node,
      int column,
      long[] members,
      double[] x,
      int width,
      double[] times,
      double[] errors) {
    Block block = form.t.block;
    boolean isTarget = Arrays.binarySearch(members, block.number(node)) >= 0;
    CompensatedSum time = new CompensatedSum();
    double sizes = 0;
    for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
      if (Arrays.binarySearch(members, form.numberOfEnd(arc)) < 0) {
        double z =
            isTarget
                ? 1 + form.onward(node, arc, x, width, column)
                : form.ownSteps(arc) + form.further(node, arc, x, width, column);
        time.add(firstStep[arc] * z);
        sizes +=
            firstStep[arc] * (form.ownSteps(arc) + form.furtherSize(node, arc, x, width, column));
      }
    }
    times[node * width + column] = 1 + time.value();
    errors[node * width + column] = relative(2 * NodeForm.ROUNDINGS, sizes, 1 + time.value());
  }
}
