package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.linalg.krylov.Deflation;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.nodeform.Absorption;
import io.hitwalk.internal.nodeform.NodeForm;
import io.hitwalk.internal.nodeform.NodeOperator;
import io.hitwalk.internal.refinement.Correction;
import io.hitwalk.internal.refinement.Cycle;
import io.hitwalk.internal.refinement.Refinable;
import io.hitwalk.internal.refinement.ResidualBound;
import io.hitwalk.internal.shard.Pair;

/**
 * One equation of a batch on the node form, as one double for each unknown.
 *
 * <p>The unknowns stand for the values of all states, by the formula of {@link NodeForm} in exact
 * arithmetic. A state's residual is then a sum of the residuals of the rows at its node, with
 * factors that add up to at most the {@link NodeForm#gain}. So the rows' residuals prove the same
 * bound as a sweep over states would.
 */
final class NodeSystem implements Refinable {
  private final Loop<NodeForm> loop;
  private final TransitionMatrix matrix;
  private final NodeCycles cycles;
  private final NodeUnknown unknown;

  /** True until the means are first changed. */
  private boolean isZero;

  private long seed;

  /**
   * The loop's workspaces have an {@link Absorption} attached, and the vectors of a {@link
   * NodeResidual}.
   *
   * @param isZero true if the unknown is 0
   */
  NodeSystem(
      Loop<NodeForm> loop,
      TransitionMatrix matrix,
      NodeCycles cycles,
      NodeUnknown unknown,
      boolean isZero) {
    this.loop = loop;
    this.matrix = matrix;
    this.cycles = cycles;
    this.unknown = unknown;
    this.isZero = isZero;
    loop.then(
        (form, work) ->
            System.arraycopy(
                work.get(NodeResidual.Vector.LOAD),
                0,
                work.uninitialised(Deflation.Vector.COLUMN),
                0,
                work.size()));
    cycles.takeUp(unknown.isDeflated);
  }

  @Override
  public ResidualBound measure() {
    if (!isZero) {
      NodeOperator.send(loop, unknown);
    }
    ResidualBound rows =
        ResidualBound.of(
            loop.finish(
                isZero
                    ? NodeResidual::atZero
                    : (form, work) -> work.forEachRange(new NodeResidual(form, work, null))));
    // A rounded rate moves a state's equation by a share of its terms, which add up to at most half
    // as much again as the means at its node.
    return unknown == NodeUnknown.STEPS
        ? rows.plus(column -> matrix.roundingOfRates(1.5 * rows.longest()[column]))
        : rows;
  }

  boolean hasCycled() {
    return seed > 0;
  }

  @Override
  public Cycle beginCycle(int fruitless) {
    return cycles.begin(isZero, ++seed);
  }

  @Override
  public void correct(Correction correction) {
    isZero = false;
    cycles.deliver(correction);
    NodeUnknown means = unknown;
    loop.then((form, work) -> corrected(work, means, correction, work.edit(means)));
  }

  @Override
  public void save(Correction correction, Snapshots snapshots) {
    cycles.deliver(correction);
    NodeUnknown means = unknown;
    snapshots.save(
        unknown.snapshot,
        loop.view(
            (form, work) ->
                new Pair<>(
                    form.t.block.index,
                    corrected(work, means, correction, new double[work.size()]))));
  }

  private static double[] corrected(
      Workspace work, NodeUnknown means, Correction correction, double[] into) {
    double[] x = work.get(means);
    double[] d = work.get(KrylovVector.CORRECTION);
    for (int at = 0; at < x.length; ) {
      for (int column = 0; column < work.width; column++, at++) {
        into[at] = correction.sound[column] ? (x[at] + d[at]) * correction.gain[column] : x[at];
      }
    }
    return into;
  }

  /** Storing the means as doubles leaves a residual of about one rounding of the longest. */
  @Override
  public double floor(ResidualBound residual, int column) {
    return Math.max(residual.rounding()[column], WideSum.ROUNDOFF * residual.longest()[column]);
  }

  @Override
  public int methods() {
    return 1;
  }
}
