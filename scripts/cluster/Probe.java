import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Records what each JVM was started with, as lines of key=value: Spark's settings, the system
 * properties, and whether it has the vector module. The files are in {@code spark.probe.dir}.
 */
public final class Probe implements SparkPlugin {
  @Override
  public DriverPlugin driverPlugin() {
    return new DriverPlugin() {
      @Override
      public Map<String, String> init(SparkContext spark, PluginContext context) {
        record(context);
        return Map.of();
      }
    };
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void init(PluginContext context, Map<String, String> unused) {
        record(context);
      }
    };
  }

  private static void record(PluginContext context) {
    List<String> lines = new ArrayList<>();
    System.getProperties().forEach((key, value) -> lines.add(key + "=" + value));
    for (var setting : context.conf().getAll()) {
      lines.add(setting._1() + "=" + setting._2());
    }
    lines.add("vectors=" + ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent());
    try {
      Files.write(Path.of(context.conf().get("spark.probe.dir"), context.executorID()), lines);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
