package io.hitwalk.internal.spark;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.errors.NotConvergedException;
import io.hitwalk.errors.StorageException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Classifies the failures of Spark jobs, and retries work whose data was lost with an executor. */
public final class JobFailures {

  /** How many attempts in a row may fail without progress. It equals Spark's default for tasks. */
  private static final int ATTEMPTS = 4;

  private static final List<Class<?>> OWN_EXCEPTIONS =
      List.of(InvalidInputException.class, NotConvergedException.class, StorageException.class);

  private JobFailures() {}

  private static Stream<Throwable> causes(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream();
  }

  /** True if a job needed a local checkpoint whose every copy is gone. */
  public static boolean isLoss(Throwable failure) {
    return causes(failure)
        .map(cause -> String.valueOf(cause.getMessage()))
        .anyMatch(message -> message.contains("Checkpoint block") && message.contains("not found"));
  }

  /** One of hitwalk's own exceptions, if a task threw one and Spark wrapped it. */
  public static Optional<RuntimeException> ownCause(Throwable failure) {
    Stream<Throwable> own =
        causes(failure).filter(e -> OWN_EXCEPTIONS.stream().anyMatch(c -> c.isInstance(e)));
    return own.map(RuntimeException.class::cast).findFirst();
  }

  /** Runs some work, and retries it after a lost checkpoint, calling {@code beforeRetry} first. */
  public static <R> R retry(Supplier<R> work, Runnable beforeRetry) {
    return retry(work, beforeRetry, () -> 0);
  }

  /** The same, but the count of attempts starts afresh whenever {@code progress} has grown. */
  public static <R> R retry(Supplier<R> work, Runnable beforeRetry, LongSupplier progress) {
    for (int failures = 0; ; ) {
      long before = progress.getAsLong();
      try {
        return work.get();
      } catch (Exception e) { // Scala throws checked exceptions without declaring them.
        failures = progress.getAsLong() > before ? 0 : failures + 1;
        if (failures == ATTEMPTS || !isLoss(e)) {
          throw e;
        }
        beforeRetry.run();
      }
    }
  }

  /** Whether stored data is still there: false if the probe fails on a lost checkpoint. */
  public static boolean survives(Runnable probe) {
    try {
      probe.run();
      return true;
    } catch (Exception e) {
      if (!isLoss(e)) {
        throw e;
      }
      return false;
    }
  }
}
