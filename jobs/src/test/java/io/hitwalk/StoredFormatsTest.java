package io.hitwalk;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hitwalk.testing.Cli;
import io.hitwalk.testing.Frames;
import io.hitwalk.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What users have stored opens in every later release. The fixtures are never written again. */
class StoredFormatsTest {
  private static final Path FIXTURES = Path.of("src/test/resources/fixtures");
  private static final Path VERSION_1 = FIXTURES.resolve("v1");

  /** Plain sweeps finish target 1 within 1,000, and not target 12, which is far more remote. */
  private static final String JOB =
      "hit --example karate --targets 1,12 --solver jacobi --moments --state-times";

  private static final String KARATE = "--example karate --solver jacobi ";

  private static final String OBSERVED =
      "hit --first-step weights --solver jacobi --targets a,d --paths "
          + FIXTURES.resolve("paths.txt");

  private static final String HORIZON = "hit --example karate --targets 12 --horizon 500 --moments";

  /** Version 1 solved this over states, and could not certify the time to "far". */
  private static final String DIRECTED =
      "hit --directed --first-step weights --targets 0,1,2,3,4,5,6,7,8,9,10,far --edges "
          + FIXTURES.resolve("remote.txt");

  private static final Path VERSION_1_DIRECTED = FIXTURES.resolve("v1-directed");

  private static final Path VERSION_1_COMMANDS = FIXTURES.resolve("v1-commands");
  private static final Path VERSION_2 = FIXTURES.resolve("v2");

  /** The simple walk on the path 0 – 1 – 2 – 3 – 4, whose edges take 1, 2, 3 and 4 minutes. */
  private static final String LINE =
      " --unweighted --walk simple --edges " + FIXTURES.resolve("line.csv");

  /** Two sweeps solve nothing, so only what comes from a checkpoint can have converged. */
  private static final String NO_WORK = " --max-sweeps 2";

  @TempDir Path folder;

  private Path copy(String fixture) throws IOException {
    return copy(VERSION_1, fixture);
  }

  private Path copy(Path version, String fixture) throws IOException {
    FileUtils.copyDirectory(version.resolve(fixture).toFile(), folder.resolve(fixture).toFile());
    return folder.resolve(fixture);
  }

  /** Runs a job to its end, and returns the summary. */
  private String rerun(String job, Path checkpoints) throws IOException {
    Cli.run(job + " --overwrite --output", folder.resolve("out"), "--checkpoint-dir", checkpoints)
        .succeeded();
    return Files.readString(folder.resolve("out/summary.json"));
  }

  private void assertDoneAgain(String job, Path checkpoints) throws IOException {
    assertThat(rerun(job, checkpoints))
        .contains("of version 1 and cannot be trusted")
        .doesNotContain("\"resumed\"");
  }

  private List<Row> table(String name) {
    return TestSpark.session()
        .read()
        .parquet(folder.resolve("out").resolve(name).toString())
        .collectAsList();
  }

  /** A column of the rows that meet a condition, in order of their first column. */
  private double[] column(String name, String condition, String column) {
    Dataset<Row> rows =
        TestSpark.session().read().parquet(folder.resolve("out").resolve(name).toString());
    return rows.where(condition).collectAsList().stream()
        .sorted(Comparator.comparing(row -> row.getString(0)))
        .mapToDouble(row -> row.getAs(column))
        .toArray();
  }

  private List<String> convergedWithNoWork(String job, Path checkpoints) throws IOException {
    rerun(job + NO_WORK + " --allow-unconverged", checkpoints);
    return table("targets").stream()
        .filter(row -> row.<Boolean>getAs("converged"))
        .map(row -> row.getString(0))
        .toList();
  }

  private Path interrupted() {
    Path checkpoints = folder.resolve("saved");
    Cli.run(
            JOB + " --max-sweeps 1000 --output",
            folder.resolve("out"),
            "--checkpoint-dir",
            checkpoints)
        .failed(3, "'12'");
    return checkpoints;
  }

