package io.hitwalk.internal.loop;

import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Places;
import io.hitwalk.internal.shard.Shards;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One block's plan for an exchange of a vector's rows, like PETSc's VecScatter. Sender and receiver
 * agree on the order beforehand, so a message holds only values. Messages are bytes because either
 * of Spark's serializers writes those at the speed of a copy.
 */
public final class Scatter implements Serializable {

  /** Rows grouped by block: block b has the places from {@code start[b]} to {@code start[b+1]}. */
  public static final class Side implements Serializable {
    private final int[] start;

    /** The row at each place, or null if places are rows. */
    private final int @Nullable [] rows;

    public Side(int[] start, int @Nullable [] rows) {
      this.start = start;
      this.rows = rows;
    }

    /** Takes each block's rows. */
    public static Side of(IntArrayList[] rows) {
      int[] start = new int[rows.length + 1];
      IntArrayList all = new IntArrayList();
      for (int block = 0; block < rows.length; block++) {
        all.addAll(rows[block]);
        start[block + 1] = all.size();
      }
      return new Side(start, all.toIntArray());
    }

    private int row(int place) {
      return rows == null ? place : rows[place];
    }

    /** How many of a block's rows are known to be adjacent, and so can be copied at once. */
    private int run(int block) {
      return rows == null ? start[block + 1] - start[block] : 1;
    }
  }

  private final int self;
  private final Side send;
  private final Side receive;

  /**
   * @param self this block's index
   * @param receive where the rows land. Rows before its first place keep the values that they have
   *     in the vector that is sent, so a block's own rows can be followed by ghost rows.
   */
  public Scatter(int self, Side send, Side receive) {
    this.self = self;
    this.send = send;
    this.receive = receive;
  }

  /**
   * The plan that puts ghost rows behind a block's own.
   *
   * @param sent for each block, the ascending rows that are ghosts there
   * @param ghosts the ascending {@link Places} of the ghosts here
   */
  public static Scatter toGhosts(int self, IntArrayList[] sent, int rows, long[] ghosts) {
    int[] start = Places.limits(ghosts, sent.length);
    Arrays.setAll(start, block -> rows + start[block]);
    return new Scatter(self, Side.of(sent), new Side(start, null));
  }

  /**
   * One exchange outside a {@link Loop}.
   *
   * @param vectors each block's plan and its vector of one column, which are read twice
   */
  public static Shards<double[]> exchange(Shards<Pair<Scatter, double[]>> vectors) {
    return vectors.zip(
        vectors.shuffle(vectors.count(), own -> own.first.pack(own.second, 1)),
        (own, messages) -> own.first.unpack(messages, own.second, 1));
  }

  /** One message for each block. This block's own is empty, since {@link #unpack} copies it. */
  List<byte[]> pack(double[] values, int width) {
    List<byte[]> messages = new ArrayList<>();
    for (int to = 0; to < send.start.length - 1; to++) {
      int rows = to == self ? 0 : send.start[to + 1] - send.start[to];
      byte[] message = new byte[Math.multiplyExact(rows, width * Double.BYTES)];
      DoubleBuffer buffer = view(message);
      for (int place = send.start[to]; buffer.hasRemaining(); place++) {
        buffer.put(values, send.row(place) * width, send.run(to) * width);
      }
      messages.add(message);
    }
    return messages;
  }

  /** Puts together the messages from all blocks and this block's own share of {@code values}. */
  double[] unpack(List<byte[]> messages, double[] values, int width) {
    double[] moved = new double[Math.multiplyExact(receive.start[messages.size()], width)];
    System.arraycopy(values, 0, moved, 0, receive.start[0] * width);
    for (int from = 0; from < messages.size(); from++) {
      DoubleBuffer buffer = view(messages.get(from));
      for (int place = receive.start[from]; buffer.hasRemaining(); place++) {
        buffer.get(moved, receive.row(place) * width, receive.run(from) * width);
      }
    }
    int shift = receive.start[self] - send.start[self];
    for (int place = send.start[self]; place < send.start[self + 1]; place++) {
      int from = send.row(place) * width;
      int to = receive.row(place + shift) * width;
      for (int column = 0; column < width; column++) {
        moved[to + column] = values[from + column];
      }
    }
    return moved;
  }

  /** A whole vector as a message. */
  static byte[] bytes(double[] values) {
    byte[] message = new byte[Math.multiplyExact(values.length, Double.BYTES)];
    view(message).put(values);
    return message;
  }

  /** Some messages' values, end to end. */
  static double[] joined(List<byte[]> messages) {
    DoubleBuffer all =
        DoubleBuffer.allocate(messages.stream().mapToInt(m -> m.length / Double.BYTES).sum());
    messages.forEach(message -> all.put(view(message)));
    return all.array();
  }

  /** A vector cut into messages that are as long as some others. */
  static List<byte[]> split(double[] values, List<byte[]> pattern) {
    List<byte[]> messages = new ArrayList<>();
    int from = 0;
    for (byte[] model : pattern) {
      int to = from + model.length / Double.BYTES;
      messages.add(bytes(Arrays.copyOfRange(values, from, to)));
      from = to;
    }
    return messages;
  }

  private static DoubleBuffer view(byte[] message) {
    return ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
