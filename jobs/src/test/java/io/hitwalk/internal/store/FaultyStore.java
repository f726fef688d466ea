package io.hitwalk.internal.store;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.MultipartUploaderBuilder;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A remote store played by a local folder, which calls a hook before every step. The scheme {@code
 * atomic} renames as HDFS does. The scheme {@code objects} copies and deletes file by file, as some
 * connectors do. So does {@code uploads}, where, as on S3A, a file is also a pending upload until
 * it is closed. All delete folders file by file.
 */
public final class FaultyStore extends FileSystem {
  interface Hook {
    void before() throws IOException;
  }

  private static final Hook NOTHING = () -> {};
  private static final Configuration HADOOP = configure(new Configuration());
  private static volatile Hook hook = NOTHING;

  /** The files of the scheme {@code uploads} that were begun, and neither closed nor aborted. */
  static final Set<String> PENDING = ConcurrentHashMap.newKeySet();

  /** The files that renames have copied, each with its copy. */
  static final Map<String, String> COPIED = new ConcurrentHashMap<>();

  private final LocalFiles disk = new LocalFiles();
  private URI uri;

  static Configuration hadoop() {
    return HADOOP;
  }

  static Configuration configure(Configuration hadoop) {
    hadoop.set("fs.atomic.impl", FaultyStore.class.getName());
    hadoop.set("fs.objects.impl", FaultyStore.class.getName());
    hadoop.set("fs.uploads.impl", FaultyStore.class.getName());
    return hadoop;
  }

  /** Runs {@code work} with {@code fault} at the given step, and says whether that step came. */
  static boolean at(int step, boolean andAfter, Hook fault, Runnable work) {
    int[] steps = {0};
    hook =
        () -> {
          int now = steps[0]++;
          if (now == step || (andAfter && now > step)) {
            fault.before();
          }
        };
    try {
      work.run();
    } finally {
      hook = NOTHING;
    }
    return steps[0] > step;
  }

  @Override
  public void initialize(URI name, Configuration hadoop) throws IOException {
    super.initialize(name, hadoop);
    setConf(hadoop);
    disk.initialize(disk.getUri(), hadoop);
    uri = URI.create(name.getScheme() + ":///");
  }

  private static Path onDisk(Path path) {
    return new Path("file", null, path.toUri().getPath());
  }

  private FileStatus here(FileStatus status) {
    Path path = new Path(uri.getScheme(), null, status.getPath().toUri().getPath());
    return new FileStatus(status.getLen(), status.isDirectory(), 1, 1 << 25, 0, path);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    hook.before();
    return disk.open(onDisk(path), buffer);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    hook.before();
    if (uri.getScheme().equals("uploads")) {
      return new FSDataOutputStream(new Upload(path), null);
    }
    FSDataOutputStream out = disk.create(onDisk(path), overwrite);
    try {
      hook.before();
    } catch (IOException e) {
      out.close();
      throw e;
    }
    return out;
  }

  private final class Upload extends ByteArrayOutputStream
      implements Abortable, StreamCapabilities {
    private final Path path;

    Upload(Path path) {
      this.path = path;
      PENDING.add(path.toUri().getPath());
    }

    @Override
    public void close() throws IOException {
      hook.before();
      if (PENDING.remove(path.toUri().getPath())) {
        try (FSDataOutputStream out = disk.create(onDisk(path), true)) {
          writeTo(out);
        }
      }
    }

    @Override
    public AbortableResult abort() {
      PENDING.remove(path.toUri().getPath());
      return null;
    }

    @Override
    public boolean hasCapability(String capability) {
      return capability.equals(StreamCapabilities.ABORTABLE_STREAM);
    }
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return uri.getScheme().equals("uploads")
        && List.of(
                CommonPathCapabilities.ABORTABLE_STREAM,
                CommonPathCapabilities.FS_MULTIPART_UPLOADER)
            .contains(capability);
  }

  /** An uploader that can only abort. */
  @Override
  public MultipartUploaderBuilder<?, ?> createMultipartUploader(Path base) {
    InvocationHandler uploader =
        (self, method, arguments) -> {
          if (method.getName().equals("abortUploadsUnderPath")) {
            hook.before();
            String below = ((Path) arguments[0]).toUri().getPath() + "/";
            PENDING.removeIf(upload -> upload.startsWith(below));
            return CompletableFuture.completedFuture(0);
          }
          return null;
        };
    return proxy(
        MultipartUploaderBuilder.class,
        (self, build, none) -> proxy(MultipartUploader.class, uploader));
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    hook.before();
    if (disk.exists(onDisk(to)) && disk.getFileStatus(onDisk(to)).isDirectory()) {
      to = new Path(to, from.getName());
    }
    if (!disk.exists(onDisk(from)) || disk.exists(onDisk(to))) {
      return false;
    }
    if (uri.getScheme().equals("atomic")) {
      return disk.exists(onDisk(to.getParent())) && disk.rename(onDisk(from), onDisk(to));
    }
    copy(onDisk(from), onDisk(to));
    return delete(from, true);
  }

  private void copy(Path from, Path to) throws IOException {
    if (disk.getFileStatus(from).isFile()) {
      hook.before();
      disk.mkdirs(to.getParent());
      Files.copy(disk.pathToFile(from).toPath(), disk.pathToFile(to).toPath());
      COPIED.put(from.toUri().getPath(), to.toUri().getPath());
      return;
    }
    disk.mkdirs(to);
    for (FileStatus entry : sorted(from)) {
      copy(entry.getPath(), new Path(to, entry.getPath().getName()));
    }
  }

  private FileStatus[] sorted(Path folder) throws IOException {
    FileStatus[] entries = disk.listStatus(onDisk(folder));
    Arrays.sort(entries);
    return entries;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (recursive && disk.pathToFile(onDisk(path)).isDirectory()) {
      for (FileStatus entry : sorted(path)) {
        delete(entry.getPath(), true);
      }
    }
    hook.before();
    return disk.delete(onDisk(path), recursive);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    hook.before();
    return Arrays.stream(sorted(path)).map(this::here).toArray(FileStatus[]::new);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) throws IOException {
    hook.before();
    return disk.mkdirs(onDisk(path));
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    hook.before();
    return here(disk.getFileStatus(onDisk(path)));
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress) {
    throw new UnsupportedOperationException();
  }

  @Override
  public URI getUri() {
    return uri;
  }

  @Override
  public void setWorkingDirectory(Path path) {}

  @Override
  public Path getWorkingDirectory() {
    return new Path(uri.getScheme(), null, "/");
  }
}
