package io.hitwalk.internal.hitting.network;

import static io.hitwalk.internal.hitting.network.Chains.FIELDS;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One block's share of the network, with each arc joined straight to the end that {@link Chains}
 * found for it. Its <em>points</em> are its own nodes and then the ends that other blocks own, in
 * order of their numbers. An exchange brings one value for each such point, not for each arc.
 */
final class Wiring implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Less resistance than this joins two ends only if they are a whole component's two ends. */
  private static final double LEAST_RESISTANCE = 0.1;

  final Adjacency arcs;
  final double alpha;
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
  final Rows laplacian;

  /** Null where the diagonal is the preconditioner. */
  @Nullable BlockFactor factor;

  private Wiring(
      Block block, Adjacency arcs, double alpha, long[] component, boolean[] link, long[] others) {
    this.arcs = arcs;
    this.alpha = alpha;
    firstNode = block.firstNode;
    this.component = component;
    this.link = link;
    number = new long[nodes() + others.length];
    Arrays.setAll(number, point -> point < nodes() ? firstNode + point : others[point - nodes()]);
    half = new double[number.length];
    steps = new int[arcs.arcs()];
    backArc = new int[arcs.arcs()];
    laplacian =
        new Rows(arcs.start, new int[arcs.arcs()], new double[arcs.arcs()], new double[nodes()]);
  }

  /** Wires a block, given its arcs and the {@link Chains#FIELDS} that are seen along each. */
  static Wiring of(
      Block block, Adjacency arcs, double alpha, long[] component, boolean[] link, double[] seen) {
    LongOpenHashSet elsewhere = new LongOpenHashSet();
    for (int at = Chains.END; at < seen.length; at += FIELDS) {
      if (block.nodeOfNumber((long) seen[at]) < 0) {
        elsewhere.add((long) seen[at]);
      }
    }
    long[] others = elsewhere.toLongArray();
    Arrays.sort(others);
    Wiring wiring = new Wiring(block, arcs, alpha, component, link, others);
    Long2IntOpenHashMap points = new Long2IntOpenHashMap(wiring.number.length);
    for (int point = 0; point < wiring.number.length; point++) {
      points.put(wiring.number[point], point);
    }
    for (int node = 0; node < block.nodes(); node++) {
      wiring.connect(node, seen, points);
    }
    wiring.factor = BlockFactor.of(wiring.laplacian);
    return wiring;
  }

  private void connect(int node, double[] seen, Long2IntOpenHashMap points) {
    half[node] = Resistors.half(arcs.degree(node), alpha);
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      int end = points.get((long) seen[arc * FIELDS + Chains.END]);
      half[end] = Resistors.half((int) seen[arc * FIELDS + Chains.DEGREE], alpha);
      steps[arc] = (int) seen[arc * FIELDS + Chains.STEPS];
      backArc[arc] = (int) seen[arc * FIELDS + Chains.ARC];
      laplacian.column[arc] = end;
      double resistance = resistance(half[node], steps[arc], half[end]);
      laplacian.value[arc] = link[node] || end == node ? 0 : conductance(arc, resistance);
      laplacian.own[node] -= laplacian.value[arc];
    }
  }

  int nodes() {
    return arcs.rows();
  }

  /** The resistance of so many steps along a chain, for a weight of 1. */
  double resistance(double nearHalf, int length, double farHalf) {
    return (nearHalf + farHalf) + 2.0 * (length - 1) * Resistors.half(2, alpha);
  }

  /** How far the links' own loads raise the near end above the far one, if it sends no current. */
  double rise(int length, double farHalf) {
    return 2.0 * (length - 1) * (farHalf + (length - 1) * Resistors.half(2, alpha));
  }

  /**
   * An end's conductance. A chain with next to no resistance matters only when a target cuts it.
   */
  double conductance(int arc, double resistance) {
    return resistance < LEAST_RESISTANCE ? 0 : arcs.weight(arc) / resistance;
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

  /** One message for each block, with the values of the nodes that it needs. */
  static List<byte[]> pack(int[][] needed, double[] values, int width) {
    List<byte[]> messages = new ArrayList<>();
    for (int[] nodes : needed) {
      byte[] message = new byte[Math.multiplyExact(nodes.length, width * Double.BYTES)];
      DoubleBuffer buffer = view(message);
      for (int node : nodes) {
        buffer.put(values, node * width, width);
      }
      messages.add(message);
    }
    return messages;
  }

  /** The values at every point: this block's own, and then those in the messages. */
  double[] unpack(double[] values, List<byte[]> messages, int width) {
    DoubleBuffer all = DoubleBuffer.allocate(Math.multiplyExact(number.length, width)).put(values);
    messages.forEach(message -> all.put(view(message)));
    return all.array();
  }

  private static DoubleBuffer view(byte[] message) {
    return ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
