package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.linalg.factor.GroundedLu;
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
import java.util.Collections;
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

  /** One block's part of the probe, and the factor's row where M⁻ᵀloss is greatest. */
  private static final class Probe implements Serializable {
    final double[] rows;
    final int heaviestRow;
    final double weight;
    final boolean hasSharedGround;

    Probe(double[] rows, int heaviestRow, double weight, boolean hasSharedGround) {
      this.rows = rows;
      this.heaviestRow = heaviestRow;
      this.weight = weight;
      this.hasSharedGround = hasSharedGround;
    }
  }

  public final Substructuring factors;
  private final Shards<Probe> probes;

  /** If there is one block and it is in this JVM, so many of its first rows are exact. */
  private final int exactRows;

  /**
   * Factors some rows. The task of the interface grounds the heaviest row that it has. If some
   * block turns out to hold a far heavier one, all is factored again with that as the ground.
   *
   * @param room from {@link Substructuring#interfaceRoom}; if it is 0, no row is on the interface
   */
  public static SubstructuredLu of(Shards<RateRows> rows, long room) {
    SubstructuredLu first = new SubstructuredLu(rows.map(own -> BlockFactor.of(own)), room);
    if (room == 0 || !first.probes.collect(own -> own.hasSharedGround).contains(true)) {
      return first;
    }
    double most = Collections.max(first.probes.collect(own -> own.weight));
    if (!(most > GroundedLu.MAX_WEIGHT_RATIO)) {
      return first;
    }
    try {
      return new SubstructuredLu(
          rows.zip(
              first.probes,
              (own, probe) ->
                  probe.weight == most
                      ? BlockFactor.of(own, probe.heaviestRow)
                      : BlockFactor.of(own)),
          room);
    } finally {
      first.free();
    }
  }

  private SubstructuredLu(Shards<BlockFactor> unstored, long room) {
    Shards<BlockFactor> blocks = unstored.keep();
    try {
      exactRows = blocks.count() == 1 && blocks.runsOnce() ? blocks.only().exactRows : 0;
      Shards<Subdomain> shared = null;
      if (room == 0) {
        probes =
            blocks
                .map(own -> probe(own, new Reply(new double[0], new double[0], new int[0])))
                .seal();
      } else {
        long share = Substructuring.share(room, blocks.count());
        Shards<Pair<Subdomain, List<Reply>>> task =
            blocks.gather(own -> send(own, share)).map(all -> factorInterface(all, room)).keep();
        try {
          shared = task.map(both -> both.first).seal();
          probes =
              blocks
                  .zip(
                      task.shuffle(blocks.count(), both -> both.second),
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

  private static Probe probe(BlockFactor own, Reply reply) {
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
    int heaviest =
        IntStream.range(0, interior).reduce((a, b) -> visits[b] > visits[a] ? b : a).orElse(-1);
    return new Probe(
        probe.toDoubleArray(),
        heaviest,
        heaviest < 0 ? 0 : visits[heaviest],
        reply.grounds.length > 0);
  }

  /** Sets the probe of a {@link Deflation}. */
  public void probe(Loop<?> loop) {
    loop.then(probes, (part, work, own) -> work.put(Deflation.Vector.PROBE, own.rows));
  }

  /**
   * What the exact part of the factor leaves of a matrix that is one block in this JVM, or null if
   * there is no such part.
   */
  public @Nullable SchurComplement schurComplement(CsrMatrix rates, double[] loss) {
    return exactRows == 0
        ? null
        : new SchurComplement(
            rates, loss, (SparseLu) factors.only(), exactRows, probes.only().rows);
  }

  public void free() {
    factors.free();
    probes.free();
  }
}
