package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.nodeform.Absorption;
import io.hitwalk.internal.nodeform.NodeForm;
import io.hitwalk.internal.nodeform.NodeMatrix;
import io.hitwalk.internal.stationary.Equilibrium;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One block's lifting from the node form's means to the mean of y over each node's first step,
 * which is a product with the form's own pattern.
 */
final class NodeLifting implements Serializable {
  /** A value near a target is summed again arc by arc if its relative error would exceed this. */
  private static final double MAX_ERROR = 1e-10;

  /** The probability that the first step takes each out-arc. */
  final double[] firstStep;

  /** The form's entries, with that probability in place of each arc's share of its row. */
  private final CsrMatrix entries;

  /**
   * For each row, that probability of its arcs less what they leak, and the sum of those terms'
   * sizes.
   */
  private final double[] mass;

  private final double[] massSize;

  NodeLifting(NodeForm form, Equilibrium start) {
    Block block = form.t.block;
    firstStep = start.firstSteps(block);
    mass = new double[form.matrix.rows()];
    massSize = new double[mass.length];
    double[] factors = new double[firstStep.length];
    for (int node = 0; node < block.nodes(); node++) {
      for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
        int row = form.rowOf(node, arc);

        factors[arc] = firstStep[arc] / form.share(row, arc);
        mass[row] += firstStep[arc] * (1 - form.leaked(arc));
        massSize[row] += firstStep[arc] * (1 + Math.abs(form.leaked(arc)));
      }
    }
    entries = form.scaled(factors);
  }

  long bytes() {
    return 8L * (firstStep.length + entries.value.length + 3L * mass.length);
  }

  /**
   * Lifts the means in the inbox to two vectors over nodes: the values, and bounds on what rounding
   * adds to them.
   */
  void lift(NodeForm form, Workspace work, NodeLoad load, Batch batch, NodeUnknown unknown) {
    int size = form.t.block.nodes() * work.width;
    Readout readout =
        new Readout(
            form,
            work,
            load,
            work.put(unknown.lifted, new double[size]),
            work.uninitialised(unknown.liftingError, size));
    double[] sums = work.zeroed(KrylovVector.RESIDUAL);
    double[] sizes = new double[work.width];
    RowKernels kernels = NodeMatrix.kernels(form, work.width);
    for (int place = 0; place < form.t.block.nodes(); place++) {
      readout.byForm(kernels, form.nodeAt(place), sums, sizes);
    }
    BitSet byArc = readout.takeOutTargets(work.attachment(Absorption.class));
    batch.memberEntries(form.t.block).forEach(byArc::set);
    byArc.stream()
        .forEach(
            at -> readout.byArc(at / work.width, at % work.width, batch.members[at % work.width]));
  }

  /** One unknown's values and errors by node, while they are summed. */
  private final class Readout {
    private final NodeForm form;
    private final NodeLoad load;
    private final int width;
    private final double[] x;
    private final double[] values;
    private final double[] errors;

    Readout(NodeForm form, Workspace work, NodeLoad load, double[] values, double[] errors) {
      this.form = form;
      this.load = load;
      this.values = values;
      this.errors = errors;
      width = work.width;
      x = work.inbox();
    }

    void byForm(RowKernels kernels, int node, double[] sums, double[] sizes) {
      int at = node * width;
      int terms = NodeForm.ROUNDINGS + form.t.block.out.degree(node);
      Arrays.fill(errors, at, at + width, load.nodeSizes[node]);
      for (int row = form.firstRow(node); row < form.firstRow(node) + form.rowCount(node); row++) {
        kernels.balanceRow(entries, row, x, sums, sizes);
        terms += entries.length(row);
        for (int column = 0; column < width; column++) {
          values[at + column] += mass[row] * x[row * width + column] + sums[row * width + column];
          errors[at + column] += massSize[row] * Math.abs(x[row * width + column]) + sizes[column];
        }
      }
      for (int column = 0; column < width; column++) {
        values[at + column] += load.nodes[node];
        errors[at + column] *= terms * WideSum.ROUNDOFF;
      }
    }

    /**
     * Replaces the terms of the arcs into targets. Returns the entries in which that has cancelled
     * too much.
     */
    BitSet takeOutTargets(Absorption into) {
      BitSet cancelled = new BitSet();
      for (int i = 0; i < into.node.length; i++) {
        int node = into.node[i];
        int arc = into.arc[i];
        int column = into.column[i];
        int at = node * width + column;
        double before = values[at];
        values[at] +=
            firstStep[arc]
                * (load.arrived(arc)
                    - (load.own(form, arc) + form.further(node, arc, x, width, column)));
        errors[at] +=
            2
                * NodeForm.ROUNDINGS
                * WideSum.ROUNDOFF
                * (Math.abs(before)
                    + firstStep[arc] * (load.arrived(arc) + size(node, arc, column)));
        if (!(values[at] > before / 2 && errors[at] < MAX_ERROR * values[at])) {
          cancelled.set(at);
        }
      }
      return cancelled;
    }

    private double size(int node, int arc, int column) {
      return load.ownSize(form, arc) + form.furtherSize(node, arc, x, width, column);
    }

    /** For a target or a node with an arc into one, whose arcs do not all follow the form. */
    void byArc(int node, int column, long[] members) {
      Block block = form.t.block;
      boolean isTarget = Arrays.binarySearch(members, block.number(node)) >= 0;
      CompensatedSum value = new CompensatedSum();
      double sizes = 0;
      for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
        if (Arrays.binarySearch(members, form.numberOfEnd(arc)) >= 0) {
          value.add(firstStep[arc] * load.arrived(arc));
          sizes += firstStep[arc] * load.arrived(arc);
        } else if (isTarget) {
          double shunned = load.shunned(form, arc);
          value.add(
              firstStep[arc]
                  * (load.cost(arc) + form.onward(node, arc, x, width, column) - shunned));
          sizes += firstStep[arc] * (load.cost(arc) + size(node, arc, column) + Math.abs(shunned));
        } else {
          value.add(
              firstStep[arc] * (load.own(form, arc) + form.further(node, arc, x, width, column)));
          sizes += firstStep[arc] * size(node, arc, column);
        }
      }
      values[node * width + column] = value.value();
      errors[node * width + column] = 2 * NodeForm.ROUNDINGS * WideSum.ROUNDOFF * sizes;
    }
  }
}
