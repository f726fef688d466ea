package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Text as people save it gives the clean file's rows, or a message that says what to do. */
class DelimitedTextTest {
  @TempDir Path folder;

  private Reading read(String text, String flags) {
    return Reading.of(Reading.write(folder.resolve("g.txt"), text), flags);
  }

  static Stream<Arguments> readable() {
    return Stream.of(
        // Line ends, blanks and delimiters.
        arguments("1 2\r\n2 3\r3 4\n\n \n4 5", "", "1>2|2>3|3>4|4>5"),
        arguments("  1   2 \n2\t3\n3 \t 4\n\032", "", "1>2|2>3|3>4"),
        arguments("a\t\tb\nc\t\td\n", "", "a>b|c>d"),
        arguments("1\t2\n2\t3\n3 4\n", "", "1>2|2>3|3>4"),
        arguments("1 2\t5\n2 3\t6\n", "--weight-column=3", "1>2:5|2>3:6"),
        arguments(
            "New York\tBoston\nBoston\tLos Angeles\n", "", "New York>Boston|Boston>Los Angeles"),
        arguments("Ann Lee, Bob Ray\nBob Ray ,\tCy Doe\n", "", "Ann Lee>Bob Ray|Bob Ray>Cy Doe"),
        arguments("a,\tb\nb,\tc\n", "", "a>b|b>c"),
        arguments("a|b\nb|c\n", "", "a>b|b>c"),
        arguments("a -> b\nb -> c\n", "", "a>b|b>c"),
        arguments("a::b\nb::c\n", "--delimiter=::", "a>b|b>c"),
        arguments("sep=;\na,1;b,2\n", "", "a,1>b,2"),
        arguments("a,b,,\n,,,\nb,c,,\n", "", "a>b|b>c"),
        arguments("a,b,x;y\nb,c,x;z\n", "--delimiter=,", "a>b|b>c"),
        arguments("a b {'weight': 2, 'c': 1}\nb c {'weight': 3, 'c': 1}\n", "", "a>b:2|b>c:3"),
        arguments("1 2 # first\n2 3\n", "", "1>2|2>3"),
        // Ids.
        arguments("007 7\n-1 +1\n1.0 1\n", "", "007>7|-1>+1|1.0>1"),
        arguments(
            "99999999999999999999 9223372036854775807\n",
            "",
            "99999999999999999999>9223372036854775807"),
        arguments("NA,null\n1,2\nNaN,2\n", "", "NA>null|1>2|NaN>2"),
        arguments("NA,null\n1,2\n3,2\n", "", "NA>null|1>2|3>2"),
        arguments("a\u00a0,\u200bb\n", "", "a>b"),
        arguments(
            "\"Doe, J\",\"say \"\"hi\"\"\"\n5\" disk,\"a \\\"b\\\"\"\n",
            "",
            "Doe, J>say \"hi\"|5\" disk>a \"b\""),
        arguments("\"Al\" Yankovic,Bob\nBob,\"C:\\\"\n", "", "\"Al\" Yankovic>Bob|Bob>C:\\"),
        arguments("\"New York\" Boston\nBoston \"1\"\n", "", "New York>Boston|Boston>1"),
        arguments("src,dst,note\na,b,\"one\nc,d,two\"\nb,c,\n", "", "a>b|b>c"),
        arguments("\"Doe, J\" \"Roe, K\"\nAnn \"Doe, J\"\n", "", "Doe, J>Roe, K|Ann>Doe, J"),
        arguments("\"Doe, J\";\"Roe, K\"\n", "", "Doe, J>Roe, K"),
        arguments("5\" disk,3\" disk\n", "", "5\" disk>3\" disk"),
        // Comments.
        arguments("# a b\n%\n#1 2\n%note here\n3 4\n## x\n", "", "3>4"),
        arguments("%C3%81\tBede\nBede\tYork\n", "", "%C3%81>Bede|Bede>York"),
        arguments("source,target\n#tag,a\n# not,this\na,b\n", "", "#tag>a|a>b"),
        arguments("#a #b\n#b #c\n", "", "#a>#b|#b>#c"),
        arguments("#my graph\na b\n", "", "a>b"),
        arguments("1,2\n#N/A,2\n", "", "1>2|#N/A>2"),
        // Headers and titles.
        arguments("id_1,id_2,2020\n0,1,7\n", "", "0>1"),
        arguments("id_1,id_2\n0,1\n", "", "0>1"),
        arguments("u v\n0 1\n1 2\n", "", "0>1|1>2"),
        arguments("WEIGHT,TARGET,Source\n2,b,a\n", "", "a>b:2"),
        arguments("source,from,to\nweb,a,b\n", "", "a>b"),
        arguments(",src,dst\n0,a,b\n", "", "a>b"),
        arguments(",x,y\n0,1,2\n1,2,3\n", "", "1>2|2>3"),
        arguments("\"from\" \"to\"\n\"1\" a b\n\"2\" b c\n\"3\" c a\n", "", "a>b|b>c|c>a"),
        arguments("node1,node2\nAnn,Bob\n", "", "Ann>Bob"),
        arguments("Person A,Person B\nAnn,Bob\n", "", "Ann>Bob"),
        arguments("node1,node2\nnode3,node4\n", "", "node1>node2|node3>node4"),
        arguments("who,whom,weight\nAnn,Bob,2\n", "", "Ann>Bob:2"),
        arguments("who,whom\nAnn,Bob\n", "--header", "Ann>Bob"),
        arguments("source,target\na,b\n", "--no-header", "source>target|a>b"),
        arguments("# source target weight\n1 2 3\n", "", "1>2:3"),
        arguments("Club edges\n\nsource,target\na,b\n", "", "a>b"),
        arguments("Club edges,,\n,,\nsource,target,weight\na,b,2\n", "", "a>b:2"),
        arguments("Edges, by month\nsource,target\na,b\n", "", "a>b"),
        arguments("Club edges\nid_1,id_2\n1,2\n", "", "1>2"),
        arguments("Club edges\nid_1 id_2\n1 2\n2 3\n", "", "1>2|2>3"),
        arguments("Edges of the club\n1 2\n2 3\n", "", "1>2|2>3"),
        arguments("came from\nfrom to\nto be\n", "", "came>from|from>to|to>be"),
        arguments("src,dst\na,b\n\ufeffsrc,dst\nb,c\n", "", "a>b|b>c"),
        // Weights and columns.
        arguments("from;to;weight\na;b;1,5\nb;c;1,234\n", "", "a>b:1.5|b>c:1.234"),
        arguments("a;b;1,5\nb;c;2,5\n", "--weight-column=3", "a>b:1.5|b>c:2.5"),
        arguments("1 2 1,5\n2 3 2,5\n", "--weight-column=3", "1>2:1.5|2>3:2.5"),
        arguments(
            "src,dst,weight\na,b,.5\nb,c,2E1\nc,d,0\nd,e,-0\n", "", "a>b:0.5|b>c:20|c>d:0|d>e:0"),
        arguments("src,dst,weight\na,b,-2\n", "--unweighted", "a>b"),
        arguments("1 2 -1\n2 3 7\n", "", "1>2|2>3"),
        arguments(
            "x,y,Cost\na,b,2\n",
            "--source-column=y --target-column=1 --weight-column=cost",
            "b>a:2"),
        arguments("1 2 x y\n2 3\n", "--source-column=1 --target-column=2", "1>2|2>3"),
        // Declared direction and weights.
        arguments("% asym posweighted\n% 2 3 3\n1 2 5 1000\n2 3 6\n", "", "1>2:5|2>3:6"),
        arguments("% sym unweighted\n1 2 5 1000\n", "--directed", "1>2|2>1"),
        arguments("% bip unweighted\n1 1\n", "", "L1>R1"),
        arguments(
            "Source,Target,Type\na,b,Undirected\nb,c,Directed\nd,d,undirected\n",
            "",
            "a>b|b>a|b>c|d>d"));
  }

