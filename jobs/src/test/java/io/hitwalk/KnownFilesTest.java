package io.hitwalk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hitwalk.testing.Cli;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files in shapes that people really have, from the command line to their hitting times. */
class KnownFilesTest {
  private static final Path FILES = Path.of("src/test/resources/faults");

  /** Non-backtracking times to node 4 of the five-node graph, from the nodes 1, 2, 3 and 5. */
  private static final double[] UNWEIGHTED = {2.761905, 2.619048, 2.619048, 2.571429};

  private static final double[] WEIGHTED = {2.092753, 2.114604, 2.207570, 1.416232};

  @TempDir Path dir;

  private Cli hit(Object file, String flags) {
    Path edges = FILES.resolve(file.toString());
    return Cli.run("hit --overwrite " + flags, "--edges", edges, "--output", dir.resolve("out"));
  }

  private double[] times(Object file, String flags, String... sources) {
    hit(file, flags).succeeded();
    Map<String, Double> times = new HashMap<>();
    TestSpark.session()
        .read()
        .parquet(dir.resolve("out/hitting_times").toString())
        .collectAsList()
        .forEach(row -> times.put(row.getAs("source"), row.getAs("hitting_time")));
    assertThat(times).hasSizeGreaterThanOrEqualTo(sources.length);
    return Stream.of(sources).mapToDouble(times::get).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "five-dicts.edgelist | | | true",
        "five-matrix.csv | | | false",
        "five.sif | | g | false",
        "five.gr | | | false",
        "five.gr | --weight-column 4 | | true",
        "five.adjlist | | | false",
        "five.zip | | | false",
        "five-row-names.txt | | | false",
        "five-index.csv | | | false",
        "five-counted.txt | --header | | false",
        "five.tab3.txt | --source-column 2 --target-column 3 | | false",
        "five-labelled.gml | --id-attribute label --unweighted | | false"
      })
  void theFiveNodeGraph(String file, String flags, String prefix, boolean weighted) {
    String p = Objects.toString(prefix, "");
    String all = "--targets " + p + "4 " + Objects.toString(flags, "");
    assertThat(times(file, all, p + 1, p + 2, p + 3, p + 5))
        .containsExactly(weighted ? WEIGHTED : UNWEIGHTED, within(3e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "chain-labelled.csv, home, cart, pay",
    "chain-named.csv, home, cart, pay",
    "chain-dense.mtx, 1, 2, 3",
    "chain.npz, 1, 2, 3"
  })
  void theChain(String file, String home, String cart, String pay) {
    assertThat(times(file, "--walk simple --targets " + pay, home, cart))
        .containsExactly(new double[] {5, 3}, within(5e-6));
  }

  @Test
  void aTransitionTableGetsANoticeWhoseAdviceWorks() {
    assertThat(hit("chain-edges.csv", "--targets pay").succeeded().err())
        .contains("add up to 1", "--directed --walk simple");
    String advised = "--directed --walk simple --targets pay";
    assertThat(hit("chain-edges.csv", advised).err()).doesNotContain("add up to 1");
    assertThat(times("chain-edges.csv", advised, "home", "cart"))
        .containsExactly(new double[] {5, 3}, within(5e-6));
  }

  @Test
  void labelsThatAreNotTheIdsGetANotice() {
    assertThat(hit("five-labelled.gml", "--targets 4").succeeded().err())
        .contains("differ from their labels", "--id-attribute label");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "five-counted.txt | count the nodes and the edges | --header",
        "five.tab3.txt | not in the first two columns | --source-column",
        "five.lgl | LGL | edge list",
        "five.metis | METIS | edge list",
        "grid-tuples.edgelist | unbalanced brackets | Write a tab",
        "literal-quotes.tsv | Heroes | --no-quotes"
      })
  void refusalsNameTheCauseAndTheRemedy(String file, String cause, String remedy) {
    hit(file, "--targets 4").failed(2, file, cause, remedy);
  }

  @Test
  void quotesThatAreTextKeepTwoPagesApart() {
    String flags = "--no-quotes --directed --weight-column 4 --walk simple --targets Heroes";
    assertThat(times("literal-quotes.tsv", flags, "Jazz")[0]).isCloseTo(6.16, within(1e-5));
  }

  @Test
  void tuplesAreIdsOnceATabPartsThem() throws IOException {
    String text = Files.readString(FILES.resolve("grid-tuples.edgelist"));
    Path tabs = Files.writeString(dir.resolve("grid.tsv"), text.replace(") (", ")\t("));
    Path target = Files.writeString(dir.resolve("target.txt"), "(0, 0)\n");
    Path names = Files.writeString(dir.resolve("grid.txt"), text.replaceAll("[()]|, ", ""));
    assertThat(times(tabs, "--targets-file " + target, "(1, 0)", "(1, 1)"))
        .containsExactly(times(names, "--targets 00", "10", "11"), within(1e-4));
  }
}
