package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.linalg.DenseKernels;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.nodeform.Absorption;
import io.hitwalk.internal.nodeform.NodeForm;
import io.hitwalk.internal.nodeform.NodeMatrix;
import io.hitwalk.internal.refinement.ResidualBound;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One block's part of the certifying sweep on the node form. It works on differences of the means,
 * so its rounding is relative to those and not to the means.
 *
 * <p>If the rows have scales, all maxima are relative to those. If not, the bound is on the
 * residuals of the states.
 */
final class NodeResidual implements Pass.Range {
  enum Vector implements VectorName {
    /**
     * The right-hand side; and in one column, the sizes of its terms before the targets' were
     * replaced.
     */
    LOAD,
    LOAD_SIZES,
    /** Empty if the rows have no scales. */
    SCALE
  }

  private final NodeForm form;
  private final Absorption targets;
  private final RowKernels kernels;
  private final int width;
  private final double[] x;
  private final double[] load;
  private final double[] loadSizes;
  private final double[] scales;
  private final double[] residual;

  /** Receives the sizes of each row's terms, if they are wanted. */
  private final double @Nullable [] magnitudes;

  NodeResidual(NodeForm form, Workspace work, double @Nullable [] magnitudes) {
    this.form = form;
    this.magnitudes = magnitudes;
    width = work.width;
    targets = work.attachment(Absorption.class);
    kernels = NodeMatrix.kernels(form, width);
    x = work.inbox();
    load = work.get(Vector.LOAD);
    loadSizes = work.get(Vector.LOAD_SIZES);
    scales = work.get(Vector.SCALE);
    residual = work.uninitialised(KrylovVector.RESIDUAL);
  }

  /** The maxima for means that are all 0, with no sweep. Scales, if there are any, are the load. */
  static void atZero(NodeForm form, Workspace work) {
    double[] norms = work.reduction().maxima(ResidualBound.Maximum.NORM);
    if (work.get(Vector.SCALE).length > 0) {
      Arrays.fill(norms, 1);
    } else {
      DenseKernels.BEST.maxAbs(work.get(Vector.LOAD), 0, work.size(), work.width, norms);
    }
    double gain = Arrays.stream(form.gain).reduce(1, Math::max);
    double size = Arrays.stream(work.get(Vector.LOAD_SIZES)).reduce(0, Math::max);
    Arrays.setAll(
        work.reduction().maxima(ResidualBound.Maximum.BOUND),
        column -> 2 * gain * (norms[column] + size));
  }

  @Override
  public void run(int fromRow, int toRow, Reduction reduction) {
    double[] sizes = new double[width];
    double[] rounding = new double[(toRow - fromRow) * width];
    System.arraycopy(load, fromRow * width, residual, fromRow * width, rounding.length);
    for (int row = fromRow, next = targets.firstFrom(fromRow); row < toRow; row++) {
      kernels.balanceRow(form.matrix, row, x, residual, sizes);
      int terms = form.matrix.length(row) + NodeForm.ROUNDINGS;
      for (; next < targets.row.length && targets.row[next] == row; next++, terms += 2) {
        absorb(row, next, sizes);
      }
      if (form.loss[row] != 0) {
        lose(row, sizes);
        terms += form.losingArcs(row);
      }
      double share = terms * WideSum.ROUNDOFF;
      for (int column = 0, at = row * width; column < width; column++, at++) {
        sizes[column] += loadSizes[row] + Math.abs(load[at]);
        rounding[at - fromRow * width] = share * sizes[column];
      }
      for (int column = 0, at = row * width; magnitudes != null && column < width; column++, at++) {
        magnitudes[at] = sizes[column] + Math.abs(x[at]);
      }
    }
    targets.hold(residual, fromRow * width, toRow * width);
    targets.hold(rounding, fromRow * width, toRow * width, fromRow * width);
    if (scales.length == 0) {
      raise(fromRow, toRow, rounding, reduction);
    } else {
      raiseRelative(fromRow, toRow, rounding, reduction);
    }
  }

  /** Takes an arc into a target out of its row. The load has what it brings in. */
  private void absorb(int row, int i, double[] sizes) {
    int column = targets.column[i];
    residual[row * width + column] -= targets.term(form, i, x, width);
    sizes[column] += Math.abs(form.share(row, targets.arc[i]) * x[row * width + column]);
  }

  private void lose(int row, double[] sizes) {
    for (int column = 0, at = row * width; column < width; column++, at++) {
      double lost = form.loss[row] * x[at];
      residual[at] -= lost;
      sizes[column] += Math.abs(lost);
    }
  }

  private void raise(int fromRow, int toRow, double[] rounding, Reduction reduction) {
    DenseKernels dense = DenseKernels.BEST;
    dense.maxAbs(
        x,
        fromRow * width,
        rounding.length,
        width,
        reduction.maxima(ResidualBound.Maximum.LONGEST));
    dense.maxAbs(
        residual,
        fromRow * width,
        rounding.length,
        width,
        reduction.maxima(ResidualBound.Maximum.NORM));
    double[] bounds = new double[rounding.length];
    for (int row = fromRow, at = 0; row < toRow; row++) {
      for (int column = 0; column < width; column++, at++) {
        rounding[at] *= form.gain[row];
        bounds[at] = rounding[at] + form.gain[row] * Math.abs(residual[row * width + column]);
      }
    }
    dense.maxAbs(
        rounding, 0, rounding.length, width, reduction.maxima(ResidualBound.Maximum.ROUNDING));
    dense.maxAbs(bounds, 0, bounds.length, width, reduction.maxima(ResidualBound.Maximum.BOUND));
  }

  /** A row of scale 0 may have no residual at all. */
  private void raiseRelative(int fromRow, int toRow, double[] rounding, Reduction reduction) {
    double[] longest = reduction.maxima(ResidualBound.Maximum.LONGEST);
    double[] norm = reduction.maxima(ResidualBound.Maximum.NORM);
    double[] roundings = reduction.maxima(ResidualBound.Maximum.ROUNDING);
    double[] bound = reduction.maxima(ResidualBound.Maximum.BOUND);
    for (int at = fromRow * width; at < toRow * width; ) {
      for (int column = 0; column < width; column++, at++) {
        double error = rounding[at - fromRow * width];
        if (error != 0 || residual[at] != 0) {
          double weight = 1 / scales[at];
          longest[column] = Math.max(longest[column], Math.abs(x[at]) * weight);
          norm[column] = Math.max(norm[column], Math.abs(residual[at]) * weight);
          roundings[column] = Math.max(roundings[column], error * weight);
          bound[column] = Math.max(bound[column], (error + Math.abs(residual[at])) * weight);
        }
      }
    }
  }
}
