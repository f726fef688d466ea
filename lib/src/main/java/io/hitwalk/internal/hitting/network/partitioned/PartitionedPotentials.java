package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.hitting.network.NetworkRefinement;
import io.hitwalk.internal.hitting.network.partitioned.GroundedBlock.Maximum;
import io.hitwalk.internal.hitting.network.partitioned.GroundedBlock.Vector;
import io.hitwalk.internal.hitting.network.partitioned.PartitionedNetworkSolver.Part;
import io.hitwalk.internal.linalg.krylov.ConjugateGradients;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;

/**
 * One batch's potentials in a loop over blocks, with the operator and the block Jacobi
 * preconditioner that conjugate gradients take.
 */
final class PartitionedPotentials implements NetworkRefinement.Potentials {
  private static final String SNAPSHOT = "potentials";

  private final Loop<Part> loop;
  private final TargetCuts cuts;
  private final Snapshots snapshots;

  PartitionedPotentials(Loop<Part> loop, TargetCuts cuts, Snapshots snapshots) {
    this.loop = loop;
    this.cuts = cuts;
    this.snapshots = snapshots;
    loop.then((part, work) -> GroundedBlock.start(part.block, cuts, work));
  }

  /** Adds a step on each block's equations to the round. */
  private void then(Loop.Step<GroundedBlock> step) {
    TargetCuts shipped = cuts;
    loop.then((part, work) -> step.run(new GroundedBlock(part.block, shipped, work), work));
  }

  /** Takes the last snapshot, and says whether there was one. Its residual is yet to be found. */
  boolean resume(Shards<Block> graph) {
    Shards<double[]> saved = snapshots.load(SNAPSHOT, graph);
    TargetCuts shipped = cuts;
    if (saved != null) {
      loop.then(
          saved,
          (part, work, values) -> new GroundedBlock(part.block, shipped, work).resume(values));
    }
    return saved != null;
  }

  @Override
  public ConjugateGradients beginCycle(boolean[] open) {
    loop.then((part, work) -> work.clear(Vector.POINTS));
    return new ConjugateGradients(loop, this::multiply, this::precondition);
  }

  private Reduction multiply(VectorName x, VectorName y, Pass pass) {
    loop.exchange(x, part -> part.halo);
    then((block, work) -> block.multiply(work.inbox(), work.uninitialised(y)));
    loop.pass(pass);
    return loop.finish();
  }

  private VectorName precondition(VectorName r, VectorName z) {
    then((block, work) -> block.precondition(work.get(r), work.uninitialised(z)));
    return z;
  }

  @Override
  public void afterStep(boolean[] open) {
    if (snapshots.isDue()) {
      TargetCuts shipped = cuts;
      boolean[] columns = open.clone();
      snapshots.save(
          SNAPSHOT,
          loop.view(
              (part, work) ->
                  new Pair<>(
                      part.block.index,
                      new GroundedBlock(part.block, shipped, work).corrected(columns))));
    }
  }

  @Override
  public void endCycle(boolean[] open) {
    boolean[] columns = open.clone();
    then(
        (block, work) -> {
          work.put(Vector.POTENTIALS, block.corrected(columns));
          work.clear(
              KrylovVector.CORRECTION,
              KrylovVector.DIRECTION,
              KrylovVector.DIRECTION_PRODUCT,
              KrylovVector.RESIDUAL_PRODUCT,
              KrylovVector.PRECONDITIONED_RESIDUAL);
        });
  }

  @Override
  public double[] certify(double negligible) {
    loop.exchange(Vector.POTENTIALS, part -> part.halo);
    then(
        (block, work) -> block.residual(work.put(Vector.POINTS, work.inbox().clone()), negligible));
    return loop.finish().maxima(Maximum.BOUND);
  }

  /**
   * Each block's times at the potentials that were last certified, and the errors that it added.
   */
  Shards<Pair<Times, double[]>> read(boolean stateTimes) {
    TargetCuts shipped = cuts;
    return loop.view(
        (part, work) ->
            BlockReadout.read(
                new GroundedBlock(part.block, shipped, work), work.get(Vector.POINTS), stateTimes));
  }
}
