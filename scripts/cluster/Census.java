import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.scheduler.TaskInfo;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageStatus;

/**
 * Says where the blocks are, by Spark's own books. When the file {@code census.asked} appears in
 * the trap's folder, it is replaced by {@code census}, with lines of three kinds:
 *
 * <pre>
 * executor ID HOST
 * copy RDD PARTITION EXECUTOR   for each copy of a checkpointed RDD's partition
 * task PARTITION EXECUTOR       for the last task of each block
 * </pre>
 */
public final class Census extends SparkListener {
  private final Map<Integer, String> lastTasks = new ConcurrentHashMap<>();
  private final Set<Integer> stagesOverBlocks = ConcurrentHashMap.newKeySet();
  private final SparkContext context;

  private Census(SparkContext context) {
    this.context = context;
  }

  static void serve(SparkContext context) {
    Census census = new Census(context);
    context.addSparkListener(census);
    Thread server = new Thread(census::answer);
    server.setDaemon(true);
    server.start();
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted stage) {
    if (stage.stageInfo().numTasks() > 1) {
      stagesOverBlocks.add(stage.stageInfo().stageId());
    }
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart start) {
    TaskInfo task = start.taskInfo();
    if (stagesOverBlocks.contains(start.stageId())) {
      lastTasks.put(task.partitionId(), task.executorId());
    }
  }

  private void answer() {
    Path asked = Path.of(context.getConf().get("spark.trap.dir"), "census.asked");
    try {
      while (true) {
        Thread.sleep(100);
        if (Files.exists(asked)) {
          Files.move(Files.write(asked, lines()), asked.resolveSibling("census"));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<String> lines() {
    List<String> lines = new ArrayList<>();
    Map<Integer, JavaRDD<?>> stored =
        JavaSparkContext.fromSparkContext(context).getPersistentRDDs();
    for (StorageStatus status : context.env().blockManager().master().getStorageStatus()) {
      BlockManagerId executor = status.blockManagerId();
      if (!executor.isDriver()) {
        lines.add("executor " + executor.executorId() + " " + executor.host());
      }
      for (var blocks = status.rddBlocks().keysIterator(); blocks.hasNext(); ) {
        RDDBlockId block = (RDDBlockId) blocks.next();
        if (stored.containsKey(block.rddId()) && stored.get(block.rddId()).isCheckpointed()) {
          lines.add(
              "copy %d %d %s".formatted(block.rddId(), block.splitIndex(), executor.executorId()));
        }
      }
    }
    lastTasks.forEach((partition, executor) -> lines.add("task " + partition + " " + executor));
    return lines;
  }
}
