package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.hitwalk.testing.Frames;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are no edge lists are refused, and edge lists that look like them are not. */
class ShapeChecksTest {
  private static final String BY_POSITION = "--source-column=1 --target-column=2";

  @TempDir Path folder;

  /** In the tables below, a slash ends a line. */
  private Reading read(String text, String flags) {
    return Reading.of(Reading.write(folder.resolve("g.txt"), text.replace('/', '\n')), flags);
  }

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a pp b/b pp c/c pp a            | a relation           | --format=sif | a>b b>c c>a
          a pp b/b pd c/c pp a/d pd a     | a relation           | --format=sif | a>b b>c c>a d>a
          a 1 2/a 2 3/a 3 1               | every row has 'a'    | --source-column=2 --target-column=3 | 1>2 2>3 3>1
          1,a,b/2,b,c/3,c,a               | numbers the rows     | --source-column=2 --target-column=3 | a>b b>c c>a
          e7,a,b/e2,b,c/e5,c,a            | name the rows        | --source-column=2 --target-column=3 | a>b b>c c>a
          time,i,j/20,1,2/20,2,3/40,1,3   | not in the first two | --source-column=i --target-column=j | 1>2 2>3 1>3
          0.25 1 2/0.5 2 3/0.75 1 3/1.5 3 4 | fractions          | --source-column=2 --target-column=3 | 1>2 2>3 1>3 3>4
          2024-05-01,a,b/2024-05-01,b,c   | hold times           | --source-column=2 --target-column=3 | a>b b>c
          X,7,a,b/X,7,b,c/Y,8,c,a/Y,8,a,c | two names            | --source-column=3 --target-column=4 | a>b b>c c>a a>c
          3,1,2/0,2,3/4,3,1/1,3,4/2,4,1   | name the rows        | --source-column=2 --target-column=3 | 1>2 2>3 3>1 3>4 4>1
          0,a,b/1,b,c/2,c,a/0,a,d/1,d,b/2,d,c | numbers the rows | --source-column=2 --target-column=3 | a>b b>c c>a a>d d>b d>c
          from to/x a b/y b c/z c a       | one name less        | --source-column=2 --target-column=3 | a>b b>c c>a
          1 activates 7/2 inhibits 8/3 activates 9 | a relation  | --format=sif | 1>7 2>8 3>9
          a b c d/b c/c d a/d             | change shape         | --format=adjlist | a>b a>c a>d b>c c>d c>a
          a b c/b c a/c a b               | hold ids as well     | --format=adjlist | a>b a>c b>c b>a c>a c>b
          4 3/1 2/2 3/3 4                 | count the nodes      | --header | 1>2 2>3 3>4
          4 3/1 2/2 3/3 4                 | count the nodes      | --no-header | 4>3 1>2 2>3 3>4
          0 2 3/4 0 5/6 7 0               | may be a matrix      | --format=matrix | 1>2:2 1>3:3 2>1:4 2>3:5 3>1:6 3>2:7
          """)
  void aRefusalNamesTheCauseAndAnOptionThatSettlesIt(
      String text, String cause, String flags, String edges) {
    assertRefused(() -> read(text, ""), "g.txt", cause, flags.split("=", -1)[0]);
    assertThat(read(text, flags).edges()).containsExactlyInAnyOrder(edges.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a pp b/b pp c/c pp a",
        "1,a,b/2,b,c/3,c,a",
        "0.25 1 2/0.5 2 3/0.75 1 3",
        "(0, 0) (0, 1)/(0, 1) (1, 1)",
        "a b c d/b c/c d a",
        "0,1,1/1,0,1/1,1,0",
        "4 3/1 2/2 3/3 4",
        "5 7/2 3 5/1 3 4/1 2 4/2 3 5/1 4"
      })
  void namingTheColumnsOverridesEveryDoubt(String text) {
    String delimiter = text.contains(" ") ? " " : ",";
    List<String> expected =
        Stream.of(text.split("/"))
            .map(line -> String.join(">", List.of(line.split(delimiter)).subList(0, 2)))
            .toList();
    String flags = BY_POSITION + (delimiter.equals(" ") ? " --delimiter=whitespace" : "");
    assertThat(read(text, flags).edges()).isEqualTo(expected);
  }

  static Stream<String> edgeListsWithPatterns() {
    return Stream.of(
        rows(9, i -> "0 " + (i + 1)),
        rows(9, i -> "0 " + (i + 1) + " " + (i % 3 + 1)),
        rows(9, i -> "hub leaf" + i + " " + (i + 0.5)),
        rows(9, i -> i + " " + (i + 1)),
        rows(9, i -> i + " " + (i + 1) + " " + (i % 4 + 1)),
        rows(9, i -> i + " " + (i + 1) % 9 + " " + (i + 0.5)),
        rows(40, i -> (i + 1) + " " + i / 2 + " " + (i % 3 + 1)),
        rows(400, i -> i < 300 ? "7 " + i % 20 + " " + i % 9 : i + " 7 1"),
        rows(400, i -> i < 300 ? i + " " + i * 7 % 300 + " " + i * 11 % 300 : "5 " + i + " 1"),
        "0704.0001 0705.1234/0704.0002 0801.4321/0912.0003 1001.0007",
        rows(30, i -> "10.0.0." + i % 7 + " 192.168.1." + i % 5 + " " + (40 + i)),
        rows(30, i -> (i + 2) + " " + (1 + i / 3) + " " + (2001 + i % 17)),
        rows(30, i -> (i + 1) + " 0 " + (1 + i % 5) + " " + (1_600_000_000 + 97 * i)),
        rows(30, i -> "0 " + (1 + i % 6) + " " + (i + 1)),
        rows(30, i -> "p" + i % 11 + " " + (250 + i % 4) + ".01"),
        rows(30, i -> (30 - i) + " " + (i < 29 ? 29 - i : 30)),
        "source,target/1,red,/2,red,/3,blue,",
        "u,v,weight,t/0,1,1,0/1,0,2,1/1,2,0,2/2,1,1,0",
        "state,next,p/0,0,1/0,1,1/1,0,1",
        "# 0/1 2/1 3/# 1/0 2/2 3",
        "# family/ann,bob/bob,carl/# work/ann,dave/# school/carl,dave",
        "sender,receiver,approver/"
            + rows(300, i -> "u" + i + ",u" + i * 7 % 999 + ",u" + i * 11 % 999),
        "p q 1 2/q r 1 2/r p 1 2",
        "1.1 1.2/1.2 2.1/2.1 1.1",
        "f(x) g(y)/g(y) h[z]/h[z] f(x)",
        "1 2 5/2 3 1/3 1 2",
        "1 2 1/2 3 1/1 3 1",
        "1 2 0.5/3 4 0.25/5 6 2",
        "3 2/1 2/1 3");
  }

  @ParameterizedTest
  @MethodSource
  void edgeListsWithPatterns(String text) {
    assertThat(read(text, "").edges()).isEqualTo(read(text, BY_POSITION).edges());
  }

  /** Few ids come twice in the first rows of these, as in any large sparse graph. */
  static Stream<Arguments> longTablesOfOtherShapes() {
    Random random = new Random(1);
    IntSupplier id = () -> random.nextInt(100_000);
    Supplier<String> numbers = () -> id.getAsInt() + " " + id.getAsInt();
    Supplier<String> words = () -> "g" + id.getAsInt() + " g" + id.getAsInt();
    return Stream.of(
        arguments(rows(999, i -> i * 7 % 999 + " " + numbers.get()), "name the rows"),
        arguments(rows(999, i -> "e" + i + " " + words.get()), "name the rows"),
        arguments(rows(999, i -> i % 400 + " " + numbers.get()), "numbers the rows"),
        arguments(rows(999, i -> i + " " + i / 300 + " " + (i + 5)), "numbers the rows"),
        arguments(rows(999, i -> (1_600_000_000 + i / 2) + " " + numbers.get()), "hold times"),
        arguments(rows(999, i -> words.get().replace(" ", i < 700 ? " x " : " y ")), "a relation"),
        arguments(rows(999, i -> "g" + i + " " + words.get()), "hold ids as well"),
        arguments(rows(999, i -> i + "\t" + numbers.get().replace(' ', ',')), "holds lists"),
        arguments(rows(99, i -> "# sp|P" + i + "/sp|P" + (i + 1) + "/sp|P" + (i + 2)), "LGL"),
        arguments(
            "col1 col2 col3/" + rows(999, i -> "g" + i + " " + words.get()), "hold ids as well"),
        arguments("999 1200/" + rows(999, i -> numbers.get()), "count the nodes"),
        arguments(
            "300 300/" + rows(300, i -> ((i + 1) % 300 + 1) + " " + ((i + 299) % 300 + 1)),
            "METIS"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource
  void longTablesOfOtherShapes(String text, String cause) {
    assertRefused(() -> read(text, ""), cause);
  }

  @Test
  void aPatternThatHoldsToTheEndOfALongFileIsRefused() {
    String numbered = rows(1000, i -> i + " " + i * 7 % 300 + " " + i * 11 % 300);
    assertRefused(() -> read(numbered, ""), "numbers the rows");
  }

  @Test
  void secondsBeforeContactsAreRefusedButRatingsAfterUsersAndItemsAreNot() {
    String contacts =
        rows(60, i -> 31_220 + i / 3 * 20 + " " + i % 13 + " " + (i % 13 + 1 + i % 5) % 17);
    assertRefused(() -> read(contacts, ""), "hold times", "--source-column");
    String ratings = rows(60, i -> 100 + i / 3 + " " + i % 13 + " " + (1 + i % 10));
    assertThat(read(ratings, "").edges()).hasSize(60).startsWith("100>0");
  }

  @Test
  void tablesOfCountsAreNoEdgeLists() {
    assertRefused(() -> read("4 12 7 1/3 5 1 9/20 8 6 1/9 1 1 3", ""), "may be a matrix");
    assertRefused(() -> read("x 1 2 3/y 2 2 1/z 3 1 2/w 1 3 3/v 2 1 1", ""), "name the rows");
  }

  @Test
  void aBipartiteMatrixIsNoEdgeList() {
    assertRefused(() -> read("1,0,0,1,0/0,1,1,0,0/1,1,0,0,1", ""), "most cells are 0 or 1");
  }

  @Test
  void tablesAreDoubtedAsTextIs() {
    List<Row> rows =
        IntStream.range(0, 6).mapToObj(i -> RowFactory.create(i, i % 3 + 10, i % 2 + 11)).toList();
    Path table = folder.resolve("table");
    Frames.of("n int, x int, y int", rows).coalesce(1).write().parquet(table.toString());
    assertRefused(() -> Reading.of(table, ""), "numbers the rows", "--source-column");
    assertThat(Reading.of(table, "--source-column=x --target-column=y").edges()).contains("10>11");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "a" "b"/"1" "x" "y"/"2" "y" "z"             | x>y y>z
          "","V1","V2"/"1",5,6/"2",6,7                | 5>6 6>7
          from to weight/1 x y 2/2 y z 3/3 z x 4      | x>y:2 y>z:3 z>x:4
          ,Unnamed: 0,a,b/0,5,x,y/1,3,y,z             | x>y y>z
          V1 V2/4 x y/9 y z/7 z x                     | x>y y>z z>x
          Unnamed: 0,a,b/0,x,y/1,y,z                  | x>y y>z
          """)
  void rowNamesAndIndexesAreSkipped(String text, String edges) {
    assertThat(read(text, "").edges()).containsExactly(edges.split(" "));
  }

  @Test
  void anIdWithAndWithoutQuotesIsNeverMergedInSilence() {
    assertThat(read("\"x\",y/y,x/z,y", "").notices()).contains("'x'", "--no-quotes");
    assertThat(read("\"x\",y/y,x/z,y", "--no-quotes").nodes()).contains("x", "\"x\"");
    assertThat(read("\"x\",\"y\"/\"y\",\"x\"", "").notices()).doesNotContain("--no-quotes");
  }
}
