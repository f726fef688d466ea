package io.hitwalk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.errors.NotConvergedException;
import io.hitwalk.internal.layout.Cluster;
import io.hitwalk.internal.store.FaultyStore;
import io.hitwalk.ml.LandmarkTimes;
import io.hitwalk.testing.Frames;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings that Spark accepts, as sites and notebooks make them. */
class ApiSettingsTest {
  /** On the complete graph of four nodes, every non-backtracking time is 7/3. */
  private static final String COMPLETE = "0,1\n0,2\n0,3\n1,2\n1,3\n2,3\n";

  @TempDir Path root;

  /** Without Hadoop's cache, every use of the scheme needs this session's own settings. */
  private static SparkSession notebook() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("fs.notebook.impl", FaultyStore.class.getName());
    spark.conf().set("fs.notebook.impl.disable.cache", "true");
    return spark;
  }

  private String remote(String name) {
    return "notebook:" + root.resolve(name);
  }

  private static void assertCompleteTimes(Dataset<Row> times, int targets) {
    List<Row> rows = times.where("source != target").collectAsList();
    assertThat(rows).hasSize(3 * targets);
    for (Row row : rows) {
      assertThat(Frames.number(row, "hitting_time")).isCloseTo(7.0 / 3, within(1e-5));
    }
  }

  @Test
  @Tag("slow")
  void aFileSystemThatOnlyTheSessionKnows() throws IOException {
    readSolveWriteAndReport(Layout.REPLICATED, OutputFormat.CSV);
  }

  @Test
  @Tag("slow")
  void theSameInBlocksAndParquet() throws IOException {
    readSolveWriteAndReport(Layout.PARTITIONED, OutputFormat.PARQUET);
  }

  private void readSolveWriteAndReport(Layout layout, OutputFormat format) throws IOException {
    Files.writeString(root.resolve("edges.csv"), COMPLETE);
    Files.writeString(root.resolve("targets.txt"), "0\n2\n");
    Hitwalk hitwalk = Hitwalk.on(notebook());
    HitQuery query =
        hitwalk
            .edges(remote("edges.csv"))
            .layout(layout)
            .hit()
            .targetsFile(remote("targets.txt"))
            .checkpointDir(remote("saved"))
            .outputFormat(format)
            .output(remote("out"));
    try (HitResult result = query.execute()) {
      assertCompleteTimes(result.hittingTimes(), 2);
    }
    assertThat(root.resolve("out/_SUCCESS")).exists();
    hitwalk.report(remote("out"));
    assertThat(root.resolve("out/report.html")).content().contains("2.33");
  }

  @Test
  void tasksSaveAndLoadCheckpointsThere() {
    HitQuery query =
        Hitwalk.on(notebook())
            .example("karate")
            .hit()
            .allTargets()
            .solver(Solver.JACOBI)
            .checkpointDir(remote("saved"));
    assertThatThrownBy(query.maxSweeps(500)::execute).isInstanceOf(NotConvergedException.class);
    try (HitResult result = query.maxSweeps(100_000).execute()) {
      assertThat(Frames.json(result.summaryJson()).at("/resumed/batches").asInt()).isPositive();
      assertThat(result.hittingTimes().count()).isEqualTo(34 * 34);
    }
  }

  @Test
  void theSessionsDefaultFileSystemHoldsPathsWithoutAScheme() throws IOException {
    Files.writeString(root.resolve("edges.csv"), COMPLETE);
    SparkSession spark = notebook();
    spark.conf().set("fs.defaultFS", "notebook:///");
    HitQuery query = Hitwalk.on(spark).edges(root + "/edges.csv").hit().targets(0);
    assertThatThrownBy(query.output(remote(""))::execute)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("holds the input");
  }

  @Test
  void aStageIsSavedAndLoadedThere() throws IOException {
    SparkSession spark = notebook();
    assumeTrue(!spark.version().startsWith("3."), "MLlib 3 saves any stage through the context");
    LandmarkTimes stage;
    try (HitResult result = Hitwalk.on(spark).example("complete:4").hit().targets(1).execute()) {
      stage = LandmarkTimes.of(result).setOutputCol("times");
    }
    stage.write().session(spark).save(remote("stage"));
    LandmarkTimes loaded = LandmarkTimes.read().session(spark).load(remote("stage"));
    Vector times = loaded.transform(spark.sql("select '2' node")).head().getAs("times");
    assertThat(times.apply(0)).isCloseTo(7.0 / 3, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"local|1|1", "local[3]|1|3", "local[5,2]|2|2", "local[*]|1|0", "local[2]|0.5|4"})
  void slotsAreTheSchedulersWhateverTheDefaultParallelism(String master, String cpus, int slots) {
    assumeTrue(!cpus.contains(".") || TestSpark.session().version().compareTo("4.3") > 0);
    int expected = slots > 0 ? slots : Runtime.getRuntime().availableProcessors();
    TestSpark.session().stop();
    SparkSession spark =
        SparkSession.builder()
            .master(master)
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.default.parallelism", "2000")
            .config("spark.task.cpus", cpus)
            .config("spark.driver.maxResultSize", "-1")
            .getOrCreate();
    try {
      Cluster cluster = Cluster.of(JavaSparkContext.fromSparkContext(spark.sparkContext()));
      assertThat(List.of(cluster.slots(), cluster.executorSlots())).containsOnly(expected);
      try (HitResult result =
          Hitwalk.on(spark).example("complete:4").hit().allTargets().execute()) {
        assertCompleteTimes(result.hittingTimes(), 4);
      }
    } finally {
      spark.stop();
    }
  }
}