  @ParameterizedTest
  @MethodSource("readable")
  void readsAndAccountsForEveryLine(String text, String flags, String edges) {
    Reading reading = read(text, flags);
    assertThat(String.join("|", reading.edges())).isEqualTo(edges);
    assertThat(reading.count("lines")).isEqualTo(text.lines().count());
    assertThat(reading.linesAccountedFor()).isEqualTo(text.lines().count());
  }

  static Stream<Arguments> refused() {
    return Stream.of(
        arguments("", "", "g.txt is empty", "no edges"),
        arguments("# nothing\n\n", "", "g.txt is empty", "no edges"),
        arguments("source,target\n", "", "g.txt is empty", "no edges"),
        arguments("1 2\n\n3\n4 5\n", "", "g.txt, line 3", "'3' has 1 field"),
        arguments("7\n1 2\n", "", "line 1", "has 1 field"),
        arguments("id_1,id_2\n", "", "g.txt is empty", "no edges"),
        arguments("Club,\na,b\nb,c\n", "", "line 1", "a title"),
        arguments("0,1 0,2\n0,2 1,2\n", "", "parted by", "--delimiter"),
        arguments("a\nb\n", "", "line 1", "--delimiter"),
        arguments("a,b\nb,\n", "", "line 2", "target is empty"),
        arguments("a\tb\t1\nb\t\t2\nc\td\t2\n", "", "line 2", "target is empty"),
        arguments("a b\nNew York b\nb c\n", "", "line 2", "double quotes"),
        arguments("a,b\nDoe, J,b\n", "", "line 2", "3 fields where 2"),
        arguments("a,b\n\"c,d\ne,f\n", "", "line 2", "not closed"),
        arguments("\"c,d\ne,f\n", "", "line 1", "not closed"),
        arguments("a,b\n\"c\nd\",e\n", "", "line 2", "line break"),
        arguments("a,b,x;y\nb,c,x;z\na;b,c\nb;c,d\n", "", "parted by", "--delimiter"),
        arguments("a b 1,5\nb c 2,5\n", "", "parted by", "--delimiter"),
        arguments("1,2\n2,3\nsource,target\n3,1\n", "", "line 3", "--no-header"),
        arguments("id,source,sink\n1,a,b\n", "", "not clear", "--source-column"),
        arguments(",x,y\na,1,2\nb,2,3\n", "", "not clear", "--source-column"),
        arguments("src,dst,weight\na,b,1\nb,c,-2\n", "", "line 3", "'-2' is negative"),
        arguments("src,dst,weight\na,b,\n", "", "line 2", "weight is missing"),
        arguments("src,dst,weight\na,b\n", "", "line 2", "weight is missing"),
        arguments("src,dst,weight\na,b,NaN\n", "", "line 2", "not a finite number"),
        arguments("src,dst,weight\na,b,1e999\n", "", "line 2", "not a finite number"),
        arguments("src,dst,weight\na,b,1e-999\n", "", "line 2", "too small"),
        arguments("src,dst,weight\na,b,2f\n", "", "line 2", "not a finite number"),
        arguments("src,dst,weight\na,b,1,5\n", "", "line 2", "4 fields where 3"),
        arguments("src,dst,weight\na,b,\"1,234\"\n", "", "line 2", "thousands"),
        arguments("src;dst;weight\na;b;1,5\nb;c;1.234\n", "", "line 3", "thousands"),
        arguments("src,dst\na,b\n", "--weight-column=cost", "'cost' matches no", "'src', 'dst'"),
        arguments("1 2\n", "--target-column=3", "'3' matches no", "from 1 to 2"),
        arguments("1 2\n", "--source-column=2", "both be column 2", "--target-column"),
        arguments("1 2\n", "--weight-column=2", "holds ids", "--weight-column"),
        arguments("% sym posweighted\n1 2\n", "", "line 1", "--unweighted"),
        arguments("src,dst,type\na,b,directed\na,c,wrote\n", "", "line 3", "--undirected"),
        arguments("{\"nodes\": [1, 2]}", "", "JSON", "edge list"),
        arguments("1 2\n", "--format=parquet", "not parquet", "--format"),
        arguments("1 2\n", "--format=xls", "--format 'xls'", "graphml"),
        arguments("1 2\n", "--encoding=klingon", "--encoding 'klingon'", "UTF-8"),
        arguments("1 2\n", "--delimiter=ab", "--delimiter 'ab'", "tab"),
        arguments("1 2\n", "--source-column=0", "--source-column '0'", "from 1"),
        arguments("1 2\n", "--unweighted --weight-column=3", "--unweighted", "contradict"));
  }

