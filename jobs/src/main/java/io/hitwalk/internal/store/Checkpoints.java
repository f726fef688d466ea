package io.hitwalk.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.errors.InvalidInputException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.jspecify.annotations.Nullable;

/**
 * Named blobs that outlive a killed run, for use on the driver and inside tasks.
 *
 * <p>Each fingerprint, which identifies a job, has a folder of its own, so runs can share a
 * directory. A blob is written under a unique name and renamed into place, or on an object store
 * uploaded to its place, where it appears whole. Retried and speculative tasks may save the same
 * name at once, and one of them wins. Nothing is trusted until {@link CheckpointFile} has verified
 * it.
 */
public final class Checkpoints implements Serializable {

  /** A folder is named by half of a SHA-256, and each of its files holds a whole one. */
  private static final int FOLDER_DIGITS = 32;

  /** Each failure needs another attempt of the same task to interfere, so a few tries suffice. */
  private static final int RENAME_ATTEMPTS = 5;

  private static final String LIST = "list the checkpoints";
  private static final Pattern FOLDER = Pattern.compile("hitwalk-[0-9a-f]{" + FOLDER_DIGITS + "}");
  private static final Pattern SAVED = Pattern.compile("((?:[\\w.+-]|%[0-9A-F]{2})+)\\.checkpoint");
  private static final Pattern PARTIAL = Pattern.compile("[0-9a-f-]{36}\\.partial");

  /** Writes a blob of any size. */
  public interface Writer {
    void write(DataOutputStream out) throws IOException;
  }

  /** Reads a verified blob, and never returns null. The stream ends where the blob does. */
  public interface Reader<T> {
    T read(DataInputStream in) throws IOException;
  }

  /** Hadoop's settings, in a form that both Java serialization and Kryo can ship. */
  private final HashMap<String, String> settings;

  private final String path;
  private final String fingerprint;
  private final boolean createdParent;

  /** What the stored names of this view's blobs begin with. */
  private final String prefix;

  private transient volatile @Nullable Location folder;

  private Checkpoints(
      Map<String, String> settings,
      Location folder,
      String fingerprint,
      boolean createdParent,
      String prefix) {
    this.settings = new HashMap<>(settings);
    this.folder = folder;
    this.path = folder.path().toString();
    this.fingerprint = fingerprint;
    this.createdParent = createdParent;
    this.prefix = prefix;
  }

  /** Opens a fingerprint's blobs. Refuses a {@code dir} that is a file, and a newer format. */
  public static Checkpoints open(
      Configuration hadoop, String dir, String fingerprint, Consumer<String> notices) {
    try {
      Location parent = Location.of(hadoop, dir, "--checkpoint-dir");
      if (parent.isFile()) {
        throw new InvalidInputException(
            "--checkpoint-dir %s is a file. Give a folder.".formatted(parent));
      }
      Location own =
          parent.child("hitwalk-" + DigestUtils.sha256Hex(fingerprint).substring(0, FOLDER_DIGITS));
      Map<String, String> settings = new HashMap<>();
      if (!own.isLocal()) {
        hadoop.forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
      }
      Checkpoints checkpoints = new Checkpoints(settings, own, fingerprint, !parent.exists(), "");
      int others = checkpoints.neighbours(FOLDER).size();
      if (others > 0) {
        notices.accept(
            "%s holds checkpoints of %s with other input or options. They are not used, and are left as they are."
                .formatted(parent, others == 1 ? "a run" : others + " runs"));
      }
      for (String name : checkpoints.names()) {
        CheckpointFile.refuseNewer(checkpoints.file(name));
      }
      own.makeFolder();
      return checkpoints;
    } catch (IOException | FSError e) {
      throw StorageErrors.of("keep checkpoints", dir, e);
    }
  }

  /** A view of the blobs of one part of the job, whose names get a prefix. */
  public Checkpoints part(String name) {
    Location own = attempt("keep checkpoints", this::folder);
    return new Checkpoints(settings, own, fingerprint, createdParent, prefix + name + "-");
  }

  /** The names of the other folders in the same directory that match a pattern and hold files. */
  public List<String> neighbours(Pattern pattern) {
    Location own = attempt(LIST, this::folder);
    return attempt(LIST, () -> filled(own.parent(), pattern)).stream()
        .filter(name -> !name.equals(own.name()))
        .toList();
  }

