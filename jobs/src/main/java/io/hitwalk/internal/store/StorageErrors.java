package io.hitwalk.internal.store;

import io.hitwalk.errors.StorageException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.SparkException;

/** Puts a file system's failures into words that a user can act on. */
final class StorageErrors {
  /**
   * How Linux, macOS, Windows and HDFS report a full disk. Only an error's text reliably reaches
   * the driver from an executor.
   */
  private static final Pattern FULL =
      Pattern.compile(
          "No space left on device|Dis[ck] quota exceeded|not enough space on the disk"
              + "|The DiskSpace quota of .* is exceeded|Out of space: The volume");

  private StorageErrors() {}

  /** A clear error, if a full disk lies behind a failure to write to {@code place}. */
  static Optional<StorageException> diskFull(Throwable failure, String place) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    for (Throwable t : causes) {
      if (t instanceof StorageException known && FULL.matcher(known.toString()).find()) {
        return Optional.of(known);
      }
    }
    // Other exceptions may quote the user's data, which can say anything.
    for (Throwable t : causes) {
      boolean remote = t instanceof SparkException && t.getCause() == null;
      Matcher full = FULL.matcher(t.toString());
      if ((t instanceof IOException || t instanceof FSError || remote) && full.find()) {
        String message =
            "The disk is full (%s) at %s. Free some space or choose another place, and run again.";
        return Optional.of(new StorageException(message.formatted(full.group(), place), failure));
      }
    }
    return Optional.empty();
  }

  /** The error for a failure to do {@code action} ("write the output") at {@code place}. */
  static StorageException of(String action, Object place, Throwable failure) {
    String message =
        "Cannot %s at %s (%s). Check that the place can be reached and written to, and run again.";
    return diskFull(failure, place.toString())
        .orElseGet(() -> new StorageException(message.formatted(action, place, failure), failure));
  }
}
