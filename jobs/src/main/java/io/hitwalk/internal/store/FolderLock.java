package io.hitwalk.internal.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.hitwalk.errors.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Refuses a second run on a local folder while the first is alive. The operating system releases
 * the lock when its process dies, so a killed run blocks nobody.
 *
 * <p>The lock only saves the first run's work from a takeover. It is {@link StagingArea} that
 * guarantees that the output of two runs never mixes.
 */
record FolderLock(Path file, FileChannel channel) implements AutoCloseable {
  static final String NAME = "_hitwalk.lock";

  /** POSIX drops a process's lock when it closes any handle on the file, so never open two. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  static FolderLock acquire(Location folder) throws IOException {
    Path file = folder.local().toRealPath().resolve(NAME);
    if (HELD.add(file)) {
      boolean locked = false;
      try {
        FileChannel channel = FileChannel.open(file, CREATE, WRITE);
        locked = tryLock(channel);
        if (locked) {
          return new FolderLock(file, channel);
        }
        channel.close();
      } finally {
        if (!locked) {
          HELD.remove(file);
        }
      }
    }
    throw new InvalidInputException(
        "Another hitwalk run is writing to %s. Wait for it to end, or choose another --output."
            .formatted(folder));
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException mountWithoutLocks) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(file);
    } finally {
      HELD.remove(file);
    }
  }
}
