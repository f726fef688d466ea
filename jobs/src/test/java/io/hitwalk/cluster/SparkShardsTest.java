package io.hitwalk.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.JobFailures;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.spark.SparkShards;
import io.hitwalk.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SparkShardsTest {
  private final JavaSparkContext context =
      JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
  private final Scope scope = new Scope();
  private final Shards<Integer> numbers =
      SparkShards.of(context.parallelize(new ArrayList<>(List.of(1, 2, 3)), 3), scope);

  @AfterEach
  void free() {
    scope.close();
  }

  /** Drops stored values, as the loss of their executors does. */
  private void lose(Shards<?> shards) {
    context.sc().unpersistRDD(SparkShards.rddOf(shards).id(), true);
  }

  private Shards<Integer> lost() {
    Shards<Integer> cut = numbers.map(n -> n).cut();
    cut.collect(n -> n);
    lose(cut);
    return cut;
  }

  @Test
  void anyNumberOfNarrowStepsMakeOneRdd() {
    int first = context.emptyRDD().id();
    Shards<Integer> steps = numbers;
    for (int i = 0; i < 10; i++) {
      steps = steps.map(n -> 2 * n).zip(numbers, (a, b) -> a - b);
    }
    assertThat(steps.cut().collect(n -> n)).containsExactly(1, 2, 3);
    assertThat(SparkShards.rddOf(steps).id()).isEqualTo(first + 1);
  }

  @Test
  void messagesArriveInTheSendersOrder() {
    Shards<List<String>> mail = numbers.shuffle(2, n -> List.of(n + " to 0", n + " to 1"));
    assertThat(mail.collect(messages -> String.join(", ", messages)))
        .containsExactly("1 to 0, 2 to 0, 3 to 0", "1 to 1, 2 to 1, 3 to 1");
  }

  @Test
  void whatWasKeptIsComputedAgainAfterALoss() {
    Shards<Integer> kept = numbers.map(n -> n * n).keep();
    kept.collect(n -> n);
    lose(kept);
    assertThat(kept.collect(n -> n)).containsExactly(1, 4, 9);
  }

  @Test
  void aLostCheckpointIsToldFromOtherFailures() {
    Shards<Integer> lost = lost();
    assertThat(JobFailures.isLoss(catchThrowable(() -> lost.collect(n -> n)))).isTrue();
    assertThat(JobFailures.isLoss(catchThrowable(() -> numbers.collect(n -> n / (n - 1)))))
        .isFalse();
  }

  @Test
  void lossesAreRetriedForAsLongAsTheWorkGetsFurther() {
    Shards<Integer> lost = lost();
    AtomicInteger attempts = new AtomicInteger();
    Supplier<List<Integer>> work =
        () -> (attempts.incrementAndGet() < 6 ? lost : numbers).collect(n -> n);
    assertThatThrownBy(() -> JobFailures.retry(work, () -> {})).matches(JobFailures::isLoss);
    assertThat(attempts.getAndSet(0)).isEqualTo(4);
    assertThat(JobFailures.retry(work, () -> {}, attempts::get)).containsExactly(1, 2, 3);
  }
}
