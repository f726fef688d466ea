package io.hitwalk;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A null in a table is explained by its true cause. */
class NoticesOfNullsTest {
  @TempDir Path folder;

  private String notices(String job, String edges) throws IOException {
    Path file = Files.writeString(folder.resolve("edges.txt"), edges);
    return Cli.run(job + " --overwrite --edges", file, "--output", folder.resolve("out"))
        .succeeded()
        .err();
  }

  @Test
  void aRatioIsNullWhereBothMeansAreZeroOrInfinite() throws IOException {
    String edges = "1 2\n2 3\n3 1\n4 5\n";
    String job = "compare --alphas 0 --target-set ";
    assertThat(notices(job + "all=1,2,3,4,5", edges))
        .contains("both means are 0")
        .doesNotContain("infinite");
    assertThat(notices(job + "one=1", edges))
        .contains("both means are infinite")
        .doesNotContain("both means are 0");
  }

  /** Each of six steps is taken with probability 1e-70, and five of them can still be followed. */
  @Test
  void aConditionalTimeIsNullWhereArrivalIsTooRareForDoubles() throws IOException {
    String edges =
        IntStream.range(0, 6)
            .mapToObj(node -> "%d %d 1e-70\n%d 99 1\n".formatted(node, node + 1, node))
            .collect(Collectors.joining());
    String job = "hit --directed --weight-column 3 --targets 6 --moments --horizon ";
    assertThat(notices(job + 6, edges)).contains("In 1 row the walk can arrive");
    assertThat(notices(job + 5, edges)).doesNotContain("can arrive");
  }
}