  @Test
  void anOutputOfVersion1IsReportedOnAndReplaced() throws IOException {
    Path output = copy("output");
    Cli.run("report", output).succeeded();
    assertThat(Files.readString(output.resolve("report.html"))).contains("karate");
    Cli.run("stationary --example cycle:3 --overwrite --output", output).succeeded();
    assertThat(output.resolve("hitting_times")).doesNotExist();
  }

  @Test
  void aConfigFileOfVersion1Runs() throws IOException {
    Cli.run("hit --config", VERSION_1.resolve("job.properties"), "--output", folder.resolve("out"))
        .succeeded();
    assertThat(table("targets"))
        .extracting(row -> row.getString(0))
        .containsExactly("leaders", "brokers");
    assertThat(
            Frames.json(Files.readString(folder.resolve("out/summary.json"))).get("walk").asText())
        .isEqualTo("node2vec, p 0.5, q 2.0");
  }

  @Test
  void finishedBatchesOfVersion1AreResumed() throws IOException {
    assertThat(convergedWithNoWork(JOB, copy("checkpoints"))).containsExactly("1");
    assertClose(156.0 / 16, table("targets").get(0).getDouble(1), 1e-6, 0, "Kac's lemma");
    assertThat(table("state_times")).hasSize(2 * 156);
    // The stored bound, below 1e-8, has been widened to cover the deviations.
    assertThat(table("targets").get(0).<Double>getAs("error_bound")).isBetween(3e-8, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--solver jacobi",
        "--horizon 5000",
        "--solver network --layout partitioned --partitions 2"
      })
  void iteratesOfVersion1AreResumed(String method) throws IOException {
    String job = "hit --example karate --targets 12 --overwrite " + method;
    Path out = folder.resolve("out");
    // Two sweeps from nothing would leave the return time far below its 156.
    String idle = job + " --max-sweeps 2 --allow-unconverged --output";
    Cli.run(idle, out, "--checkpoint-dir", copy("iterates")).succeeded();
    assertThat(table("targets").get(0).getDouble(1)).isBetween(100.0, 157.0);
    Cli.run(job + " --output", out, "--checkpoint-dir", copy("iterates")).succeeded();
    assertClose(156, table("targets").get(0).getDouble(1), 1e-6, 0, "Kac's lemma");
    assertThat(Frames.json(Files.readString(out.resolve("summary.json"))).has("resumed")).isTrue();
  }

  /** A circular ladder whose ids are in a random order, so that its nodes would now be moved. */
  @Tag("slow")
  @Test
  void blocksStayRangesOfIdsForTheSakeOfVersion1() throws IOException {
    String edges = FIXTURES.resolve("ladder.txt").toString();
    String job = "hit --targets 0 --layout partitioned --partitions 2 --edges " + edges;
    Path checkpoints = copy(FIXTURES, "v1-ranges");
    JsonNode resumed = Frames.json(rerun(job, checkpoints));
    assertThat(resumed.at("/resumed/iterates").asInt()).isOne();
    assertClose(240, table("targets").get(0).getDouble(1), 1e-6, 0, "Kac's lemma");
    assertThat(resumed.get("cut_arcs").asInt()).isGreaterThan(300);
    Files.createDirectories(checkpoints.resolve("hitwalk-0123456789abcdef"));
    assertThat(Frames.json(rerun(job, checkpoints)).get("cut_arcs").asInt()).isEqualTo(8);
    try (PreparedGraph moved =
            Hitwalk.on(TestSpark.session())
                .edges(edges)
                .layout(Layout.PARTITIONED)
                .partitions(2)
                .prepare();
        HitResult result =
            moved
                .hit()
                .targets(0)
                .checkpointDir(copy(FIXTURES, "v1-ranges").toString())
                .execute()) {
      assertThat(result.summaryJson()).contains("\"resumed\"");
    }
  }

