package io.hitwalk.internal.read.rows;

import org.jspecify.annotations.Nullable;

/** What the input says about the direction of an edge. */
public enum Direction {
  UNSTATED(null),
  DIRECTED(Counter.DIRECTED),
  UNDIRECTED(Counter.UNDIRECTED),
  /** There is a Type column, but this row holds something else in it. */
  OTHER(Counter.OTHER_TYPE);

  final @Nullable Counter counter;

  Direction(@Nullable Counter counter) {
    this.counter = counter;
  }

  public static Direction of(boolean directed) {
    return directed ? DIRECTED : UNDIRECTED;
  }

  /** Reads a value of Gephi's Type column. */
  public static Direction ofType(String type) {
    if (type.equalsIgnoreCase("directed")) {
      return DIRECTED;
    }
    return type.equalsIgnoreCase("undirected") ? UNDIRECTED : OTHER;
  }
}
