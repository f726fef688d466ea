import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.internal.cli.Main;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.TaskInfo;
import org.apache.spark.sql.SparkSession;

/**
 * A driver that runs many hitwalk commands, so that they share the cost of starting executors.
 *
 * <p>Each line of input is a command, with tabs between its arguments. The answer is a line with
 * the exit code and then, for the tasks that succeeded while solving, their number and how many ran
 * on another executor than their partition's last.
 */
public final class Session extends SparkListener {
  private final Map<Integer, String> homes = new HashMap<>();
  private boolean solving;
  private int tasks;
  private int moves;

  public static void main(String[] args) throws Exception {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Configurator.setRootLevel(Level.ERROR);
    Census.serve(spark.sparkContext());
    PrintWriter log = new PrintWriter(System.err, true, UTF_8);
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = commands.readLine(); line != null; line = commands.readLine()) {
      // The driver and two executors, so that each command starts on a whole cluster.
      while (spark.sparkContext().statusTracker().getExecutorInfos().length < 3) {
        Thread.sleep(100);
      }
      Session watcher = new Session();
      spark.sparkContext().addSparkListener(watcher);
      int code = Main.run(line.split("\t"), log, log);
      spark.sparkContext().listenerBus().waitUntilEmpty();
      spark.sparkContext().removeSparkListener(watcher);
      System.out.println(code + " " + watcher.tasks + " " + watcher.moves);
    }
    spark.stop();
  }

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    solving = job.properties().getProperty(Trap.LABEL, "").startsWith("hitwalk: solving");
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    TaskInfo task = end.taskInfo();
    if (solving && task.successful()) {
      String before = homes.put(task.partitionId(), task.executorId());
      tasks++;
      moves += before == null || before.equals(task.executorId()) ? 0 : 1;
    }
  }
}
