package io.hitwalk.internal.search;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.graph.Workspace;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.List;

/**
 * Decides by search, never by a threshold, which states reach a batch's targets surely, perhaps or
 * never. The answers go into {@link Workspace#marks}.
 */
public final class Reachability {
  /** The state is an arc into the target. */
  public static final byte ARRIVED = 1;

  /** No state that it can reach before the target is unable to reach the target. */
  public static final byte SURE = 2;

  public static final byte MAYBE = 4;
  public static final byte NEVER = 8;

  private static final int REACHES = 16;
  private static final int STRAYS = 17;

  private Reachability() {}

  /** Marks the arcs into the targets as arrived, and all other states as given. */
  public static byte[] arrivals(Block block, Batch batch, byte otherwise) {
    int width = batch.width();
    byte[] marks = new byte[block.states() * width];
    Arrays.fill(marks, otherwise);
    for (int column = 0; column < width; column++) {
      for (long member : batch.members[column]) {
        int node = block.nodeOfNumber(member);
        if (node >= 0) {
          for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
            marks[state * width + column] = ARRIVED;
          }
        }
      }
    }
    return marks;
  }

  /** Marks states by two floods, for any walk. Returns whether any state is {@link #MAYBE}. */
  public static boolean search(Loop<Transitions> loop, Batch batch) {
    double none = Double.POSITIVE_INFINITY;
    loop.then(
        (t, work) -> {
          work.marks = arrivals(t.block, batch, SURE);
          Arrays.setAll(work.overwrite(REACHES), at -> work.marks[at] == ARRIVED ? 0 : none);
        });
    LabelPropagation.backward(loop, REACHES);
    loop.then(
        (t, work) ->
            Arrays.setAll(
                work.overwrite(STRAYS),
                at ->
                    work.marks[at] == ARRIVED
                        ? Double.NaN
                        : work.get(REACHES)[at] == 0 ? none : 0));
    LabelPropagation.backward(loop, STRAYS);
    return loop.finish((t, work) -> markStrays(work)).sums()[0] > 0;
  }

  private static void markStrays(Workspace work) {
    byte[] marks = work.marks.clone();
    long uncertain = 0;
    for (int at = 0; at < marks.length; at++) {
      if (work.get(STRAYS)[at] == 0) {
        marks[at] = work.get(REACHES)[at] == 0 ? MAYBE : NEVER;
        uncertain += marks[at] == MAYBE ? 1 : 0;
      }
    }
    work.marks = marks;
    work.clear(REACHES, STRAYS);
    work.report(uncertain);
  }

  /**
   * Marks states with no search, for a walk that takes every turn on an undirected graph: it is
   * sure to visit all of its component.
   */
  public static void byComponent(
      Loop<Transitions> loop, Batch batch, Shards<Block> blocks, Shards<long[]> components) {
    List<long[][]> found =
        blocks.zip(components, (block, labels) -> labelsOf(block, labels, batch)).collect(l -> l);
    long[][] wanted = new long[batch.width()][];
    Arrays.setAll(
        wanted,
        column -> found.stream().flatMapToLong(l -> Arrays.stream(l[column])).sorted().toArray());
    loop.then(
        components,
        (t, work, labels) -> {
          byte[] marks = arrivals(t.block, batch, SURE);
          for (int node = 0; node < labels.length; node++) {
            for (int column = 0; column < wanted.length; column++) {
              if (Arrays.binarySearch(wanted[column], labels[node]) < 0) {
                for (int s = t.block.in.start[node]; s < t.block.in.start[node + 1]; s++) {
                  marks[s * wanted.length + column] = NEVER;
                }
              }
            }
          }
          work.marks = marks;
        });
  }

  private static long[][] labelsOf(Block block, long[] labels, Batch batch) {
    return Arrays.stream(batch.members)
        .map(
            members ->
                Arrays.stream(members)
                    .mapToInt(block::nodeOfNumber)
                    .filter(node -> node >= 0)
                    .mapToLong(node -> labels[node])
                    .distinct()
                    .toArray())
        .toArray(long[][]::new);
  }
}
