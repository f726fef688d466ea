package io.hitwalk.internal.hitting.nodes;

import io.hitwalk.internal.chain.EdgeChain;
import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.hitting.Times;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.schur.SchurComplement;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.nodeform.Absorption;
import io.hitwalk.internal.nodeform.NodeForm;
import io.hitwalk.internal.nodeform.NodeMatrix;
import io.hitwalk.internal.nodeform.NodeOperator;
import io.hitwalk.internal.refinement.IterativeRefinement;
import io.hitwalk.internal.search.Basins;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.Equilibrium;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Times on the node form alone, for targets that every walk is sure to reach unless it starts in
 * another component. Other targets, and times that one double cannot certify, are out of its reach.
 */
public final class NodeFormSolver implements HittingSolver {
  private enum Vector implements VectorName {
    TIMES
  }

  private interface Entries {
    void accept(int node, int column);
  }

  /**
   * Bytes for each unknown and target: BiCGStab's seven vectors, the means, the column and a
   * product's copy.
   */
  private static final long ROW_BYTES = 80;

  /** Bytes for each node and target, while the times are lifted. */
  private static final long NODE_BYTES = 16;

  /** The share of the tolerance that is left for the lifting. */
  private static final double LIFTING_SHARE = 0.02;

  private final EdgeChain chain;
  private final Shards<NodeLifting> liftings;
  private final @Nullable SchurComplement schur;
  private final long sharedBytes;
  private final long bytesPerNode;

  /** The chain has {@link TransitionMatrix#hasTwoRates two rates} and {@link EdgeChain#basins}. */
  public NodeFormSolver(EdgeChain chain, Shards<Equilibrium> firstStep) {
    this.chain = chain;
    NodeMatrix matrix = chain.matrix.nodeForm();
    liftings = matrix.forms.zip(firstStep, NodeLifting::new).seal();
    schur = matrix.schurComplement();
    long bytes =
        liftings.sum(lifting -> new long[] {lifting.bytes()})[0]
            + (schur == null ? 0 : schur.bytes());
    long nodes = Math.max(1, matrix.forms.sum(form -> new long[] {form.t.block.nodes()})[0]);
    sharedBytes = chain.matrix.bytes + matrix.bytes + bytes;
    bytesPerNode = NODE_BYTES + ROW_BYTES * matrix.rows / nodes;
  }

  @Override
  public Solution solve(SolveRequest request) {
    int count = request.batch().width();
    // Eight lanes take no longer than three columns do.
    long[][] targets = new long[count > 2 ? Math.max(count, RowKernels.WIDE) : count][];
    Arrays.setAll(targets, column -> request.batch().members[Math.min(column, count - 1)]);
    Basins basins = Objects.requireNonNull(chain.basins);
    long[][] wanted = basins.of(targets);
    Goal goal = request.goal();
    try (Loop<NodeForm> loop =
        new Loop<>(chain.matrix.nodeForm().forms, targets.length, request.team())) {
      loop.then(
          basins.labels,
          (form, work, labels) ->
              work.attachment = new Absorption(form, targets, held(form, labels, wanted)));
      SolverControl control =
          new SolverControl(
              Acceleration.NODE_FORM, goal.maxSweeps, request.monitor(), request.snapshots());
      double aim = (1 - LIFTING_SHARE) * goal.tolerance;
      NodeSystem system = new NodeSystem(loop, chain.matrix, schur, request.snapshots());
      List<Outcome> solved =
          new IterativeRefinement(targets.length, control).solve(system, aim, aim, Long.MAX_VALUE);

      NodeOperator.send(loop, NodeSystem.Vector.MEANS);
      loop.then(
          liftings.with(basins.labels),
          (form, work, both) ->
              work.put(
                  Vector.TIMES,
                  kept(form, both.first.times(form, work, targets), both.second, wanted, count)));
      double[] errors = loop.finish().maxima(NodeLifting.Maximum.ERROR);
      return Solution.sealing(
          loop.view((form, work) -> new Times(work.get(Vector.TIMES), null, null, null, null)),
          IntStream.range(0, count)
              .mapToObj(
                  c ->
                      wanted[c].length == 0
                          ? new Outcome(Outcome.Stop.OUT_OF_REACH, Double.POSITIVE_INFINITY, 0)
                          : solved.get(c).compounded(errors[c], goal.tolerance))
              .toList());
    }
  }

  /** The entries of the rows whose nodes never reach their column's target. */
  private static int[] held(NodeForm form, long[] labels, long[][] wanted) {
    IntArrayList held = new IntArrayList();
    forEachLost(
        labels,
        wanted,
        (node, column) -> {
          for (int k = 0; k < form.rowCount(node); k++) {
            held.add((form.firstRow(node) + k) * wanted.length + column);
          }
        });
    held.unstableSort(null);
    return held.toIntArray();
  }

  /** The first few columns, with infinity for the nodes that never arrive. */
  private static double[] kept(
      NodeForm form, double[] times, long[] labels, long[][] wanted, int count) {
    int width = wanted.length;
    forEachLost(
        labels, wanted, (node, column) -> times[node * width + column] = Double.POSITIVE_INFINITY);
    double[] kept = count == width ? times : new double[labels.length * count];
    for (int node = 0; node < labels.length; node++) {
      if (form.t.block.out.degree(node) == 0) {
        Arrays.fill(kept, node * count, (node + 1) * count, Double.POSITIVE_INFINITY);
      } else if (count < width) {
        System.arraycopy(times, node * width, kept, node * count, count);
      }
    }
    return kept;
  }

  /** Goes through the nodes and columns for which no walk reaches the target. */
  private static void forEachLost(long[] labels, long[][] wanted, Entries action) {
    for (int from = 0, to = 0; from < labels.length; from = to) {
      while (to < labels.length && labels[to] == labels[from]) {
        to++;
      }
      for (int column = 0; column < wanted.length; column++) {
        boolean lost = !Basins.reaches(labels[from], wanted[column]);
        for (int node = from; lost && node < to; node++) {
          action.accept(node, column);
        }
      }
    }
  }

  @Override
  public Footprint footprint(Goal goal) {
    return new Footprint(
        sharedBytes, 0, bytesPerNode, RowKernels.WIDE, 1, chain.matrix.nodeForm().ghosts);
  }

  @Override
  public String preconditioner() {
    return chain.matrix.nodeForm().preconditioner;
  }

  @Override
  public void close() {
    liftings.free();
  }
}
