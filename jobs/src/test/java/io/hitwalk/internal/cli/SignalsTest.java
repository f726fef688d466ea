package io.hitwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hitwalk.testing.Cli;
import io.hitwalk.testing.Frames;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes, each signalled while {@link Hold} keeps it in one phase. */
@EnabledOnOs(OS.LINUX)
class SignalsTest {
  private static final int NODES = 6;

  /** The non-backtracking time between two nodes of a complete graph. */
  private static final double TIME = 1 + (NODES - 2.0) * (NODES - 2) / (NODES - 1);

  @TempDir Path root;

  @Test
  @Tag("slow")
  void sigtermWhileWriting() throws Exception {
    stopAndRunAgain("TERM", 143, "writing", 1, "replicated", true);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "INT, 130, starting, 1, replicated, false",
    "TERM, 143, reading, 1, replicated, false",
    "INT, 130, solving, 2, replicated, true",
    "TERM, 143, solving, 12, partitioned, false"
  })
  void stopAndRunAgain(
      String signal, int code, String phase, int tasks, String layout, boolean hasFinishedBatches)
      throws Exception {
    Path out = root.resolve("out");
    Cli.run("hit --example complete:3 --targets 1 --output", out).succeeded();
    Map<Path, Integer> earlier = contents(out);
    String job =
        "hit --example complete:%d --targets all --solver jacobi --overwrite --layout %s"
            .formatted(NODES, layout);
    Object[] places = {"--output", out, "--checkpoint-dir", root.resolve("saved")};

    Process run = start(phase, tasks, job, places);
    try {
      assertThat(run.inputReader(UTF_8).readLine()).as(log()).isEqualTo(Hold.HELD);
      new ProcessBuilder("sh", "-c", "kill -" + signal + " " + run.pid()).start().waitFor();
      assertThat(run.waitFor()).as(log()).isEqualTo(code);
    } finally {
      run.destroyForcibly();
    }
    assertThat(log()).doesNotContain("\tat ", "Exception", " ERROR ");
    assertThat(log().lines().dropWhile(line -> !line.startsWith("hitwalk: error: ")))
        .containsExactly("hitwalk: error: Stopped by SIG" + signal + ".");
    assertThat(contents(out)).isEqualTo(earlier);

    assertThat(Cli.run(job, places).succeeded().err()).doesNotContain("damaged");
    if (hasFinishedBatches) {
      String summary = Files.readString(out.resolve("summary.json"));
      assertThat(Frames.json(summary).at("/resumed/batches").asInt()).isPositive();
    }
    List<Row> times =
        TestSpark.session()
            .read()
            .parquet(out + "/hitting_times")
            .where("source != target")
            .collectAsList();
    assertThat(times)
        .hasSize(NODES * (NODES - 1))
        .allSatisfy(
            row -> assertThat(Frames.number(row, "hitting_time")).isCloseTo(TIME, within(1e-5)));
  }

  private Process start(String phase, int tasks, String job, Object[] more) throws IOException {
    // A test that a shell runs in the background would pass on its deafness to SIGINT.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.startsWith("--add-") || option.startsWith("-Xmx"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + root,
            "-Dspark.master=local[2]",
            "-Dspark.ui.enabled=false",
            "-Dspark.driver.host=127.0.0.1",
            "-Dspark.plugins=" + Hold.class.getName(),
            "-Dhold.phase=" + phase,
            "-Dhold.after=" + tasks,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName()));
    command.addAll(List.of(job.split(" ", -1)));
    Stream.of(more).map(Object::toString).forEach(command::add);
    return new ProcessBuilder(command).redirectError(root.resolve("log").toFile()).start();
  }

  private String log() throws IOException {
    return Files.readString(root.resolve("log"));
  }

  /** Every file and folder, with a hash of its bytes. */
  private static Map<Path, Integer> contents(Path folder) throws IOException {
    Map<Path, Integer> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.toList()) {
        contents.put(path, Files.isDirectory(path) ? 0 : Arrays.hashCode(Files.readAllBytes(path)));
      }
    }
    return contents;
  }
}