  @Tag("slow")
  @Test
  void blocksStayRangesOfIdsWhenNodesAreRemovedToo() throws IOException {
    Path edges = folder.resolve("edges.txt");
    Files.writeString(edges, Files.readString(FIXTURES.resolve("ladder.txt")) + "x y\n");
    String job =
        "hit --targets 0 --largest-component --layout partitioned --partitions 2 --edges " + edges;
    assertThat(Frames.json(rerun(job, copy(FIXTURES, "v1-ranges"))).get("cut_arcs").asInt())
        .isGreaterThan(300);
  }

  /** Two batches had finished, and the third had an iterate. */
  @Test
  void batchesThatVersion1SolvedOverStatesServeTheNodeForm() throws IOException {
    assertThat(convergedWithNoWork(DIRECTED, copy(VERSION_1_DIRECTED, "batches")))
        .containsExactly("0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10");
  }

  @Tag("slow")
  @Test
  void iteratesOverStatesOfVersion1ServeThePartitionedNodeForm() throws IOException {
    String fixture = "partitioned";
    String job = DIRECTED + " --layout partitioned --partitions 2";
    assertThat(rerun(job, copy(VERSION_1_DIRECTED, fixture))).contains("\"resumed\"", "\"nodes\"");
    List<Row> finished = table("targets");
    // Two sweeps from nothing would leave every return time below 3.
    convergedWithNoWork(job, copy(VERSION_1_DIRECTED, fixture));
    List<Row> resumed = table("targets");
    for (int target = 0; target < 11; target++) {
      assertClose(
          finished.get(target).getDouble(1), resumed.get(target).getDouble(1), 0.3, 0, fixture);
    }
  }

  @Test
  void aBatchOfVersion1ServesOnlyTheRowsThatItHolds() throws IOException {
    Path checkpoints = copy("no-rows");
    String job = "hit " + KARATE + "--targets 1,12";
    assertDoneAgain(job, checkpoints);
    assertThat(table("hitting_times")).hasSize(2 * 34);
    assertThat(convergedWithNoWork(job + " --aggregates-only", checkpoints)).containsExactly("1");
    assertThat(checkpoints).isEmptyDirectory();
  }

  /** "Aa" and "BB" have the same hash code. */
  @Test
  void aBatchOfVersion1ServesOnlyTheSetThatItNames() throws IOException {
    Path checkpoints = copy("sets");
    String job = "hit " + KARATE + "--target-set %s=1,34 --target-set far=12";
    assertDoneAgain(job.formatted("BB"), checkpoints);
    assertThat(table("targets")).extracting(row -> row.getString(0)).containsExactly("BB", "far");
    assertThat(convergedWithNoWork(job.formatted("Aa"), checkpoints)).containsExactly("Aa");
  }

  @Tag("slow")
  @Test
  void aComparisonOfVersion1IsResumedByCompareAlone() throws IOException {
    Path checkpoints = copy("compare");
    assertDoneAgain("hit " + KARATE + "--targets 1,12 --walk simple", checkpoints);
    assertThat(table("hitting_times")).hasSize(2 * 34);
    assertThat(rerun("compare " + KARATE + "--targets 1,12 --alphas 0", checkpoints))
        .contains("1 finished batches")
        .doesNotContain("not used");
    assertThat(checkpoints).isEmptyDirectory();
  }

