package io.hitwalk.internal.spark;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.errors.NotConvergedException;
import io.hitwalk.errors.StorageException;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Tells apart the ways in which a Spark job fails, and repeats work that died with an executor. */
public final class JobFailures {
  private static final int ATTEMPTS = 4;

  /** Ends a chain of causes that is circular. */
  private static final int MOST_CAUSES = 20;

  private JobFailures() {}

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause).limit(MOST_CAUSES);
  }

  /** True if a job needed a local checkpoint whose every copy is gone. */
  public static boolean isLoss(Throwable failure) {
    return causes(failure)
        .map(cause -> String.valueOf(cause.getMessage()))
        .anyMatch(message -> message.contains("Checkpoint block") && message.contains("not found"));
  }

  /** One of hitwalk's own exceptions, if a task threw one and Spark wrapped it. */
  public static Optional<RuntimeException> ownCause(Throwable failure) {
    return causes(failure)
        .filter(
            cause ->
                cause instanceof InvalidInputException
                    || cause instanceof NotConvergedException
                    || cause instanceof StorageException)
        .map(RuntimeException.class::cast)
        .findFirst();
  }

  /** Runs some work, and again a few times if it fails by a loss, calling {@code between} first. */
  public static <R> R retry(Supplier<R> work, Runnable between) {
    return retry(work, between, () -> 0);
  }

  /** The same, but the count of attempts starts afresh whenever {@code progress} has grown. */
  public static <R> R retry(Supplier<R> work, Runnable between, LongSupplier progress) {
    for (int fruitless = 0; ; ) {
      long before = progress.getAsLong();
      try {
        return work.get();
      } catch (Exception e) { // Scala throws checked exceptions without declaring them.
        fruitless = progress.getAsLong() > before ? 0 : fruitless + 1;
        if (fruitless == ATTEMPTS || !isLoss(e)) {
          throw e;
        }
        between.run();
      }
    }
  }

  /** False if a probe of stored data fails by a loss. */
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
