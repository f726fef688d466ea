package io.hitwalk;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run says what it assumed, and where the input suggests another meaning. */
class AssumptionsTest {
  private static final String TRIANGLE = "a b\nb c\nc a\n";

  @TempDir Path dir;

  private String said(String command, String text) throws IOException {
    Path file = Files.writeString(dir.resolve("input.txt"), text);
    String words = command.contains("--paths") ? command : command + " --edges";
    return Cli.run(words, file, "--overwrite", "--output", dir.resolve("out")).succeeded().err();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hit --targets a | non-backtracking | undirected, unweighted",
        "stationary --directed --walk simple --weight-column 3 | simple | directed, weighted by column 3",
        "hit --targets a --walk node2vec --p 2 --q 0.5 | node2vec | undirected, unweighted",
        "hit --targets a --paths | observed | directed, weighted by counts"
      })
  void theFirstLineNamesTheWalkTheDirectionAndTheWeights(String command, String walk, String graph)
      throws IOException {
    String text = command.contains("--paths") ? "a b c a\n" : "a b 1\nb c 2\nc a 3\nb a 4\n";
    assertThat(said(command, text).lines().findFirst().orElseThrow())
        .contains("walk: " + walk, "graph: " + graph);
  }

  @Test
  void onlyWeightsThatAddUpToOneEverywhereAreTakenForProbabilities() throws IOException {
    String command = "stationary --directed --weight-column 3";
    String rounded = "a b 0.33\na c 0.33\na a 0.33\nb c 1\nc a 0.5\nc b 0.5\n";
    assertThat(said(command, rounded)).contains("add up to 1", "use --walk simple");
    assertThat(said(command, rounded.replace("c b 0.5", "c b 0.4"))).doesNotContain("add up");
    assertThat(said("compare --alphas 0 --directed --weight-column 3", rounded))
        .contains("use the command hit with --walk simple");
    assertThat(said(command, TRIANGLE.replace("\n", " 1\n"))).doesNotContain("add up");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--layout replicated", "--layout partitioned --partitions 3"})
  void idsThatDifferOnlyInCaseOrFormGetANotice(String layout) throws IOException {
    String edges = TRIANGLE + "a Caf\u00e9\nb Cafe\u0301\nc caf\u00e9\nc Z\nb z\n";
    assertThat(said("hit --targets a " + layout, edges))
        .contains("differ only in case or Unicode form", "would have 3 fewer");
  }

  @Test
  void capitalsAndAccentsAloneGetNone() throws IOException {
    assertThat(said("hit --targets a", TRIANGLE + "a Caf\u00e9\nb Cafe\n"))
        .doesNotContain("differ only");
  }
}
