package io.hitwalk.internal.shard;

import java.io.Serializable;

/** Two values of one block, for functions of more than two shards. */
public final class Pair<A, B> implements Serializable {

  public final A first;
  public final B second;

  public Pair(A first, B second) {
    this.first = first;
    this.second = second;
  }
}
