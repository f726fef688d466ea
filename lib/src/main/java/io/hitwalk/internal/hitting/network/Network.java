package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * The network solver's set-up for a graph that is one block: its {@link Circuit} and {@link
 * Factor}. It never changes, and any number of {@link Worker}s may share it. It serves undirected
 * graphs, with any downweighted walk if they have no weights, and with the simple walk if they
 * have.
 */
public final class Network implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The vectors of the circuit's size that a solve holds for each lane. */
  private static final int VECTORS = 7;

  private final Circuit circuit;
  final Factor factor;
  final Interpolation interpolation;

  /** Roughly the multiplications that all the expected targets take. */
  final double work;

  /** Sets up with a given choice of factor; {@code ground} is as for a {@link Circuit}. */
  Network(
      Adjacency arcs, double alpha, int[] ground, long targets, Function<Circuit, Factor> choice) {
    factor = choice.apply(new Circuit(arcs, alpha, ground));
    circuit = factor.circuit;
    interpolation = new Interpolation(circuit);
    work = targets * factor.workPerTarget();
  }

  /**
   * Sets up.
   *
   * @param block a whole undirected graph; only its arcs are kept
   * @param alpha 0 for the non-backtracking walk, up to 1 for the simple one
   * @param expectedTargets how many targets will share the cost of the set-up
   */
  public static Network of(Block block, double alpha, long expectedTargets, Team team) {
    Resistors.require(block.directed, block.out.weight != null, alpha);
    if (block.blockCount() != 1) {
      throw new IllegalArgumentException("the block must be the whole graph");
    }
    Adjacency arcs = block.out;
    if (Rescaling.isNeeded(block)) {
      Shards<Block> whole = LocalShards.of(List.of(block), team);
      arcs = Rescaling.of(whole, Components.of(whole, false)).collect(own -> own).get(0);
    }
    return new Network(
        arcs,
        alpha,
        new int[0],
        expectedTargets,
        circuit -> Preconditioning.choose(circuit, expectedTargets, team));
  }

  /** A set-up for one set of targets. */
  Network grounding(int[] members, Team team) {
    return new Network(
        circuit.arcs, circuit.alpha, members, 1, own -> Preconditioning.choose(own, 1, team));
  }

  /** Roughly the heap that this takes beside the block. */
  public long bytes() {
    // Weights may be a rescaled copy.
    long weights = circuit.arcs.weight == null ? 0 : 8L * circuit.arcs.arcs();
    return circuit.bytes() + factor.bytes() + interpolation.bytes() + weights;
  }

  /**
   * Roughly the heap that a solve takes for each column, its node times included. Count three to
   * seven columns as eight. State times take eight more bytes for each state, and a set of targets
   * takes {@link #bytes} again.
   */
  public long bytesPerColumn() {
    return 8L * circuit.row.length + 8L * VECTORS * circuit.rows();
  }

  /** A few words on what the set-up chose. */
  public String preconditioner() {
    return factor.describe();
  }
}
