package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.PathText;
import io.hitwalk.testing.Frames;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathTablesTest {
  @TempDir Path folder;

  /** A slash stands for a line's end. */
  private Reading read(String text, String flags) {
    return Reading.of(
        Reading.write(folder.resolve("paths"), text.replace('/', '\n')),
        "--paths " + Objects.toString(flags, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      a > b c > d/e/                        !                                ! a>b c,b c>d   !
      a>1 > b/                              !                                ! a>1>b         ! read as one node
      H > S,C,P/H,C/C,P,H/                  !                                ! H > S>C,C>P,H>C,C>P,P>H ! read as one node
      1;a > b/2;b/3;c/                      ! --path-ids                     ! a>b           ! column 2
      u1\ta b/u2\tb a/                    ! --delimiter=tab --path-separator=whitespace ! a>b,b>a ! column 2
      1700000001 5 6/1700000001 6/1700000001 5/ !                            ! 1700000001>5,5>6,1700000001>6,1700000001>5 !
      2024-01-01,2024-01-02/2024-01-02,2024-01-03,2024-01-01/ !              ! 2024-01-01>2024-01-02,2024-01-02>2024-01-03,2024-01-03>2024-01-01 !
      a>b>c/                                ! --path-separator=>             ! a>b,b>c       !
      a → b/                                ! --path-separator=→             ! a>b           !
      a > b > 3/                            ! --path-counts                  ! a>b:3         !
      "x"/"a > b"/"b > a"/                  ! --header                       ! a>b,b>a       ! column 1
      a > b,3/b -> a,2/                     ! --path-counts                  ! a>b:3,b>a:2   ! column 1
      u1;a > b/u2;b > a/                    ! --path-ids                     ! a>b,b>a       ! column 2
      id,path,n/1,a,4/2,b,1/3,a > b,2/      !                                ! a>b           ! --count-column
      id,path,n/1,a > b,2/2,y > z,0/        ! --count-column=n               ! a>b:2         ! count is 0
      id,way,n/1,"a,b",2.5/                 ! --path-column=way --path-separator=, --count-column=3 ! a>b:2.5 ! 'id' was ignored
      1,a|b/2,b|a/                          ! --path-column=2 --path-separator=pipe ! a>b,b>a ! ignored
      1;a b/2;b  a/                         ! --path-column=2 --path-separator=whitespace ! a>b,b>a ! ignored
      id,path/1,"['a', 'b']"/2,"[1, 2]"/    !                                ! a>b,1>2       ! column 2
      path/"['a', 'b']"/['b']/              !                                ! a>b           ! column 1
      [a, b]/[b]/                           ! --path-column=1 --delimiter=tab --path-separator=, ! a>b !
      "(a","b)"/                            !                                ! (a>b)         !
      journey/start > a/                    !                                ! start>a       ! read as a header
      Trajectory/1 2/2 a/                   !                                ! 1>2,2>a       ! read as a header
      sequence/a,sequence/                  !                                ! a>sequence    !
      0,1/7,1 > 2/                          ! --path-column=2                ! 1>2           ! If it is a header
      0,1/a,b/                              !                                ! 0>1,a>b       ! If it is a header
      1 2/1/1/2/                            !                                ! 1>2           !
      user,way/u1,a > b/u2,b > a/           !                                ! a>b,b>a       ! If it is a header
      Doe, J > Ann/                         ! --path-separator=> --delimiter=> ! Doe, J>Ann !
      p1 a b/p2 b a/p3 a b/                 ! --path-ids                     ! a>b,b>a,a>b   !
      p1 a b/p2 b a/p3 a/                   !                                ! p1>a,a>b,p2>b,b>a,p3>a ! --path-ids
      7,100,a/7,101,b/8,100,a/              !                                ! 7>100,100>a,7>101,101>b,8>100,100>a ! --events
      07:01,a/07:02,b/                      ! --path-separator=,             ! 07:01>a,07:02>b ! holds times
      source,target/a,b/                    !                                ! a>b           ! header
      from,via,to,count/a,b,c,12/c,b,a,3/   ! --path-counts                  ! a>b:12,b>c:12,c>b:3,b>a:3 ! header
      previous,current,next,n/a,b,c,2/      ! --path-counts                  ! a>b:2,b>c:2   ! header
      h,m > s,c/c,m > t,h/                  ! --delimiter=,                  ! h>m > s,m > s>c,c>m > t,m > t>h ! read as one node
      a,a > b,b/b,b > a,a/                  !                                ! a>b,b>a       ! column 2
      yes,a > b,no/no,b > a,no/             !                                ! a>b,b>a       ! column 2
      h,journey,c/c,h,a/                    !                                ! h>journey,journey>c,c>h,h>a !
      a,b,b/c/                              ! --start-node=s --end-node=e --drop-loops ! s>a,a>b,b>e,s>c,c>e !
      """)
  void pathsAsTheyAreStored(String text, String flags, String edges, String notice) {
    Reading reading = read(text, flags);
    assertThat(String.join(",", reading.edges())).isEqualTo(edges);
    if (notice == null) {
      assertThat(reading.notices()).isEmpty();
    } else {
      assertThat(reading.notices()).contains(notice);
    }
    assertThat(reading.nodes()).doesNotContain("y", "z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      case,time,page/1,5,a/1,6,b/           !                        ! Give it to --events
      1,2024-01-01 10:00,a/1,2024-01-01 10:05,b/ !                   ! give the file to --events
      1 1700000000 5/1 1700000009 6/1 1700000012 5/      !                        ! give the file to --events
      2024-01-01,a,b/2024-01-02,b/          !                        ! pass --path-ids
      who,n,where/ann,1,a/ann,2,b/          !                        ! table with the columns 'who', 'n', 'where'
      17 a > b > c/18 b > c/                ! --path-ids             ! the id of the first path is '17 a'
      previous,current,next/a,b,c/          !                        ! Give it to --trigrams
      previous,current,next,n/a,b,c,2/      ! --header               ! Give it to --trigrams
      h,m > s,c/c,m > t,h/                  !                        ! Say which with --delimiter
      src,time,dst/1,5,2/2,6,1/             !                        ! Give it to --edges
      id,path,buy/u,a>b,buy/v,b>a,no/       ! --end-node=e           ! --path-separator
      src,hops,dst/1,5,2/2,6,1/             !                        ! Give it to --edges
      current,next,previous,n/b,c,a,2/      ! --path-counts          ! Give it to --trigrams
      to,via,from,count/a,b,c,2/            ! --path-counts          ! Give it to --edges
      source,target,weight/a,b,2/           !                        ! Give it to --edges
      path,n/a>b,1/b>a,2/                   ! --end-node=e           ! --path-separator
      a b/b c/c d/d > a/                    !                        ! line 4: this line has '>'
      path,n/a > b,1/a >  > b,1/            !                        ! line 3: the path 'a >  > b' has an empty node
      path,n/a > b,1/,1/                    !                        ! line 3: the path is empty
      path,n/a > b,1/b > a,-1/              ! --count-column=n       ! line 3: the count '-1'
      path,n/a > b,1/b > a,/                ! --count-column=n       ! line 3: the count is missing
      path;n/['a', 'b'];1/['a', nan];1/     !                        ! line 3: the path '['a', nan]' looks like a list
      path;n/['a', 'b'];1/[None];1/         !                        ! line 3 ('[None]'): the brackets may
      path;n/[a],[b];1/[a];1/               ! --path-separator=,     ! line 3 ('[a]'): the brackets may
      path;n/[a b];1/[b a];1/               ! --end-node=e           ! --path-separator
      [a, b]/[b]/                           !                        ! pass --path-column 1 --delimiter tab --path-separator ','
      a,b,3/                                ! --count-column=3       ! Pass --path-column
      p1 a b/p2/                            ! --path-ids             ! line 2: the path is empty
      a,b/b,7/                              ! --end-node=7           ! line 2: '7' is a node already
      """)
  void refusalsNameThePlaceAndTheRemedy(String text, String flags, String message) {
    assertRefused(() -> read(text, flags), message);
  }

  private static List<String> nodes(String cell, String separator) {
    PathText text =
        new PathText(Reading.options(separator == null ? "" : "--path-separator=" + separator));
    return text.split(cell).ids().stream().map(String::strip).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      ['a, b]', "it's", 'c\\'d', 'nan'] !            ! a, b]/it's/c'd/nan
      [np.int64(1), np.str_('b')]       !            ! 1/b
      ['a b' 'c']                       !            ! a b/c
      [ 1 20  3]                        !            ! 1/20/3
      [a > b]                           !            ! a/b
      [direct] > [mail]                 !            ! [direct]/[mail]
      (0, 1) > (0, 2)                   !            ! (0, 1)/(0, 2)
      (0, 1)                            !            ! (0, 1)
      [paid search]                     !            ! [paid search]
      [a, b c, NA]                      ! ,          ! a/b c/NA
      {a,"b,c",1 2}                     ! ,          ! a/b,c/1 2
      ('a', 'b')                        ! ,          ! a/b
      ('a',)                            ! ,          ! a
      (direct)                          ! ,          ! (direct)
      (direct),(none)                   ! ,          ! (direct)/(none)
      [a b]                             ! whitespace ! a/b
      [a|b]                             ! pipe       ! a/b
      """)
  void bracketsBelongToAListOrToItsNodes(String cell, String separator, String nodes) {
    assertThat(String.join("/", nodes(cell, separator))).isEqualTo(nodes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      [a, b]                  !   ! pass --path-separator ','
      ['a', None]             !   ! missing
      [nan, 'a > b']          !   ! missing
      [1, np.float64(nan)]    ! , ! missing
      {a,NULL}                ! , ! missing
      ['a' 'b' ... 'z']       !   ! cut short
      ['a', 'b                !   ! cut short
      [a, b                   ! , ! cut short
      [(0, 1), (0, 2)]        ! , ! nested
      ['a\\xa0']              !   ! unreadable
      """)
  void aListThatCannotBeReadIsNoNode(String cell, String separator, String message) {
    assertThatThrownBy(() -> nodes(cell, separator))
        .isInstanceOf(ParseException.class)
        .hasMessageContaining(message);
  }

  @Test
  void partsWithColumnsInAnotherOrderNeedTheName() {
    Reading.write(folder.resolve("1.csv"), "path,n\na > b,1\n");
    Reading.write(folder.resolve("2.csv"), "n,path\n1,b > c\n");
    assertRefused(() -> Reading.of(folder, "--paths"), "2.csv, line 1", "--path-column 'path'");
    assertThat(Reading.of(folder, "--paths --path-column=path").edges())
        .containsExactly("a>b", "b>c");
  }

  @Test
  void arraysKeepTheirTypeUnlessTheyGetEnds() {
    Dataset<Row> rows =
        Frames.of(
            "stops array<int>, n long",
            List.of(RowFactory.create(List.of(1, 2, 3), 2L), RowFactory.create(List.of(3), 1L)));
    String columns = "--path-column=stops --count-column=n";
    Reading plain = Reading.of(Inputs.paths(rows, Reading.options(columns)));
    assertThat(plain.trigrams()).containsExactly("1>2>3:2");
    assertThat(plain.facts()).containsEntry("id_type", "int");
    Reading ended = Reading.of(Inputs.paths(rows, Reading.options(columns + " --end-node=out")));
    assertThat(ended.edges()).containsExactly("1>2:2", "2>3:2", "3>out:2", "3>out");
    assertThat(ended.facts()).containsEntry("id_type", "string");
    assertThat(ended.notices()).contains("become text");
    assertRefused(
        () -> Inputs.paths(rows, Reading.options(columns + " --start-node=3")),
        "row 1: '3' is a node");
    assertRefused(() -> Inputs.paths(rows, Reading.options("")), "Pass --path-column");
    assertRefused(() -> Inputs.paths(rows, Reading.options("--path-column=n")), "are bigint");
  }
}
