package io.hitwalk.internal.spark;

import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.internal.spark.FusedRdd.Computation;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.runtime.AbstractFunction2;

/**
 * Shards as an RDD with one element in each partition.
 *
 * <p>{@link #map} and {@link #zip} are lazy. The steps since the last stored shards become one
 * {@link FusedRdd} when they are stored, shuffled or collected; so store shards before doing any of
 * those to what derives from them.
 *
 * <p>{@link #cut} is a local checkpoint, which dies with its executor; callers recover through
 * {@link JobFailures}. {@link #seal} keeps a second copy, on another host if there is one; {@link
 * BlockPlacement} says where. Shuffle files are removed as soon as a checkpoint has made them
 * needless, rather than when the driver next collects garbage.
 */
public final class SparkShards<T> implements Shards<T> {
  private final int count;
  private final Scope scope;
  private final Runnable cleanup = this::free;

  /** Makes the function that computes a shard, and registers its input RDDs with the fusion. */
  private Function<Fusion, Computation<T>> plan;

  /** The values' own RDD, once they have needed one. */
  private @Nullable FusedRdd<T> rdd;

  /** The shuffles between the last checkpoints and {@link #rdd}. */
  private final Set<RDD<?>> shuffles = new LinkedHashSet<>();

  private boolean stored;

  private SparkShards(int count, Scope scope, Function<Fusion, Computation<T>> plan) {
    this.count = count;
    this.scope = scope;
    this.plan = plan;
  }

  /** The RDD has one element in each partition. The scope frees what is derived from it. */
  public static <T> SparkShards<T> of(JavaRDD<T> rdd, Scope scope) {
    return new SparkShards<>(rdd.getNumPartitions(), scope, reading(rdd.rdd(), Set.of()));
  }

  /** The RDD behind shards of the partitioned layout. */
  public static <T> JavaRDD<T> rddOf(Shards<T> shards) {
    return JavaRDD.fromRDD(((SparkShards<T>) shards).values(new Fusion()), ScalaInterop.anyTag());
  }

  /** The RDDs that a chain of narrow steps reads, and the shuffles in their lineage. */
  private static final class Fusion {
    final List<RDD<?>> inputs = new ArrayList<>();
    final Set<RDD<?>> shuffles = new LinkedHashSet<>();

    @SuppressWarnings("unchecked")
    <E> Computation<Iterator<E>> open(RDD<E> input, Set<RDD<?>> upstreamShuffles) {
      if (!inputs.contains(input)) {
        inputs.add(input);
      }
      shuffles.addAll(upstreamShuffles);
      int position = inputs.indexOf(input);
      return opened -> (Iterator<E>) opened.apply(position);
    }
  }

  private static <T> Function<Fusion, Computation<T>> reading(
      RDD<T> rdd, Set<RDD<?>> upstreamShuffles) {
    return fusion -> {
      Computation<Iterator<T>> input = fusion.open(rdd, upstreamShuffles);
      return inputs -> only(input.apply(inputs));
    };
  }

  /** Reads an iterator to its end, which is what releases Spark's lock on a cached block. */
  private static <T> T only(Iterator<T> values) {
    T value = values.next();
    if (values.hasNext()) {
      throw new IllegalStateException("a shard has more than one value");
    }
    return value;
  }

  private FusedRdd<T> values(Fusion fusion) {
    Computation<T> computation = plan.apply(fusion);
    return rdd != null
        ? rdd
        : fuse(fusion, inputs -> Collections.singleton(computation.apply(inputs)).iterator());
  }

  /** Steps run where their input lies until it is first shuffled or sealed, and then at homes. */
  private <R> FusedRdd<R> fuse(Fusion fusion, Computation<Iterator<R>> computation) {
    FusedRdd<R> fused = new FusedRdd<>(fusion.inputs, computation);
    if (!fused.context().isLocal() && fusion.inputs.stream().anyMatch(SparkShards::hasHomes)) {
      fused.place(scope.placement(fused.context()));
    }
    return fused;
  }

