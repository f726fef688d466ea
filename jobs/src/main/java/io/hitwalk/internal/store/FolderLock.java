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
 * Turns a second run away from a local folder while the first lives. The operating system drops the
 * lock when its process dies, so a killed run keeps nobody out.
 *
 * <p>This spares the first run's work. That runs never mix rests on {@link StagingArea} alone.
 */
final class FolderLock implements AutoCloseable {
  static final String NAME = "_hitwalk.lock";

  /** POSIX drops a process's lock when it closes any handle on the file, so never open two. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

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
