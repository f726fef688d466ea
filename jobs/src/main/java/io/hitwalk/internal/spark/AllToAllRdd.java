package io.hitwalk.internal.spark;

import static io.hitwalk.internal.spark.ScalaInterop.anyTag;

import io.hitwalk.internal.shard.Pair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.Tuple2;
import scala.collection.immutable.Seq;

/** A shuffle of one message from each sender to each receiver, as (receiver, (sender, message)). */
final class AllToAllRdd<M> extends ShuffledRDD<Integer, Pair<Integer, M>, Pair<Integer, M>> {

  AllToAllRdd(RDD<Tuple2<Integer, Pair<Integer, M>>> addressed, int receivers) {
    super(addressed, new HashPartitioner(receivers), anyTag(), anyTag(), anyTag());
  }

  /** Addresses the running task's messages, which are in the receivers' order. */
  static <M> Iterator<Tuple2<Integer, Pair<Integer, M>>> address(List<M> messages) {
    int sender = TaskContext.getPartitionId();
    List<Tuple2<Integer, Pair<Integer, M>>> addressed = new ArrayList<>();
    for (M message : messages) {
      addressed.add(new Tuple2<>(addressed.size(), new Pair<>(sender, message)));
    }
    return addressed.iterator();
  }

  /** Sorts messages by sender, so that floating-point sums do not depend on their arrival. */
  static <M> List<M> bySender(Iterator<Tuple2<Integer, Pair<Integer, M>>> received) {
    List<Pair<Integer, M>> arrived = new ArrayList<>();
    received.forEachRemaining(message -> arrived.add(message._2()));
    arrived.sort(Comparator.comparing(message -> message.first));
    List<M> messages = new ArrayList<>();
    arrived.forEach(message -> messages.add(message.second));
    return messages;
  }

  /**
   * None. Spark would send every receiver to the host with the most shuffle output, and so put all
   * blocks on the host that read a single input file.
   */
  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return ScalaInterop.seq(List.of());
  }
}