  private static boolean hasHomes(RDD<?> input) {
    return input instanceof AllToAllRdd || (input instanceof FusedRdd<?> fused && fused.isPlaced());
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public boolean runsOnce() {
    return false;
  }

  @Override
  public Team team() {
    return Team.SOLO;
  }

  private <R> Shards<R> derive(Function<Fusion, Computation<R>> next) {
    return new SparkShards<>(count, scope, next);
  }

  @Override
  public <R> Shards<R> map(Fn<T, R> function) {
    return derive(
        fusion -> {
          Computation<T> value = plan.apply(fusion);
          return inputs -> function.apply(value.apply(inputs));
        });
  }

  @Override
  public <U, R> Shards<R> zip(Shards<U> other, Fn2<T, U, R> function) {
    SparkShards<U> that = (SparkShards<U>) other;
    if (that.count != count) {
      throw new IllegalArgumentException(count + " shards cannot be zipped with " + that.count);
    }
    return derive(
        fusion -> {
          Computation<T> first = plan.apply(fusion);
          Computation<U> second = that.plan.apply(fusion);
          return inputs -> function.apply(first.apply(inputs), second.apply(inputs));
        });
  }

  @Override
  public <M> Shards<List<M>> shuffle(int receivers, Fn<T, List<M>> send) {
    Fusion senders = new Fusion();
    Computation<T> value = plan.apply(senders);
    var messages = fuse(senders, in -> AllToAllRdd.address(send.apply(value.apply(in))));
    AllToAllRdd<M> exchange = new AllToAllRdd<>(messages, receivers);
    senders.shuffles.add(exchange);
    return new SparkShards<>(
        receivers,
        scope,
        fusion -> {
          Computation<Iterator<Tuple2<Integer, Pair<Integer, M>>>> arrived =
              fusion.open(exchange, senders.shuffles);
          return inputs -> AllToAllRdd.bySender(arrived.apply(inputs));
        });
  }

  @Override
  public <R> List<R> collect(Fn<T, R> function) {
    FusedRdd<T> values = values(new Fusion());
    if (values.isPlaced()) {
      scope.placement(values.context()).rebalance();
    }
    return run(values, function);
  }

  @SuppressWarnings("unchecked")
  private <R> List<R> run(RDD<T> values, Fn<T, R> function) {
    scope.countJob();
    Object results =
        values.context().runJob(values, new TaskFunction<>(function), ScalaInterop.anyTag());
    if (values.isCheckpointed()) {
      removeShuffles();
    }
    return new ArrayList<>(Arrays.asList((R[]) results));
  }

  /** A collecting task. It is a named class, so that Spark skips closure cleaning. */
  private static final class TaskFunction<T, R>
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, R>
      implements Serializable {

    private final Fn<T, R> function;

    TaskFunction(Fn<T, R> function) {
      this.function = function;
    }

    @Override
    public R apply(TaskContext task, scala.collection.Iterator<T> values) {
      return function.apply(only(ScalaInterop.javaIterator(values)));
    }
  }

  private void removeShuffles() {
    shuffles.forEach(shuffled -> shuffled.cleanShuffleDependencies(false));
    shuffles.clear();
  }

  private FusedRdd<T> store(boolean checkpoint) {
    if (rdd == null) {
      Fusion fusion = new Fusion();
      rdd = values(fusion);
      shuffles.addAll(fusion.shuffles);
      plan = reading(rdd, shuffles);
      rdd.persist(StorageLevel.MEMORY_AND_DISK());
    }
    stored = true;
    scope.onClose(cleanup);
    if (checkpoint && !rdd.isCheckpointed()) {
      rdd.localCheckpoint();
    }
    return rdd;
  }

  @Override
  public Shards<T> keep() {
    FusedRdd<T> kept = store(false);
    if (kept.isPlaced()) {
      scope.placement(kept.context()).track(kept, 1);
    }
    return this;
  }

  @Override
  public Shards<T> cut() {
    store(true); // It is read once, so moving it would gain nothing.
    return this;
  }

  @Override
  public Shards<T> seal() {
    FusedRdd<T> sealed = store(true);
    boolean computed = false;
    try {
      if (sealed.context().isLocal()) {
        run(sealed, value -> 0);
      } else {
        computeTwoCopies(sealed);
      }
      computed = true;
      return this;
    } finally {
      if (!computed) {
        free();
      }
    }
  }

  /** Each task sends its copy before it ends, so that no lineage is cut that is still needed. */
  private void computeTwoCopies(FusedRdd<T> sealed) {
    BlockPlacement placement = scope.placement(sealed.context());
    placement.rebalance();
    sealed.place(placement);
    placement.track(sealed, 2);
    BlockHomes homes = placement.homes(count);
    int id = sealed.id();
    List<Boolean> inPlace =
        run(
            sealed,
            value -> {
              int block = TaskContext.getPartitionId();
              List<BlockManagerId> others = new ArrayList<>(homes.holders(block, 2));
              boolean isHolder = others.remove(BlockCopies.here());
              return BlockCopies.send(new RDDBlockId(id, block), others) && isHolder;
            });
    if (inPlace.contains(false)) {
      placement.doubt();
    }
    // This may be the last job of a result, which then has no later chance.
    placement.rebalance();
  }

  @Override
  public void free() {
    if (stored && rdd != null && !rdd.context().isStopped()) {
      if (rdd.isPlaced()) {
        scope.placement(rdd.context()).forget(rdd);
      }
      // RDD.unpersist would log a warning for every checkpoint, which here is one in each round.
      rdd.context().unpersistRDD(rdd.id(), false);
      removeShuffles();
    }
    stored = false;
    scope.forget(cleanup);
  }
}
