package io.hitwalk.internal.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.Dependency;
import org.apache.spark.OneToOneDependency;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/**
 * Any number of narrow steps over any number of equally partitioned RDDs, as one RDD.
 *
 * <p>Each of Spark's own {@code map} and {@code zipPartitions} parses a class file to clean its
 * closure, which on a small graph costs far more than the step. Also, a zip follows the preferred
 * locations of its shuffled side, whereas this RDD runs at its blocks' homes, or if it has none,
 * where its cached inputs are.
 */
final class FusedRdd<T> extends RDD<T> {

  /** Computes a result from one partition of each input, which it opens by position. */
  interface Computation<R> extends Serializable {
    R apply(IntFunction<Iterator<?>> inputs);
  }

  private record Part(int index, Partition[] inputs) implements Partition {}

  private RDD<?>[] inputs;
  private @Nullable Computation<Iterator<T>> computation;
  private transient volatile @Nullable BlockPlacement placement;

  FusedRdd(List<RDD<?>> inputs, Computation<Iterator<T>> computation) {
    super(inputs.get(0), ScalaInterop.anyTag());
    this.inputs = inputs.toArray(RDD<?>[]::new);
    this.computation = computation;
  }

  /** Has each partition computed at its block's home. */
  void place(BlockPlacement where) {
    placement = where;
  }

  boolean isPlaced() {
    return placement != null;
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    BlockPlacement where = placement;
    return ExecutorTasksRdd.locations(
        where == null ? List.of() : where.preferred(getNumPartitions(), partition.index()));
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    return ScalaInterop.seq(
        Arrays.stream(inputs).<Dependency<?>>map(OneToOneDependency::new).toList());
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, inputs[0].getNumPartitions())
        .mapToObj(this::part)
        .toArray(Partition[]::new);
  }

  private Part part(int index) {
    return new Part(
        index,
        Arrays.stream(inputs).map(input -> input.partitions()[index]).toArray(Partition[]::new));
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    Partition[] parts = ((Part) partition).inputs;
    return ScalaInterop.iterator(
        Objects.requireNonNull(computation)
            .apply(input -> ScalaInterop.javaIterator(inputs[input].iterator(parts[input], task))));
  }

  /** Called once this is a checkpoint, so that earlier rounds are neither held nor shipped. */
  @Override
  public void clearDependencies() {
    super.clearDependencies();
    inputs = new RDD<?>[0];
    computation = null;
  }
}
