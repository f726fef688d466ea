package io.hitwalk.internal.nodeform;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.VertexHalo;
import io.hitwalk.internal.loop.Scatter;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The unknowns of other blocks that one block's arcs lead to. The block's <em>points</em> are its
 * own unknowns and then these. Sender and receiver both know the arcs between them, so they agree
 * on the order without asking.
 */
final class Halo implements Serializable {
  /** A message has, for each node, its number and the weights of its unknowns; NaN for none. */
  private static final int FIELDS = 1 + NodeUnknowns.MAX_PER_NODE;

  /** For each vertex that the block owns or has an arc to: its first point, and how many it has. */
  final int[] first;

  final byte[] count;

  /** For the same vertices, their numbers in the whole graph; −1 for the others. */
  final long[] number;

  /** The weight of each point's arcs. */
  final double[] weight;

  /** The own unknowns that other blocks need, block after block. */
  final int[] sent;

  /** Brings the values at all points. */
  final Scatter gather;

  /** Returns the values at other blocks' points to their owners, in the order of {@link #sent}. */
  final Scatter giveBack;

  /** Takes each block's {@link #describe message}. */
  Halo(Block block, NodeUnknowns own, List<double[]> messages) {
    int blocks = block.blockCount();
    first = new int[block.ids.size()];
    count = new byte[first.length];
    number = new long[first.length];
    Arrays.fill(number, -1);
    for (int node = 0; node < block.nodes(); node++) {
      first[block.vertexOf(node)] = own.first[node];
      count[block.vertexOf(node)] = own.count[node];
      number[block.vertexOf(node)] = block.number(node);
    }
    IntArrayList[] reached =
        blocks == 1
            ? new IntArrayList[] {new IntArrayList()}
            : VertexHalo.verticesByOwner(block, block.out);
    DoubleArrayList weights = new DoubleArrayList(own.weight);
    IntArrayList rows = new IntArrayList();
    IntArrayList[] needed = neededBy(block);
    int[] sendStart = new int[blocks + 1];
    int[] receiveStart = new int[blocks + 1];
    receiveStart[0] = own.rows();
    for (int other = 0; other < blocks; other++) {
      double[] message = messages.get(other);
      for (int at = 0; at < message.length; at += FIELDS) {
        int vertex = reached[other].getInt(at / FIELDS);
        number[vertex] = (long) message[at];
        first[vertex] = weights.size();
        Arrays.stream(message, at + 1, at + FIELDS).filter(w -> w >= 0).forEach(weights::add);
        count[vertex] = (byte) (weights.size() - first[vertex]);
      }
      for (int node : needed[other]) {
        IntStream.range(0, own.count[node]).forEach(k -> rows.add(own.first[node] + k));
      }
      sendStart[other + 1] = rows.size();
      receiveStart[other + 1] = weights.size();
    }
    weight = weights.toDoubleArray();
    sent = rows.toIntArray();
    Scatter.Side others = new Scatter.Side(receiveStart, null);
    gather = new Scatter(block.index, new Scatter.Side(sendStart, sent), others);
    giveBack = new Scatter(block.index, others, new Scatter.Side(sendStart, null));
  }

  /** For each other block, the nodes of this one that it has an arc to. */
  private static IntArrayList[] neededBy(Block block) {
    IntArrayList[] needed =
        block.blockCount() == 1
            ? new IntArrayList[1]
            : VertexHalo.nodesByNeighbour(block, block.in);
    needed[block.index] = new IntArrayList();
    return needed;
  }

  /** For each block, what it must know of the nodes that it has an arc to. */
  static List<double[]> describe(Block block, NodeUnknowns own) {
    List<double[]> messages = new ArrayList<>();
    for (IntArrayList nodes : neededBy(block)) {
      double[] message = new double[nodes.size() * FIELDS];
      Arrays.fill(message, Double.NaN);
      for (int i = 0; i < nodes.size(); i++) {
        int node = nodes.getInt(i);
        message[i * FIELDS] = block.number(node);
        System.arraycopy(own.weight, own.first[node], message, i * FIELDS + 1, own.count[node]);
      }
      messages.add(message);
    }
    return messages;
  }

  int points() {
    return weight.length;
  }

  long bytes() {
    return 13L * first.length + 8L * weight.length + 4L * sent.length;
  }
}
