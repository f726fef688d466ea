package io.hitwalk.internal.shard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Shards in this JVM, computed at once. The replicated layout has one; tests have several. */
public final class LocalShards<T> implements Shards<T>, Serializable {

  private final List<T> values;
  private final Team team;

  private LocalShards(List<T> values, Team team) {
    this.values = values;
    this.team = team;
  }

  public static <T> LocalShards<T> of(List<T> values, Team team) {
    return new LocalShards<>(new ArrayList<>(values), team);
  }

  private <R> LocalShards<R> each(int count, IntFunction<R> function) {
    List<R> results = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      results.add(function.apply(i));
    }
    return new LocalShards<>(results, team);
  }

  @Override
  public int count() {
    return values.size();
  }

  @Override
  public boolean runsOnce() {
    return true;
  }

  @Override
  public Team team() {
    return team;
  }

  @Override
  public <R> LocalShards<R> map(Fn<T, R> function) {
    return each(count(), i -> function.apply(values.get(i)));
  }

  @Override
  public <U, R> Shards<R> zip(Shards<U> other, Fn2<T, U, R> function) {
    List<U> others = ((LocalShards<U>) other).values;
    return each(count(), i -> function.apply(values.get(i), others.get(i)));
  }

  @Override
  public <M> Shards<List<M>> shuffle(int receivers, Fn<T, List<M>> send) {
    LocalShards<List<M>> sent = map(send);
    return each(receivers, to -> sent.collect(messages -> messages.get(to)));
  }

  @Override
  public <R> List<R> collect(Fn<T, R> function) {
    return map(function).values;
  }

  @Override
  public Shards<T> keep() {
    return this;
  }

  @Override
  public Shards<T> cut() {
    return this;
  }

  @Override
  public Shards<T> seal() {
    return this;
  }

  @Override
  public void free() {}
}