  private static List<String> filled(Location parent, Pattern pattern) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : parent.names()) {
      if (pattern.matcher(name).matches() && !parent.child(name).list().isEmpty()) {
        names.add(name);
      }
    }
    return names;
  }

  /** True if a directory has a folder that matches a pattern and holds files. */
  public static boolean holds(Configuration hadoop, String dir, Pattern pattern) {
    try {
      return !filled(Location.of(hadoop, dir, "--checkpoint-dir"), pattern).isEmpty();
    } catch (IOException reportedWhenOpened) {
      return false;
    }
  }

  /** The blobs in one of the {@link #neighbours}, which were saved with another fingerprint. */
  public Checkpoints neighbour(String name, String itsFingerprint) {
    Location other = attempt(LIST, this::folder).parent().child(name);
    return new Checkpoints(settings, other, itsFingerprint, false, "");
  }

  /** Saves a blob, replacing any of the same name only once it is whole. */
  public void save(String name, Writer writer) {
    try {
      if (folder().isObjectStore()) {
        CheckpointFile.write(file(name), identity(name), writer);
        return;
      }
      Location partial = folder().child(UUID.randomUUID() + ".partial");
      try {
        CheckpointFile.write(partial, identity(name), writer);
        install(partial, file(name));
      } catch (IOException | RuntimeException | FSError e) {
        try {
          partial.delete();
        } catch (IOException left) {
          e.addSuppressed(left);
        }
        throw e;
      }
    } catch (IOException | FSError e) {
      throw StorageErrors.of("save a checkpoint", path, e);
    }
  }

  private static void install(Location partial, Location file) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        partial.moveOver(file);
        return;
      } catch (IOException e) {
        if (!partial.exists()) {
          return; // An identical run has finished, and cleared the folder.
        }
        // Where replacing takes two steps, another attempt of the task can come between them.
        if (attempt == RENAME_ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** The blob's value, or nothing if it is missing, stale, truncated, corrupt or foreign. */
  public <T> Optional<T> load(String name, Reader<T> reader) {
    try {
      return CheckpointFile.read(file(name), identity(name), reader);
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException | FSError e) {
      throw StorageErrors.of("read the checkpoint " + name, path, e);
    }
  }

  /** The names saved so far, in order. {@link #load} may still refuse one. */
  public Set<String> names() {
    Set<String> names = new TreeSet<>();
    for (String file : attempt(LIST, () -> folder().names())) {
      Matcher saved = SAVED.matcher(file);
      String name = saved.matches() ? URLDecoder.decode(saved.group(1), UTF_8) : null;
      if (name != null && name.startsWith(prefix)) {
        names.add(name.substring(prefix.length()));
      }
    }
    return names;
  }

  public void delete(String name) {
    try {
      file(name).delete();
    } catch (IOException e) {
      throw StorageErrors.of("delete the checkpoint " + name, path, e);
    }
  }

  /** Deletes this fingerprint's blobs, whole or partial, and the folders made for them. */
  public void clear() {
    clearAllBut(Set.of());
  }

  public void clearAllBut(Set<String> kept) {
    names().stream().filter(name -> !kept.contains(name)).forEach(this::delete);
    try {
      Location own = folder();
      for (String name : own.names()) {
        if (PARTIAL.matcher(name).matches()) {
          own.child(name).delete();
        }
      }
      own.abortUploads();
      own.deleteIfEmpty();
      if (createdParent) {
        own.parent().deleteIfEmpty();
      }
    } catch (IOException e) {
      throw StorageErrors.of("remove the checkpoints", path, e);
    }
  }

  private <T> T attempt(String action, IOSupplier<T> work) {
    try {
      return work.get();
    } catch (IOException e) {
      throw StorageErrors.of(action, path, e);
    }
  }

  private Location folder() throws IOException {
    Location known = folder;
    if (known == null) {
      Configuration hadoop = new Configuration(false);
      settings.forEach(hadoop::set);
      known = Location.of(hadoop, path, "--checkpoint-dir");
      folder = known;
    }
    return known;
  }

  private Location file(String name) throws IOException {
    return folder()
        .child(URLEncoder.encode(prefix + name, UTF_8).replace("*", "%2A") + ".checkpoint");
  }

  private byte[] identity(String name) {
    return DigestUtils.sha256(fingerprint.length() + ":" + fingerprint + prefix + name);
  }
}
