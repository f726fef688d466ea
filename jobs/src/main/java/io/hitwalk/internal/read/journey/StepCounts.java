package io.hitwalk.internal.read.journey;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.read.rows.Direction;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.RowSink;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Counts the arcs and the trigrams of paths that come a visit at a time, and adds up each arc's
 * costs. So a task hands on each once, however often it was seen.
 */
final class StepCounts {
  /** With this many arcs, trigrams and nodes, the tables take up to about 100 MB. */
  private static final int FULL = 1 << 20;

  private static final int NONE = -1;

  private final Object2IntOpenHashMap<UTF8String> nodes = new Object2IntOpenHashMap<>();
  private final List<UTF8String> names = new ArrayList<>();

  /** Arcs are numbered as they first come. An arc's key is its two ends. */
  private final Long2IntOpenHashMap arcs = new Long2IntOpenHashMap();

  private final List<Arc> byNumber = new ArrayList<>();

  /** A trigram's key is its first arc and its last node. */
  private final Long2LongOpenHashMap trigrams = new Long2LongOpenHashMap();

  /** How many paths had no other visit than one to each node. */
  private final Int2LongOpenHashMap loneVisits = new Int2LongOpenHashMap();

  /** Where the current path is, and the arc by which it came there. */
  private int current = NONE;

  private int lastArc = NONE;

  private static final class Arc {
    final int source;
    final int target;
    final CompensatedSum cost = new CompensatedSum();
    long count;

    Arc(int source, int target) {
      this.source = source;
      this.target = target;
    }
  }

  /** The number of a node. Its name may lie in a buffer that is used again. */
  int node(UTF8String name) {
    int node = nodes.getOrDefault(name, names.size());
    if (node == names.size()) {
      names.add(name.copy());
      nodes.put(names.get(node), node);
    }
    return node;
  }

  boolean isAt(int node) {
    return node == current;
  }

  /** Takes a step that has some cost, or starts a path. */
  void visit(int node, double cost) {
    if (lastArc != NONE) {
      trigrams.addTo(key(lastArc, node), 1);
    }
    if (current != NONE) {
      lastArc = arc(current, node);
      Arc arc = byNumber.get(lastArc);
      arc.count++;
      arc.cost.add(cost);
    }
    current = node;
  }

  void endPath() {
    if (current != NONE && lastArc == NONE) {
      loneVisits.addTo(current, 1);
    }
    current = NONE;
    lastArc = NONE;
  }

  private int arc(int source, int target) {
    int arc = arcs.getOrDefault(key(source, target), byNumber.size());
    if (arc == byNumber.size()) {
      arcs.put(key(source, target), arc);
      byNumber.add(new Arc(source, target));
    }
    return arc;
  }

  private static long key(int first, int second) {
    return (long) first << Integer.SIZE | second;
  }

  boolean isFull() {
    return names.size() + byNumber.size() + trigrams.size() >= FULL;
  }

  /** Empty counts, in which the current path goes on. */
  StepCounts continuation() {
    StepCounts next = new StepCounts();
    if (current != NONE) {
      next.current = next.node(names.get(current));
    }
    if (lastArc != NONE) {
      next.lastArc = next.arc(next.node(names.get(byNumber.get(lastArc).source)), next.current);
    }
    return next;
  }

  /** A reader of the nodes, of the arcs with their counts and mean costs, and of the trigrams. */
  RowReader rows(RowSink sink) {
    String[] ids = names.stream().map(UTF8String::toString).toArray(String[]::new);
    long[] keys = trigrams.keySet().toLongArray();
    LongConsumer nodeRow =
        at -> {
          sink.node(ids[(int) at]);
          if (loneVisits.containsKey((int) at)) {
            sink.loneVisit(ids[(int) at], (double) loneVisits.get((int) at));
          }
        };
    LongConsumer arcRow =
        at -> {
          Arc arc = byNumber.get((int) at);
          if (arc.count > 0) {
            double count = (double) arc.count;
            sink.edge(
                sink.node(ids[arc.source]),
                sink.node(ids[arc.target]),
                count,
                arc.cost.value() / count,
                Direction.UNSTATED);
          }
        };
    LongConsumer trigramRow =
        at -> {
          long key = keys[(int) at];
          Arc arc = byNumber.get((int) (key >>> Integer.SIZE));
          sink.countTrigram(
              sink.node(ids[arc.source]),
              sink.node(ids[arc.target]),
              sink.node(ids[(int) key]),
              (double) trigrams.get(key));
        };
    return RowReader.range(0, ids.length, nodeRow)
        .then(RowReader.range(0, byNumber.size(), arcRow))
        .then(RowReader.range(0, keys.length, trigramRow));
  }
}
