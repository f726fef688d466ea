import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Holds one task at a chosen moment, so that a kill is sure to land in the middle of the work.
 *
 * <p>The file {@code armed} in the folder {@code spark.trap.dir} has two lines: how a phase's label
 * begins, and a number. The start and the end of each task of that phase are moments. The task that
 * reaches the numbered one makes {@code held} a link to its executor's process id, and waits for as
 * long as the link stays. At its end a task has done all its work, but has not told the driver.
 */
public final class Trap implements SparkPlugin, ExecutorPlugin {
  static final String LABEL = "spark.job.description";
  private static final Path PROCESS = Path.of(Long.toString(ProcessHandle.current().pid()));

  private final ThreadLocal<String> label = new ThreadLocal<>();
  private Path folder;

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return this;
  }

  @Override
  public void init(PluginContext context, Map<String, String> unused) {
    folder = Path.of(context.conf().get("spark.trap.dir"));
  }

  @Override
  public void onTaskStart() {
    label.set(String.valueOf(TaskContext.get().getLocalProperty(LABEL)));
    pass();
  }

  @Override
  public void onTaskSucceeded() {
    pass();
  }

  private void pass() {
    Path held = folder.resolve("held");
    try {
      List<String> armed = Files.readAllLines(folder.resolve("armed"));
      if (!label.get().startsWith(armed.get(0))) {
        return;
      }
      Path moments = Files.write(folder.resolve("moments"), new byte[1], CREATE, APPEND);
      if (Files.size(moments) < Long.parseLong(armed.get(1))) {
        return;
      }
      Files.createSymbolicLink(held, PROCESS);
    } catch (NoSuchFileException | FileAlreadyExistsException unarmedOrTaken) {
      return;
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
    // Deaf to Spark's interrupt, as a task in a long computation is.
    while (isOwn(held)) {
      Thread.interrupted();
      LockSupport.parkNanos(20_000_000);
    }
  }

  /** Once the link is removed, another executor may make it again before this one has looked. */
  private static boolean isOwn(Path held) {
    try {
      return Files.readSymbolicLink(held).equals(PROCESS);
    } catch (IOException released) {
      return false;
    }
  }
}
