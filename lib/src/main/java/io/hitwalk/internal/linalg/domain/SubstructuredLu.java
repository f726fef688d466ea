package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.linalg.krylov.Deflation;
import io.hitwalk.internal.linalg.schur.SchurComplement;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Substructuring} by LU factors, for a matrix of rates that may be singular, with the
 * probe that a {@link Deflation} takes. It stores both until it is freed.
 *
 * <p>The matrix's slow direction shows where its mass is lost. So the probe samples the rows in
 * proportion to loss · M⁻ᵀloss, and every ground has a part of its own.
 */
public final class SubstructuredLu implements Serializable {
  /** What the task of the interface tells each block of its rows there. */
  private static final class Reply implements Serializable {
    /** M⁻ᵀloss, and the loss that was added to the Schur complement's own. */
    final double[] visits;

    final double[] added;
    final int[] grounds;

    Reply(double[] visits, double[] added, int[] grounds) {
      this.visits = visits;
      this.added = added;
      this.grounds = grounds;
    }
  }

  public final Substructuring factors;
  private final Shards<double[]> probes;

  /** If there is one block and it is in this JVM, so many of its first rows are exact. */
  private final int exactRows;

  /**
   * @param room from {@link Substructuring#interfaceRoom}; if it is 0, no row is on the interface
   */
  public SubstructuredLu(Shards<RateRows> rows, long room) {
    Shards<BlockFactor> blocks = rows.map(BlockFactor::of).keep();
    try {
      exactRows = rows.count() == 1 && rows.runsOnce() ? blocks.only().exactRows : 0;
      Shards<Subdomain> shared = null;
      if (room == 0) {
        probes =
            blocks
                .map(own -> probe(own, new Reply(new double[0], new double[0], new int[0])))
                .seal();
      } else {
        long share = Substructuring.share(room, rows.count());
        Shards<Pair<Subdomain, List<Reply>>> task =
            blocks.gather(own -> send(own, share)).map(all -> factorInterface(all, room)).keep();
        try {
          shared = task.map(both -> both.first).seal();
          probes =
              blocks
                  .zip(
                      task.shuffle(rows.count(), both -> both.second),
                      (own, mail) -> probe(own, mail.get(0)))
                  .seal();
        } finally {
          task.free();
        }
      }
      factors = new Substructuring(blocks.map(BlockFactor::subdomain).seal(), shared);
    } finally {
      blocks.free();
    }
  }

  /** The first substitution of M⁻ᵀloss. */
  private static double[] halfVisits(SparseLu lu) {
    double[] visits = new double[lu.rows()];
    lu.forward(RowKernels.of(1, false), lu.loss, visits, true);
    return visits;
  }

  /** A block's Schur complement, and what its own loss leaves on the interface. */
  private static Pair<InterfaceRows, double[]> send(BlockFactor own, long share) {
    return new Pair<>(
        own.interfaceRows(share),
        Arrays.copyOfRange(halfVisits(own.lu), own.interior(), own.lu.rows()));
  }

  private static Pair<Subdomain, List<Reply>> factorInterface(
      List<Pair<InterfaceRows, double[]>> blocks, long room) {
    CsrMatrix schur = InterfaceRows.joined(blocks.stream().map(own -> own.first).toList());
    BlockFactor factor =
        BlockFactor.of(RateRows.ordered(schur, schur.diagonal, new int[0], new long[0], room));
    Subdomain whole = factor.subdomain();
    double[] visits = blocks.stream().flatMapToDouble(own -> Arrays.stream(own.second)).toArray();
    double[] added = new double[visits.length];
    for (int row = 0; row < added.length; row++) {
      added[row] = Math.max(0, factor.lu.loss[factor.factorRow(row)] - schur.diagonal[row]);
      visits[row] += added[row];
    }
    whole.solve(visits, 1, true);
    int[] grounds = Arrays.stream(factor.grounds).map(factor.callerRows()).toArray();
    List<Reply> replies = new ArrayList<>();
    int next = 0;
    for (Pair<InterfaceRows, double[]> own : blocks) {
      int from = next;
      int to = from + own.second.length;
      replies.add(
          new Reply(
              Arrays.copyOfRange(visits, from, to),
              Arrays.copyOfRange(added, from, to),
              Arrays.stream(grounds)
                  .filter(row -> row >= from && row < to)
                  .map(row -> row - from)
                  .toArray()));
      next = to;
    }
    return new Pair<>(whole, replies);
  }

  private static double[] probe(BlockFactor own, Reply reply) {
    int interior = own.interior();
    double[] visits = halfVisits(own.lu);
    System.arraycopy(reply.visits, 0, visits, interior, reply.visits.length);
    own.lu.backward(RowKernels.of(1, false), visits, true);
    IntToDoubleFunction loss =
        row -> own.lu.loss[row] + (row < interior ? 0 : reply.added[row - interior]);
    DoubleArrayList probe =
        new DoubleArrayList(
            Deflation.sample(
                visits.length, row -> Math.max(0, visits[row] * loss.applyAsDouble(row))));
    IntStream.concat(
            Arrays.stream(own.grounds), Arrays.stream(reply.grounds).map(row -> interior + row))
        .forEach(row -> probe.addElements(probe.size(), new double[] {row, 1}));
    IntUnaryOperator callerRow = own.callerRows();
    for (int at = 0; at < probe.size(); at += 2) {
      probe.set(at, callerRow.applyAsInt((int) probe.getDouble(at)));
    }
    return probe.toDoubleArray();
  }

  /** Sets the probe of a {@link Deflation}. */
  public void probe(Loop<?> loop) {
    loop.then(probes, (part, work, own) -> work.put(Deflation.Vector.PROBE, own));
  }

  /**
   * What the exact part of the factor leaves of a matrix that is one block in this JVM, or null if
   * there is no such part.
   */
  public @Nullable SchurComplement schurComplement(CsrMatrix rates, double[] loss) {
    return exactRows == 0
        ? null
        : new SchurComplement(rates, loss, (SparseLu) factors.only(), exactRows, probes.only());
  }

  public void free() {
    factors.free();
    probes.free();
  }
}