  @ParameterizedTest
  @MethodSource("refused")
  void refusesWithPlaceAndRemedy(String text, String flags, String one, String other) {
    assertRefused(() -> read(text, flags), one, other);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true, ''",
    "UTF-16LE, true, ''",
    "UTF-16BE, true, --encoding=windows-1252",
    "UTF-16LE, false, ''",
    "UTF-16BE, false, ''",
    "UTF-32LE, true, ''",
    "windows-1252, false, --encoding=cp1252",
    "GB18030, false, --encoding=GB18030"
  })
  void decodes(String charset, boolean marked, String flags) {
    String text = (marked ? "\ufeff" : "") + "Source,Target\r\nZoë,€uro\r\n";
    Path file = Reading.write(folder.resolve("g.csv"), text.getBytes(Charset.forName(charset)));
    assertThat(Reading.of(file, flags).edges()).containsExactly("Zoë>€uro");
  }

  @Test
  void doesNotGuessACodePage() {
    byte[] bytes = "# café\na,b\nZoë,b\n".getBytes(Charset.forName("windows-1252"));
    Path file = Reading.write(folder.resolve("g.csv"), bytes);
    assertRefused(() -> Reading.of(file, ""), "line 3", "--encoding windows-1252");
  }

  @Test
  void directionComesFromDeclarationsAndNotFromComments() {
    assertThat(read("# Directed graph\n1 2\n", "").directed()).isFalse();
    assertThat(read("1 2\n", "--directed").directed()).isTrue();
    assertThat(read("% asym unweighted\n1 2\n", "").directed()).isTrue();
    assertThat(read("% asym unweighted\n1 2\n", "--undirected").directed()).isFalse();
    assertThat(read("Source,Target,Type\na,b,Directed\n", "").directed()).isTrue();
    assertThat(read("Source,Target,Type\na,b,friend\n", "").directed()).isFalse();
  }

  @Test
  void saysWhatItIgnoredOrGuessed() {
    Reading extra = read("src,dst,cost\na,b,2\n", "");
    assertThat(extra.weighted()).isFalse();
    assertThat(extra.notices()).contains("'cost' was ignored", "--weight-column");
    assertThat(read("id_1,id_2\n1,2\n", "").notices()).contains("header", "--no-header");
    assertThat(read("a b\n#c d\n", "").notices()).contains("line 2", "'#c d'", "double quotes");
    assertThat(read("who,whom\n" + "a,b\nb,c\n".repeat(9), "").notices()).contains("--header");
    assertThat(read("1,2.0\n2,3.0\n", "").notices()).contains("'2', '2.0' are different");
    assertThat(read("source,target\na,b\n", "").notices()).isEmpty();
  }

  @Test
  void messagesHoldNoControlCharacters() {
    assertRefused(() -> read("a b\n\033[2J\n", ""), "'\\u001b[2J'");
  }
}
