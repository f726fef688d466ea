package io.hitwalk.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.errors.InvalidInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.functional.FutureIO;
import org.slf4j.LoggerFactory;

/** A qualified path with its file system. Its operations throw where Hadoop's return false. */
record Location(FileSystem fs, Path path) {
  /** Resolves what the user gave for {@code option}. */
  static Location of(Configuration hadoop, String text, String option) throws IOException {
    try {
      Path path = new Path(text);
      FileSystem fs = path.getFileSystem(hadoop);
      if (fs instanceof LocalFileSystem) {
        fs = new LocalFiles();
        fs.initialize(fs.getUri(), hadoop);
      }
      return new Location(fs, fs.makeQualified(path));
    } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
      throw new InvalidInputException(
          "%s '%s' is not a usable path (%s). Give a folder, such as out or hdfs:///user/me/out."
              .formatted(option, text, e.getMessage()),
          e);
    }
  }

  /** The entry of this folder that has the given name, which may hold a colon. */
  Location child(String name) {
    return new Location(fs, new Path(path, new Path(null, null, "./" + name)));
  }

  Location parent() {
    return new Location(fs, path.getParent());
  }

  String name() {
    return path.getName();
  }

  boolean isLocal() {
    return fs instanceof LocalFiles;
  }

  /**
   * Whether this is on S3 or a store like it: a file appears whole when it is closed, and a rename
   * copies the data.
   */
  boolean isObjectStore() throws IOException {
    return fs.hasPathCapability(path, CommonPathCapabilities.ABORTABLE_STREAM);
  }

  /** The same path for {@code java.nio}. Only for local paths. */
  java.nio.file.Path local() {
    return ((LocalFiles) fs).pathToFile(path).toPath();
  }

  boolean exists() throws IOException {
    return fs.exists(path);
  }

  boolean isFile() throws IOException {
    try {
      return fs.getFileStatus(path).isFile();
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  /** The folder's entries in order of name; none if it does not exist. */
  List<FileStatus> list() throws IOException {
    try {
      return Arrays.stream(fs.listStatus(path)).sorted().toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  List<String> names() throws IOException {
    return list().stream().map(entry -> entry.getPath().getName()).toList();
  }

  void makeFolder() throws IOException {
    if (fs.mkdirs(path)) {
      return;
    } else if (!isLocal()) {
      throw new IOException("cannot create " + this);
    }
    // Hadoop does not say why it failed; java.nio does.
    Files.createDirectories(local());
  }

  FSDataInputStream open() throws IOException {
    return fs.open(path);
  }

  String read() throws IOException {
    try (FSDataInputStream in = open()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  void write(String text) throws IOException {
    try (OutputStream out = fs.create(path, true)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** Renames this to a name that is free. */
  void moveTo(Location to) throws IOException {
    if (!fs.rename(path, to.path)) {
      throw new IOException("cannot rename " + this + " to " + to);
    }
  }

  /** A move that also finishes one that an object store left half done. */
  void mergeInto(Location to) throws IOException {
    if (!to.exists()) {
      moveTo(to);
    } else if (!isFile()) {
      for (String name : names()) {
        child(name).mergeInto(to.child(name));
      }
    }
  }

  /** Renames this file over another: in one step on local disks and HDFS, elsewhere in two. */
  void moveOver(Location to) throws IOException {
    if ("hdfs".equals(path.toUri().getScheme())) {
      FileContext.getFileContext(path.toUri(), fs.getConf())
          .rename(path, to.path, Options.Rename.OVERWRITE);
      return;
    }
    if (!isLocal()) {
      to.delete();
    }
    moveTo(to);
  }

  /** Deletes this with all that it holds, if it exists. */
  void delete() throws IOException {
    if (!fs.delete(path, true) && exists()) {
      throw new IOException("cannot delete " + this);
    }
  }

  /**
   * Aborts the unfinished uploads below this folder, which no listing shows and no deletion
   * removes, but which the store charges for. A failure is only logged: it harms no result, and
   * many accounts may not list uploads.
   */
  void abortUploads() throws IOException {
    if (!isObjectStore()
        || !fs.hasPathCapability(path, CommonPathCapabilities.FS_MULTIPART_UPLOADER)) {
      return;
    }
    try (MultipartUploader uploader = fs.createMultipartUploader(path).build()) {
      FutureIO.awaitFuture(uploader.abortUploadsUnderPath(path));
    } catch (IOException e) {
      LoggerFactory.getLogger(Location.class)
          .warn("Could not abort the pending uploads in {}: {}", this, e.toString());
    }
  }

  void deleteIfEmpty() throws IOException {
    if (list().isEmpty()) {
      fs.delete(path, false);
    }
  }

  /** The path as a user would type it. */
  @Override
  public String toString() {
    return isLocal() ? local().toString() : path.toString();
  }
}
