package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Matrices as delimited text and in Matrix Market's array form. */
class MatricesTest {
  @TempDir Path folder;

  /** A slash ends a line. */
  private Reading read(String text, String flags) {
    return Reading.of(Reading.write(folder.resolve("m.txt"), text.replace('/', '\n')), flags);
  }

  @Test
  void seededMatricesAreReadBackInEveryFrame() {
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      int n = 2 + random.nextInt(7);
      boolean above = round % 2 == 1;
      boolean beside = round % 4 >= 2;
      String delimiter = List.of(",", ";", "\t", " ").get(random.nextInt(4));
      IntFunction<String> name = node -> (above || beside ? "n" : "") + (node + 1);
      List<String> lines = new ArrayList<>();
      List<String> expected = new ArrayList<>();
      for (int row = 0; row < n; row++) {
        List<String> cells = new ArrayList<>(beside ? List.of(name.apply(row)) : List.of());
        for (int column = 0; column < n; column++) {
          // No two entries are equal, so the matrix is not symmetric.
          boolean edge = random.nextBoolean() || (row == 0 && column == 1);
          String value = edge ? row * n + column + ".5" : "0";
          cells.add(value);
          if (edge) {
            expected.add(name.apply(row) + ">" + name.apply(column) + ":" + value);
          }
        }
        lines.add(String.join(delimiter, cells));
      }
      if (above && beside) {
        Collections.shuffle(lines, random);
      }
      if (above) {
        String corner = beside && random.nextBoolean() ? delimiter : "";
        lines.add(
            0,
            corner + IntStream.range(0, n).mapToObj(name).collect(Collectors.joining(delimiter)));
      }
      Reading reading = read(String.join("/", lines), "--format=matrix");
      assertThat(reading.edges()).as("%s", lines).containsExactlyInAnyOrderElementsOf(expected);
      assertThat(reading.nodes()).hasSize(n);
      assertThat(reading.directed()).isTrue();
    }
  }

  @Test
  void aSymmetricMatrixHasEachEdgeOnceAndKeepsItsLoopsAndLoneNodes() {
    Reading reading = read("2,3,0/3,0,0/0,0,0", "--format=matrix");
    assertThat(reading.edges()).containsExactly("1>1:2", "1>2:3");
    assertThat(reading.nodes()).containsExactly("1", "2", "3");
    assertThat(reading.directed()).isFalse();
  }

  @Test
  void aMatrixWithMoreRowsThanAreSampledIsRecognised() {
    int n = 300;
    String ring =
        IntStream.range(0, n * n)
            .mapToObj(
                at -> (at % n == (at / n + 1) % n ? "1" : "0") + (at % n == n - 1 ? "/" : " "))
            .collect(Collectors.joining());
    Reading reading = read(ring, "");
    assertThat(reading.edges()).hasSize(n).contains("1>2", "300>1");
    assertThat(reading.notices()).contains("read as a matrix");
  }

  @Test
  void numbersThatAreTakenForLabelsGetANotice() {
    assertThat(read("0,0,5/1,7,0", "--format=matrix").notices()).contains("first column");
    assertThat(read("0,1/0,5/7,0", "--format=matrix").notices()).contains("first row");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,from,to/from,0,2/to,3,0                   |                 | from>to:2 to>from:3
          ,a,b/a,False,True/b,False,True             |                 | a>b b>b
          ,a,b/a,NA,2/b,0,NA                         | --unweighted    | a>b
          10,20,30/0,2,0/0,0,3/4,0,0                 | --format=matrix | 10>20:2 20>30:3 30>10:4
          10,0,2,0/20,0,0,3/30,4,0,0                 | --format=matrix | 10>20:2 20>30:3 30>10:4
          /#id,c,a,b/a,0,0,1/b,1,0,0/c,0,1,0         |                 | a>b b>c c>a
          """)
  void labelsAndValuesOfOtherKinds(String text, String flags, String edges) {
    assertThat(read(text, Objects.toString(flags, "")).edges())
        .containsExactlyInAnyOrder(edges.split(" "));
  }

  @Test
  void aFirstRowThatMayBeLabelsOrValuesIsLeftToTheUser() {
    String emptyDiagonal = ",2,5/2,,3/5,3,";
    assertRefused(() -> read(emptyDiagonal, ""), "--header", "--no-header");
    assertThat(read(emptyDiagonal, "--no-header").edges())
        .containsExactly("1>2:2", "1>3:5", "2>3:3");
    String zeroCorner = "0,1,2,3/1,0,1,1/2,1,0,0/3,1,0,0";
    assertRefused(() -> read(zeroCorner, ""), "--header", "--no-header");
    assertThat(read(zeroCorner, "--format=matrix --header").edges()).containsExactly("1>2", "1>3");
  }

  @Test
  void negativeEntriesAreEdgesOnlyIfWeightsAreIgnored() {
    assertRefused(() -> read("0,-1/2,0", "--format=matrix"), "line 1", "--unweighted");
    assertThat(read("0,-1/2,0", "--format=matrix --unweighted").edges()).containsExactly("1>2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,1,1/0,0,1                                            | 2 by 3
          0,1,1/1,0/1,1,0                                        | line 2
          0,1,NA,1/1,0,1,0/1,1,0,1/1,0,1,0                       | 'NA'
          ,a,b/a,0,1/c,1,0                                       | 'c' has no column
          s,1,2,3/0,1,1,0/1,0,1,1/2,0,0,1                        | '0' has no column
          s,a,b,c/a,0,1,1/b,1,0,1                                | 'c' has no row
          s,a,b,All/a,0,2,2/b,1,0,1/All,1,2,3                    | hold totals
          ,a,a/a,0,1/a,1,0                                       | two columns
          ,a,b/a,0,NA/b,1,0                                      | 'NA'
          %%MatrixMarket matrix array real general/2 2/0/1/1     | cut short
          %%MatrixMarket matrix array real general/1 1/0/1       | more values
          %%MatrixMarket matrix array real general/2 3/0         | 2 by 3
          %%MatrixMarket matrix array real skew-symmetric/2 2/1  | skew
          """)
  void badMatricesAreRefused(String text, String cause) {
    assertRefused(() -> read(text, "--format=matrix"), "m.txt", cause);
  }
}
