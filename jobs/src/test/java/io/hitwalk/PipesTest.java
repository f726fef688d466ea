package io.hitwalk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hitwalk.testing.Cli;
import io.hitwalk.testing.Frames;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What a shell's {@code <(command)} passes: a path such as /dev/fd/63 that leads to a pipe. */
@EnabledOnOs(OS.LINUX)
class PipesTest {
  @TempDir Path dir;

  /** Runs a command whose last argument is a pipe that holds some text. */
  private Cli run(String command, String text) throws IOException {
    String script = "exec 3< <(printf %s \"$0\"); echo ready; read -r";
    Process holder = new ProcessBuilder("bash", "-c", script, text).start();
    try {
      assertThat(holder.inputReader(UTF_8).readLine()).isEqualTo("ready");
      return Cli.run(command, "/proc/" + holder.pid() + "/fd/3", "--output", dir.resolve("out"));
    } finally {
      holder.destroy();
    }
  }

  private Dataset<Row> table(String name) {
    return TestSpark.session().read().parquet(dir.resolve("out").resolve(name).toString());
  }

  @Test
  void pairsComeFromAPipe() throws IOException {
    run("pairs --example cycle:6 --walk simple --pairs", "0 2\n").succeeded();
    assertThat(Frames.number(table("pairs").first(), "hitting_time")).isCloseTo(8, within(1e-5));
  }

  @Test
  void targetsComeFromAPipe() throws IOException {
    run("hit --example cycle:6 --targets-file", "2\n4\n").succeeded();
    assertThat(table("targets").count()).isEqualTo(2);
  }

  @Test
  void aGraphCannotSinceItIsReadTwice() throws IOException {
    run("hit --targets 1 --edges", "1 2\n").failed(2, "pipe");
  }
}
