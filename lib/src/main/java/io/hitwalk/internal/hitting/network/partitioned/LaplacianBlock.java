package io.hitwalk.internal.hitting.network.partitioned;

import static io.hitwalk.internal.hitting.network.partitioned.ChainContraction.FIELDS;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.network.NetworkEquations;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.loop.Scatter;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One block's share of the network, with each arc joined straight to the end that {@link
 * ChainContraction} found for it. Its <em>points</em> are its own nodes and then the ends that
 * other blocks own, in order of their numbers. An exchange brings one value for each such point,
 * not for each arc.
 */
final class LaplacianBlock implements Serializable {

  /** Less resistance than this joins two ends only if they are a whole component's two ends. */
  private static final double MIN_RESISTANCE = 0.1;

  final Adjacency arcs;
  final double alpha;
  final int index;
  final long firstNode;
  final long[] component;
  final boolean[] link;

  /** For each point, its number in the whole graph and its half of a resistance. */
  final long[] number;

  final double[] half;

  /** For each arc, the steps to its end, and that end's arc that leads back. */
  final int[] steps;

  final int[] backArc;

  /** An entry for each arc: its end's point, and the conductance when no target is in the way. */
  final CsrMatrix laplacian;

  /** Null where the diagonal is the preconditioner. */
  @Nullable BlockCholesky factor;

  private LaplacianBlock(
      Block block, Adjacency arcs, double alpha, long[] component, boolean[] link, long[] others) {
    this.arcs = arcs;
    this.alpha = alpha;
    index = block.index;
    firstNode = block.firstNode;
    this.component = component;
    this.link = link;
    number = new long[nodes() + others.length];
    Arrays.setAll(number, point -> point < nodes() ? firstNode + point : others[point - nodes()]);
    half = new double[number.length];
    steps = new int[arcs.arcs()];
    backArc = new int[arcs.arcs()];
    laplacian =
        new CsrMatrix(
            arcs.start, new int[arcs.arcs()], new double[arcs.arcs()], new double[nodes()]);
  }

  /**
   * Builds a block, given its arcs and the {@link ChainContraction#FIELDS} that are seen along
   * each.
   */
  static LaplacianBlock of(
      Block block, Adjacency arcs, double alpha, long[] component, boolean[] link, double[] seen) {
    LongOpenHashSet elsewhere = new LongOpenHashSet();
    for (int at = ChainContraction.END; at < seen.length; at += FIELDS) {
      if (block.nodeOfNumber((long) seen[at]) < 0) {
        elsewhere.add((long) seen[at]);
      }
    }
    long[] others = elsewhere.toLongArray();
    Arrays.sort(others);
    LaplacianBlock built = new LaplacianBlock(block, arcs, alpha, component, link, others);
    Long2IntOpenHashMap points = new Long2IntOpenHashMap(built.number.length);
    for (int point = 0; point < built.number.length; point++) {
      points.put(built.number[point], point);
    }
    for (int node = 0; node < block.nodes(); node++) {
      built.connect(node, seen, points);
    }
    built.factor = BlockCholesky.of(built.laplacian);
    return built;
  }

  private void connect(int node, double[] seen, Long2IntOpenHashMap points) {
    half[node] = NetworkEquations.half(arcs.degree(node), alpha);
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      int end = points.get((long) seen[arc * FIELDS + ChainContraction.END]);
      half[end] = NetworkEquations.half((int) seen[arc * FIELDS + ChainContraction.DEGREE], alpha);
      steps[arc] = (int) seen[arc * FIELDS + ChainContraction.STEPS];
      backArc[arc] = (int) seen[arc * FIELDS + ChainContraction.ARC];
      laplacian.column[arc] = end;
      double resistance = resistance(half[node], steps[arc], half[end]);
      laplacian.value[arc] = link[node] || end == node ? 0 : conductance(arc, resistance);
      laplacian.diagonal[node] -= laplacian.value[arc];
    }
  }

  int nodes() {
    return arcs.rows();
  }

  /** The resistance of so many steps along a chain, for a weight of 1. */
  double resistance(double nearHalf, int length, double farHalf) {
    return (nearHalf + farHalf) + 2.0 * (length - 1) * NetworkEquations.half(2, alpha);
  }

  /** How far the links' own loads raise the near end above the far one, if it sends no current. */
  double rise(int length, double farHalf) {
    return 2.0 * (length - 1) * (farHalf + (length - 1) * NetworkEquations.half(2, alpha));
  }

  /**
   * An end's conductance. A chain with next to no resistance matters only when a target cuts it.
   */
  double conductance(int arc, double resistance) {
    return resistance < MIN_RESISTANCE ? 0 : arcs.weight(arc) / resistance;
  }

  /**
   * For each block, which of its nodes are points here; block b's first node is {@code first[b]}.
   */
  List<int[]> needs(long[] first) {
    List<int[]> needs = new ArrayList<>();
    for (int block = 0, to = nodes(); block < first.length; block++) {
      int from = to;
      while (to < number.length && (block + 1 == first.length || number[to] < first[block + 1])) {
        to++;
      }
      long base = first[block];
      needs.add(Arrays.stream(number, from, to).mapToInt(node -> (int) (node - base)).toArray());
    }
    return needs;
  }

  /**
   * The exchange that brings the values at all points.
   *
   * @param asked for each block, the nodes of this one that it {@link #needs}
   */
  Scatter halo(long[] first, List<int[]> asked) {
    List<int[]> needs = needs(first);
    int[] sendStart = new int[first.length + 1];
    int[] receiveStart = new int[first.length + 1];
    receiveStart[0] = nodes();
    for (int other = 0; other < first.length; other++) {
      sendStart[other + 1] = sendStart[other] + asked.get(other).length;
      receiveStart[other + 1] = receiveStart[other] + needs.get(other).length;
    }
    int[] sent = asked.stream().flatMapToInt(Arrays::stream).toArray();
    return new Scatter(
        index, new Scatter.Side(sendStart, sent), new Scatter.Side(receiveStart, null));
  }
}
