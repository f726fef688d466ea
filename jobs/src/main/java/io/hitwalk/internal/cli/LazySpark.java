package io.hitwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.internal.option.Checks;
import java.io.OutputStream;
import java.io.PrintStream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The command line's Spark session. The master and all else come from whoever launched the JVM. */
final class LazySpark implements AutoCloseable {
  private static final String HIVE_CLASS = "/org/apache/hadoop/hive/conf/HiveConf.class";

  private final boolean verbose;
  private final boolean readsTable;
  private @Nullable SparkSession started;

  LazySpark(boolean verbose, boolean readsTable) {
    this.verbose = verbose;
    this.readsTable = readsTable;
  }

  SparkSession get() {
    if (SparkSession.getDefaultSession().isDefined()
        && !SparkSession.getDefaultSession().get().sparkContext().isStopped()) {
      return SparkSession.getDefaultSession().get();
    }
    SparkConf conf = new SparkConf();
    // Spark sets up its log on first use, and would then undo the level that is set here.
    conf.log();
    quieten();
    Checks.require(
        conf.contains("spark.master"),
        "No Spark master is set. Run this through scripts/hitwalk or spark-submit.");
    if (conf.get("spark.app.name", Main.class.getName()).equals(Main.class.getName())) {
      conf.setAppName("hitwalk");
    }
    // Vectors of doubles do not compress, and the console's bar would garble the progress lines.
    conf.setIfMissing("spark.shuffle.compress", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false");
    // As in Spark's own shells, tables are those of the Hive metastore if Spark has Hive with it.
    if (readsTable && LazySpark.class.getResource(HIVE_CLASS) != null) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
    started = SparkSession.builder().config(conf).getOrCreate();
    quieten();
    return started;
  }

  /** A log configuration of the user's own stands, unless --verbose asks for more. */
  private void quieten() {
    if (verbose) {
      Configurator.setAllLevels("", Level.INFO);
    } else if (System.getProperty(
            "log4j2.configurationFile", System.getProperty("log4j.configurationFile"))
        == null) {
      Configurator.setRootLevel(Level.ERROR);
    }
  }

  @Override
  public void close() {
    if (started == null) {
      return;
    }
    // Stopping reports on work that was dropped on purpose: cancelled tasks in the log, and late
    // replies to the freeing of blocks as stack traces straight on standard error.
    PrintStream err = System.err;
    if (!verbose) {
      Configurator.setRootLevel(Level.OFF);
      System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    }
    try {
      started.stop();
    } finally {
      System.setErr(err);
    }
  }
}
