package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static io.hitwalk.internal.read.input.Reading.write;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.testing.Cached;
import io.hitwalk.testing.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths, parts, compression, splits and the cache. */
class FilesTest {
  @TempDir Path folder;

  private static JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
  }

  @Test
  void readsEachPartByItsOwnHeader() {
    write(folder.resolve("part-0"), "");
    write(folder.resolve("part-1"), "src,dst,weight\na,b,2\n");
    write(folder.resolve("part-2"), "b,c,3\n");
    write(folder.resolve("sub/part-3"), "Weight;Dst;Src\n4;d;c\n");
    write(folder.resolve("_SUCCESS"), "not a row");
    write(folder.resolve(".part-1.crc"), "stale");
    Reading reading = Reading.of(folder, "");
    assertThat(reading.edges()).containsExactly("a>b:2", "b>c:3", "c>d:4");
    assertThat(reading.count("header_lines")).isEqualTo(2);
    assertThat(reading.count("files")).isEqualTo(4);
    assertThat(Reading.of(folder + "/*-{1,2}", "").edges()).containsExactly("a>b:2", "b>c:3");
    assertRefused(() -> Reading.of(folder, "--header"), "part-2, line 1", "--header");
  }

  @Test
  void knowsTheHeaderOfAPartWithNoRows() {
    write(folder.resolve("part-0"), "u,v\n");
    write(folder.resolve("part-1"), "u,v\n1,2\n");
    assertThat(Reading.of(folder, "").edges()).containsExactly("1>2");
  }

  @Test
  void saysWhenItGuessesTheHeaderOfALaterPart() {
    write(folder.resolve("part-0"), "1,2\n2,3\n");
    write(folder.resolve("part-1"), "u,v\n3,4\n");
    Reading reading = Reading.of(folder, "");
    assertThat(reading.edges()).containsExactly("1>2", "2>3", "3>4");
    assertThat(reading.notices()).contains("part-1, line 1 ('u,v')", "--no-header");
  }

  @Test
  void refusesPartsThatDisagree() {
    write(folder.resolve("a.csv"), "src,dst,weight\na,b,2\n");
    write(folder.resolve("b.csv"), "src,dst\nb,c\n");
    assertRefused(() -> Reading.of(folder, ""), "b.csv, line 2", "a.csv, line 2", "--unweighted");
    write(folder.resolve("b.csv"), "graph [ ]");
    assertRefused(() -> Reading.of(folder, ""), "b.csv", "gml", "glob");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b,c.txt", "g[1]{x}*?.txt", "100%25 #1.txt", "10:30.txt", "_g", "g.gz"})
  void takesAPathThatExistsAsItStands(String name) {
    Path file = write(folder.resolve(name).resolve(name), "1 2\n");
    assertThat(Reading.of(file, "").edges()).containsExactly("1>2");
  }

  @Test
  void refusesPathsThatLeadNowhere() {
    assertRefused(() -> Reading.of(folder.resolve("no.csv"), ""), "no.csv does not exist");
    assertRefused(() -> Reading.of("no 10:30.csv", ""), "does not exist");
    assertRefused(() -> Reading.of(folder + "/[.csv", ""), "does not exist");
    assertRefused(() -> Reading.of(folder + "/*.csv", ""), "matches no file");
    assertRefused(() -> Reading.of(folder, ""), "holds no files");
    assertRefused(() -> Reading.of("nosuch:///g.csv", ""), "scheme");
    assertRefused(() -> Reading.of("", ""), "not a path");
    Path zip = write(folder.resolve("g.xlsx"), "PK\3\4\0\0");
    assertRefused(() -> Reading.of(zip, ""), "spreadsheet");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
  void unpacksEveryMemberAndNoticesATruncatedOne(String method) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String member : List.of("1 2\n".repeat(50_000), "2 3\n")) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
        out.write(member.getBytes(UTF_8));
      }
    }
    Path file = write(folder.resolve("g"), bytes.toByteArray());
    assertThat(Reading.of(file, "").edges()).hasSize(50_001).endsWith("2>3");
    write(file, Arrays.copyOf(bytes.toByteArray(), bytes.size() - 5));
    assertRefused(() -> Reading.of(file, ""), "damaged or cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"g.snappy", "g.lz4", "g.deflate"})
  void unpacksHadoopsOwnFramings(String name) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressionCodecFactory(context().hadoopConfiguration())
            .getCodec(new org.apache.hadoop.fs.Path(name))
            .createOutputStream(bytes)) {
      out.write("1 2\n".getBytes(UTF_8));
    }
    Path file = write(folder.resolve(name), bytes.toByteArray());
    assertThat(Reading.of(file, "").edges()).containsExactly("1>2");
  }

  @Test
  void splitsALargeFileAndStillNamesTheLine() {
    int rows = 700_000;
    StringBuilder text = new StringBuilder("# big\r\nsource,target\r\n");
    for (int i = 0; i < rows; i++) {
      text.append(i).append(',').append(i + 1).append("\r\n");
    }
    Path file = write(folder.resolve("big.csv"), text.toString());
    try (Input input = Inputs.edges(TestSpark.session(), file.toString(), new ReadOptions())) {
      assertThat(input.chunks().getNumPartitions()).isGreaterThan(1);
      assertThat(input.edgeRows()).isEqualTo(rows);
      assertThat(input.idCountBound()).isEqualTo(rows + input.chunks().count());
      assertThat(Arrays.stream(input.chunkBytes()).flatMapToLong(Arrays::stream).boxed().toList())
          .isEqualTo(input.chunks().map(chunk -> chunk.bytes()).collect());
    }
    write(file, text + "oops\r\n");
    assertRefused(() -> Reading.of(file, ""), "line " + (rows + 3) + ":", "'oops'");
  }

  @Test
  void recomputesTheSameRowsOrSaysThatTheFileChanged() {
    Path file = write(folder.resolve("g.txt"), "b a\nc b\n");
    Input input = Inputs.edges(TestSpark.session(), file.toString(), new ReadOptions());
    write(file, "b a\nc a\n");
    assertThat(Reading.of(input).edges()).as("from the cache").containsExactly("b>a", "c>b");
    assertThatThrownBy(() -> input.chunks().count()).hasMessageContaining("gave other rows");
    write(file, "b a\nc b\n");
    assertThat(Reading.of(input).edges()).containsExactly("b>a", "c>b");
  }

  @Test
  void readsInOneJobAndLeavesNothingCached() {
    Cached cached = new Cached(context());
    Path file = write(folder.resolve("g.txt"), "1 2\n");
    int before = context().sc().dagScheduler().numTotalJobs();
    Inputs.edges(TestSpark.session(), file.toString(), new ReadOptions()).close();
    assertThat(context().sc().dagScheduler().numTotalJobs()).isEqualTo(before + 1);
    for (String bad : List.of("1 2\n3\n", "# no rows\n")) {
      assertRefused(() -> Reading.of(write(file, bad), ""), "g.txt");
    }
    assertThat(cached.ids()).isEmpty();
  }

  @Test
  void readsIdsAsPeopleSaveThem() {
    Configuration conf = context().hadoopConfiguration();
    String text = "# targets\r\n 007 \r\n\r\nNew York,,\r\n,,\r\n\"Doe, J\"\rRoe, K\n#tag\nNA";
    Path file = write(folder.resolve("t.txt"), text.getBytes(UTF_16));
    assertThat(IdFiles.ids(conf, file.toString(), new ReadOptions(), notice -> {}))
        .containsExactly("007", "New York", "Doe, J", "Roe, K", "#tag", "NA");
    write(file, new byte[] {'a', '\n', 'Z', 'o', (byte) 0xEB});
    assertRefused(
        () -> IdFiles.ids(conf, file.toString(), new ReadOptions(), notice -> {}),
        "line 2",
        "--encoding");
    assertThat(
            IdFiles.ids(conf, file.toString(), Reading.options("--encoding=latin1"), notice -> {}))
        .containsExactly("a", "Zoë");
    write(file, "\n");
    assertRefused(
        () -> IdFiles.ids(conf, file.toString(), new ReadOptions(), notice -> {}), "no ids");
  }

  @Test
  void readsPairsInOrder() {
    Path file = write(folder.resolve("p.csv"), "\ufeffTarget;Source;weight\nb;z;x\n1;007;\n");
    assertThat(IdFiles.pairs(TestSpark.session(), file.toString(), new ReadOptions(), notice -> {}))
        .containsExactly(new String[] {"z", "b"}, new String[] {"007", "1"});
    write(file, "a b\nc\n");
    assertRefused(
        () -> IdFiles.pairs(TestSpark.session(), file.toString(), new ReadOptions(), notice -> {}),
        "line 2");
  }
}
