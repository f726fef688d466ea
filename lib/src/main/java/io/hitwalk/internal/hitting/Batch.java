package io.hitwalk.internal.hitting;

import java.io.Serializable;

/** Targets that are solved together, one to a column. A target is a set of nodes. */
public final class Batch implements Serializable {

  /** For each column, its nodes' numbers in the whole graph, ascending. */
  public final long[][] members;

  public Batch(long[][] members) {
    this.members = members;
  }

  public int width() {
    return members.length;
  }
}