  /** The batch is of all nodes under the simple walk, as centrality's is, but lacks its means. */
  @Test
  void centralityTakesNoBatchOfVersion1() throws IOException {
    Path checkpoints = copy(VERSION_1_COMMANDS, "compare");
    String idle = KARATE + NO_WORK + " --allow-unconverged";
    assertThat(rerun("centrality --walk simple " + idle, checkpoints))
        .contains("of version 1 with other input")
        .doesNotContain("\"resumed\"");
    assertThat(rerun("compare --alphas 1 " + idle, checkpoints)).contains("1 finished batches");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--avoid 2", "--competing", "--teleport 0.1"})
  void aNewQuestionTakesNoBatchOfVersion1(String question) throws IOException {
    String job = "hit " + KARATE + "--targets 1,12 --aggregates-only " + question;
    assertThat(rerun(job + NO_WORK + " --allow-unconverged", copy("no-rows")))
        .contains("of version 1 with other input")
        .doesNotContain("\"resumed\"");
  }

  @Test
  void aRunWithOtherBlocksThanVersion1IsToldWhichItHad() throws IOException {
    assertThat(
            rerun(
                "hit --targets 0 --edges " + FIXTURES.resolve("ladder.txt"),
                copy(FIXTURES, "v1-ranges")))
        .contains("--layout partitioned --partitions 2 goes on");
  }

  @Test
  void aStationaryIterateOfVersion1SavesSweeps() throws IOException {
    String job = "stationary --example karate --walk node2vec --p 2 --q 0.5";
    Path checkpoints = copy(VERSION_1_COMMANDS, "stationary");
    int resumed = Frames.json(rerun(job, checkpoints)).get("sweeps").asInt();
    double[] values = numbers("edges");
    assertThat(resumed).isLessThan(Frames.json(rerun(job, checkpoints)).get("sweeps").asInt());
    assertClose(numbers("edges"), values, 2e-6, 0, job);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pairs | pairs | pairs " + KARATE + "--pairs src/test/resources/fixtures/pairs.csv",
        "access | sources | hit " + KARATE + "--targets all"
      })
  void pairsAndAccessTimesOfVersion1AreResumed(String fixture, String table, String job)
      throws IOException {
    assertResumedAlike(table, job, copy(VERSION_1_COMMANDS, fixture));
  }

