package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.hitting.network.NetworkTuning;
import io.hitwalk.internal.linalg.domain.Substructuring;
import io.hitwalk.internal.linalg.krylov.ConjugateGradients;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.refinement.Correction;
import io.hitwalk.internal.refinement.Cycle;
import io.hitwalk.internal.refinement.Refinable;
import io.hitwalk.internal.refinement.ResidualBound;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One batch's potentials in a loop over blocks. Cycles are conjugate gradients, with a factor that
 * knows no target. A target that only very light edges lead to is too large a change for that
 * factor. So after a fruitless cycle the next one uses a {@link DiagonalCycle}, or the factor
 * again.
 */
final class NetworkSystem implements Refinable {
  private enum Vector implements VectorName {
    /** At the block's own nodes, and after a certifying sweep at all of its points. */
    POTENTIALS
  }

  private static final String SNAPSHOT = "potentials";

  private final Loop<LaplacianBlock> loop;
  private final @Nullable Substructuring factors;
  private final double negligible;
  private final Set<String> used = new TreeSet<>();
  private boolean takesDiagonal;

  /** True until the potentials are first changed. */
  private boolean isZero;

  /**
   * @param factors null if the diagonal is all there is
   * @param saved an earlier iterate, of which nothing is trusted
   * @param aim the bound that is sought
   */
  NetworkSystem(
      Loop<LaplacianBlock> loop,
      TargetCuts cuts,
      @Nullable Substructuring factors,
      @Nullable Shards<double[]> saved,
      double aim) {
    this.loop = loop;
    this.factors = factors;
    negligible = NetworkTuning.NEGLIGIBLE * aim;
    isZero = saved == null;
    loop.then(
        (block, work) -> {
          work.attachment = new Grounding(block, cuts);
          work.put(Vector.POTENTIALS, new double[block.half.length * work.width]);
          Arrays.setAll(
              work.uninitialised(KrylovVector.ROW_SCALE, block.nodes()),
              node -> block.load[node] > 0 ? 1 / block.load[node] : 0);
        });
    if (saved != null) {
      loop.then(saved, NetworkSystem::resume);
    }
  }

  static @Nullable Shards<double[]> saved(Snapshots snapshots, Shards<Block> graph) {
    return snapshots.load(SNAPSHOT, graph);
  }

  private static void resume(LaplacianBlock block, Workspace work, double[] saved) {
    GroundedBlock grounded = new GroundedBlock(block, work);
    double[] x = work.edit(Vector.POTENTIALS);
    for (int i = 0; i < saved.length && saved.length == work.size(); i++) {
      boolean counts =
          grounded.isUnknown(i / work.width, i % work.width) && Double.isFinite(saved[i]);
      x[i] = counts ? saved[i] : 0;
    }
  }

  @Override
  public ResidualBound measure() {
    if (!isZero) {
      loop.exchange(Vector.POTENTIALS, LaplacianBlock::halo);
      loop.then((block, work) -> work.put(Vector.POTENTIALS, work.inbox()));
    }
    boolean zero = isZero;
    double small = negligible;
    return ResidualBound.of(
        loop.finish(
            (block, work) ->
                new GroundedBlock(block, work).residual(work.get(Vector.POTENTIALS), zero, small)));
  }

  @Override
  public Cycle beginCycle(int fruitless) {
    takesDiagonal ^= fruitless > 0;
    used.add(describe(takesDiagonal ? null : factors));
    loop.then(
        (block, work) ->
            work.put(Vector.POTENTIALS, Arrays.copyOf(work.get(Vector.POTENTIALS), work.size())));
    DiagonalCycle diagonal = new DiagonalCycle(loop);
    return new Cycle(
        factors == null || takesDiagonal
            ? new ConjugateGradients(loop, diagonal, diagonal)
            : new ConjugateGradients(
                loop, this::multiply, grounded(factors.preconditioner(loop, false))),
        null,
        NetworkTuning.LONGEST_CYCLE);
  }

  private Preconditioner grounded(Preconditioner floating) {
    return (r, z) -> {
      floating.apply(r, z);
      loop.then(
          (block, work) -> work.attachment(Grounding.class).hold(work.edit(z), 0, block.nodes()));
      return z;
    };
  }

  private Reduction multiply(VectorName x, VectorName y, Pass then) {
    loop.exchange(x, LaplacianBlock::halo);
    return loop.finish(
        (block, work) ->
            new GroundedBlock(block, work).multiply(work.inbox(), work.uninitialised(y), then));
  }

  @Override
  public void correct(Correction correction) {
    isZero = false;
    loop.then(
        (block, work) -> {
          work.put(Vector.POTENTIALS, corrected(block, work, correction));
          ConjugateGradients.clear(work);
          Substructuring.clear(work);
        });
  }

  @Override
  public void save(Correction correction, Snapshots snapshots) {
    snapshots.save(
        SNAPSHOT,
        loop.view((block, work) -> new Pair<>(block.index, corrected(block, work, correction))));
  }

  private static double[] corrected(LaplacianBlock block, Workspace work, Correction correction) {
    GroundedBlock grounded = new GroundedBlock(block, work);
    double[] x = work.get(Vector.POTENTIALS).clone();
    double[] d = work.get(KrylovVector.CORRECTION);
    for (int node = 0, i = 0; i < x.length; node++) {
      for (int column = 0; column < work.width; column++, i++) {
        boolean counts = correction.sound[column] && grounded.isUnknown(node, column);
        x[i] += counts && Double.isFinite(d[i]) ? d[i] : 0;
      }
    }
    return x;
  }

  /** Storing the potentials as doubles leaves a residual of up to one rounding of the longest. */
  @Override
  public double floor(ResidualBound residual, int column) {
    return Math.max(residual.rounding()[column], WideSum.ROUNDOFF * residual.longest()[column] / 4);
  }

  static String describe(@Nullable Substructuring factors) {
    return factors == null ? "diagonal" : factors.description;
  }

  /** The preconditioners that cycles have used, in a few words. */
  String preconditioners() {
    return String.join("; ", used);
  }

  @Override
  public int methods() {
    return 2;
  }

  /** Each block's times at the last certifying sweep, and the errors that reading them adds. */
  Shards<Pair<Times, double[]>> read(boolean stateTimes) {
    return loop.view(
        (block, work) ->
            BlockReadout.read(
                new GroundedBlock(block, work), work.get(Vector.POTENTIALS), stateTimes));
  }
}
