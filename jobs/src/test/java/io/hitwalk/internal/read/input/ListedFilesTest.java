package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.testing.Frames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every file that is listed is read, or the input is refused. */
class ListedFilesTest {
  @TempDir Path folder;

  /** Writes the edge i to i + 1 into the file with the i-th name, and returns their folder. */
  private Path files(String format, String... names) throws IOException {
    Path one = folder.resolve("one");
    for (int i = 0; i < names.length; i++) {
      Frames.of("src int, dst int", List.of(RowFactory.create(i, i + 1)))
          .coalesce(1)
          .write()
          .mode("overwrite")
          .format(format)
          .save(one.toString());
      Path file = folder.resolve("in").resolve(names[i].replace("EXT", format));
      Files.createDirectories(file.getParent());
      try (Stream<Path> parts = Files.list(one)) {
        Files.move(
            parts.filter(p -> p.toString().endsWith(format)).findFirst().orElseThrow(), file);
      }
    }
    return folder.resolve("in");
  }

  @ParameterizedTest
  @CsvSource({
    "parquet, a.EXT, late/b.EXT",
    "orc, a.EXT, late/b.EXT",
    "parquet, x/y/a.EXT, z/b.EXT",
    "parquet, day=1/a.EXT, day=2/b.EXT",
    "parquet, day=1/a.EXT, day=2/late/b.EXT",
    "parquet, day=1/a.EXT, day=1/late/b.EXT"
  })
  void filesAtAnyDepthAreRead(String format, String first, String second) throws IOException {
    assertThat(Reading.of(files(format, first, second), "").edges())
        .containsExactlyInAnyOrder("0>1", "1>2");
  }

  @ParameterizedTest
  @CsvSource({
    "parquet, a.EXT, day=2/b.EXT",
    "orc, a.EXT, day=2/b.EXT",
    "parquet, late/a.EXT, day=2/b.EXT"
  })
  void filesThatSparkWouldLeaveOutAreRefused(String format, String first, String second)
      throws IOException {
    Path input = files(format, first, second);
    assertRefused(() -> Reading.of(input, ""), "leave out 1 file", "partition folder");
  }

  @Test
  void aGlobOfPartitionsKeepsTheirColumn() throws IOException {
    Path input = files("parquet", "day=2/a.EXT", "day=3/b.EXT");
    assertThat(Reading.of(input + "/day=*", "--weight-column=day").edges())
        .containsExactlyInAnyOrder("0>1:2", "1>2:3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/day=*"})
  void aPartitionIsNoWeightOrCountUnlessItIsNamed(String glob) {
    String steps = folder.resolve("steps").toString();
    Frames.of(
            "previous string, current string, next string, day int",
            List.of(RowFactory.create("a", "b", "c", 0), RowFactory.create("b", "c", "a", 7)))
        .write()
        .partitionBy("day")
        .parquet(steps);
    assertThat(Reading.of(steps + glob, "--trigrams").trigrams())
        .containsExactlyInAnyOrder("a>b>c", "b>c>a");
    assertThat(Reading.of(steps + glob, "--trigrams --weight-column=day").trigrams())
        .contains("b>c>a:7");

    // A folder above the table is no partition of it, whatever its name.
    String paths = folder.resolve("n=1").toString();
    Frames.of(
            "path string, n int, day int",
            List.of(RowFactory.create("a > b", 2, 5), RowFactory.create("b > a", 3, 7)))
        .write()
        .partitionBy("day")
        .parquet(paths);
    assertThat(Reading.of(paths + glob, "--paths --path-counts").edges())
        .containsExactlyInAnyOrder("a>b:2", "b>a:3");
  }

  @Test
  void anUploadUnderWayIsLeftOutWithANotice() throws IOException {
    Reading.write(folder.resolve("text/a.txt"), "0 1\n");
    Reading.write(folder.resolve("text/b.txt._COPYING_"), "1 2\n2");
    for (Path input :
        List.of(folder.resolve("text"), files("parquet", "a.EXT", "b.EXT._COPYING_"))) {
      Reading reading = Reading.of(input, "");
      assertThat(reading.edges()).containsExactly("0>1");
      assertThat(reading.notices()).contains("._COPYING_");
    }
  }
}