  @Test
  void aWalkFromDataOfVersion1IsResumed() throws IOException {
    assertThat(convergedWithNoWork(OBSERVED, copy("observed"))).containsExactly("a");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nearest | hit " + KARATE + "--targets 1,12 --top 4",
        "solved-first-step | hit " + KARATE + "--targets 1,12 --walk node2vec --p 2 --q 0.5",
        "horizon-moments | " + HORIZON
      })
  void whatVersion1MayHaveGotWrongIsDoneAgain(String fixture, String job) throws IOException {
    Path checkpoints = copy(fixture);
    assertDoneAgain(job, checkpoints);
    assertThat(checkpoints).isEmptyDirectory();
  }

  @Test
  void aHorizonThatVersion1CutShortIsDoneAgain() throws IOException {
    assertDoneAgain(
        "hit --directed --walk simple --first-step weights --targets 100,202 --horizon 200 --edges "
            + FIXTURES.resolve("leaking.txt"),
        copy("horizon-cut"));
    assertThat(table("hitting_times"))
        .filteredOn(row -> row.getString(0).equals("0") && row.getString(1).equals("100"))
        .extracting(row -> row.getDouble(3))
        .containsExactly(0x1p-100);
  }

  @Test
  void aHorizonOfVersion1GoesOnWithItsProbabilities() throws IOException {
    String job = "hit --example karate --targets 12 --horizon 5000";
    assertResumedAlike("hitting_times", job, copy("iterates"));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hitting_times | " + JOB,
        "hitting_times | " + HORIZON,
        "hitting_times | hit --example karate --targets 12 --layout partitioned --partitions 2",
        "ratios | compare " + KARATE + "--targets 1,12 --alphas 0"
      })
  void checkpointsOfVersion2AreResumed(String table, String job) throws IOException {
    assertResumedAlike(table, job, copy(VERSION_2, "checkpoints"));
  }

  /**
   * The probabilities are those of the gambler's ruin. The way from k to k + 1 crosses that edge
   * once and each earlier one twice, which takes 1, 4, 9 and 16 minutes. With jumps, h = 1 + (the
   * mean of h over the neighbours + its mean over all nodes) / 2.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--targets 4 --avoid 0 | hit_probability | 0.25 0.5 0.75",
        "--targets 0,4 --competing | hit_probability | 0.25 0.5 0.75",
        "--targets 4 --cost-column minutes | hitting_time | 29 25 16",
        "--targets 4 --teleport 0.5 | hitting_time | 7.14285714 6.76691729 5.33834586"
      })
  void batchesOfVersion2AnswerTheNewQuestions(String question, String column, String values)
      throws IOException {
    rerun("hit --solver jacobi " + question + LINE + NO_WORK, copy(VERSION_2, "questions"));
    assertClose(
        parse(values),
        column("hitting_times", "target = '4' and source in ('1', '2', '3')", column),
        1e-6,
        0,
        question);
  }

  @Test
  void batchesOfVersion2HoldCentralities() throws IOException {
    String summary =
        rerun("centrality --solver jacobi" + LINE + NO_WORK, copy(VERSION_2, "questions"));
    assertClose(5.5, Frames.json(summary).get("kemeny_constant").asDouble(), 1e-6, 0, "Kemeny");
    // The time from i to k > i is k² − i², and π is (1, 2, 2, 2, 1) / 8.
    double[] means = {10.5, 4.5, 2.5, 4.5, 10.5};
    assertClose(means, column("nodes", "true", "stationary_hitting_time"), 1e-6, 0, "means by π");
  }

  /** The snapshot is of step 30. The value is from 40 steps of the recurrence for h. */
  @Test
  void aHorizonOfVersion2GoesOnWithItsJumps() throws IOException {
    String job = "hit --targets 4 --teleport 0.5 --horizon 40" + LINE;
    assertThat(rerun(job, copy(VERSION_2, "questions"))).contains("\"resumed\"");
    assertClose(
        7.2065662706, column("hitting_times", "source = '0'", "hitting_time")[0], 1e-9, 0, job);
  }

  /** Its blocks follow the graph, so this also holds the partitioner to the cuts that it made. */
  @Tag("slow")
  @Test
  void anIterateOfVersion2OnTheNodeFormIsResumed() throws IOException {
    String job = "hit --targets 0 --solver nodes --layout partitioned --partitions 2 --edges ";
    JsonNode summary =
        Frames.json(rerun(job + FIXTURES.resolve("ladder.txt"), copy(VERSION_2, "questions")));
    assertThat(summary.at("/resumed/iterates").asInt()).isOne();
    assertClose(240, table("targets").get(0).getDouble(1), 1e-6, 0, "Kac's lemma");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "centrality-output | steps | 4.6 2.8 4.6",
        "avoiding-output | minutes | 0.25 0.5 0.75"
      })
  void anOutputOfVersion2IsReportedOnAndReplaced(String fixture, String unit, String values)
      throws IOException {
    Path output = copy(VERSION_2, fixture);
    Cli.run("report", output).succeeded();
    String page = Files.readString(output.resolve("report.html"));
    JsonNode report =
        Frames.json(StringUtils.substringBetween(page, "application/json\">", "</script>"));
    assertThat(report.get("unit").asText()).isEqualTo(unit);
    JsonNode drawn = report.at("/cards/0/views/0/values");
    assertClose(
        parse(values),
        IntStream.of(1, 2, 3).mapToDouble(node -> drawn.get(node).asDouble()).toArray(),
        1e-6,
        0,
        fixture);
    Cli.run("line-graph --example cycle:3 --overwrite --output", output).succeeded();
    assertThat(output.toFile().list()).doesNotContain("nodes", "hitting_times", "report.html");
  }

  /** Two of the four visitors buy. */
  @Test
  void aConfigFileOfVersion2Runs() {
    Cli.run("hit --config", VERSION_2.resolve("job.properties"), "--output", folder.resolve("out"))
        .succeeded();
    assertClose(
        new double[] {0.5, 0.5},
        column("hitting_times", "source = 'came'", "hit_probability"),
        1e-6,
        0,
        "shares");
    assertThat(folder.resolve("out/summary.json")).content().contains("\"format_version\" : 2");
  }

  private static double[] parse(String numbers) {
    return Stream.of(numbers.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void aWalkFromDataOfVersion2IsResumed() throws IOException {
    assertThat(convergedWithNoWork(OBSERVED, copy(VERSION_2, "checkpoints"))).containsExactly("a");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v1 | iterates | hit --example karate --targets 12 --horizon 5000",
        "v2 | checkpoints | " + HORIZON
      })
  void aHorizonWhoseSumsWereLostStartsAgainAndSaysSo(String version, String fixture, String job)
      throws IOException {
    Path checkpoints = copy(FIXTURES.resolve(version), fixture);
    try (Stream<Path> files = Files.walk(checkpoints)) {
      Files.delete(
          files.filter(file -> file.toString().contains("-sums-")).findAny().orElseThrow());
    }
    assertThat(rerun(job, checkpoints)).contains("lacks a file").doesNotContain("\"resumed\"");
    double[] again = numbers("hitting_times");
    assertThat(rerun(job, checkpoints)).doesNotContain("lacks a file");
    assertThat(again).containsExactly(numbers("hitting_times"));
  }

  /** Checks that a job goes on from its checkpoints, and ends with an unbroken run's numbers. */
  private void assertResumedAlike(String table, String job, Path checkpoints) throws IOException {
    assertThat(rerun(job, checkpoints)).contains("\"resumed\"");
    double[] resumed = numbers(table);
    assertThat(rerun(job, checkpoints)).doesNotContain("\"resumed\"");
    assertClose(numbers(table), resumed, 2e-6, 0, job);
  }

  private double[] numbers(String name) {
    return table(name).stream()
        .flatMap(row -> IntStream.range(0, row.size()).mapToObj(row::get))
        .filter(Double.class::isInstance)
        .mapToDouble(Double.class::cast)
        .sorted()
        .toArray();
  }

  @Test
  void aRunThatFailedWithNoRowsLendsNoneToOneWithRows() throws IOException {
    Path checkpoints = folder.resolve("saved");
    String job = KARATE + "--targets 1,12";
    for (String failing : List.of("hit --aggregates-only ", "compare --alphas 0 ")) {
      Cli.run(
              failing + job + " --max-sweeps 1000 --output",
              folder.resolve("out"),
              "--checkpoint-dir",
              checkpoints)
          .failed(3, "'12'");
    }
    for (String walk : List.of("non-backtracking", "simple")) {
      assertThat(rerun("hit " + job + " --walk " + walk, checkpoints)).contains("not used");
      assertThat(table("hitting_times")).hasSize(2 * 34);
    }
  }

  @Test
  void aRerunGoesOnFromItsFinishedBatchesAndThenRemovesThem() throws IOException {
    Path checkpoints = interrupted();
    assertThat(convergedWithNoWork(JOB, checkpoints)).containsExactly("1");
    assertThat(checkpoints).isEmptyDirectory();
  }

  @Test
  void checkpointsOfOtherOptionsOrDamagedOnesAreNotTrusted() throws IOException {
    Path checkpoints = interrupted();
    for (String change :
        List.of(
            " --walk simple", " --tolerance 1e-7", " --dead-ends backtrack --first-step weights")) {
      assertThat(convergedWithNoWork(JOB + change, checkpoints)).isEmpty();
    }
    try (Stream<Path> files = Files.walk(checkpoints)) {
      Path saved =
          files.filter(file -> file.toString().endsWith(".checkpoint")).findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(saved);
      Files.write(saved, Arrays.copyOf(bytes, bytes.length - 9));
    }
    assertThat(convergedWithNoWork(JOB, checkpoints)).isEmpty();
    assertThat(Files.readString(folder.resolve("out/summary.json"))).contains("damaged");
  }
}
