package io.hitwalk.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.Chunk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded random input for the parsers, with no Spark. */
class ParserFuzzTest {
  private static final int ROUNDS = Integer.getInteger("hitwalk.fuzz.rounds", 1500);
  private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");

  private static final List<String> SEEDS =
      List.of(
          GraphFormatsTest.MATRIX,
          GraphFormatsTest.GML,
          GraphFormatsTest.GRAPHML,
          "Title\nSource,Target,Type,Weight\n\"a, b\",c,Directed,1.5\nc,d,Undirected,2\n",
          "% sym posweighted\n1\t2\t3\n2\t3\t.5\n",
          "# from to\n1 2\n2 3\n#3 4\n",
          "sep=;\na;b;c;1,5\n%C3;c;d;2\n");

  private static final List<String> SCRAPS =
      List.of(
          "\"",
          "\"\"",
          "\\",
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\r",
          "#",
          "%",
          "[",
          "]",
          "<",
          ">",
          "&",
          "&#",
          "{",
          "}",
          "-",
          "0",
          "77",
          "e9",
          ".",
          "\0",
          "\377",
          "\357\273\277",
          "\302\240",
          "\037\213",
          "source",
          "target",
          "weight",
          "graph",
          "->",
          "<!DOCTYPE a [");

  private static final List<String> FLAGS =
      List.of(
          "",
          "",
          "--header",
          "--no-header",
          "--unweighted",
          "--weight-column=3",
          "--source-column=target",
          "--delimiter=,",
          "--path-counts",
          "--encoding=UTF-16",
          "--format=gml",
          "--format=graphml",
          "--format=mtx");

  private final Configuration conf = new Configuration();
  @TempDir Path folder;

  /** Reads a file in pieces that start at the cuts, and returns its edges. */
  private List<String> read(String text, Shape shape, ReadOptions options, long... cuts) {
    Path path = Reading.write(folder.resolve("f"), text.getBytes(ISO_8859_1));
    List<DataFile> files = DataFile.list(conf, path.toString(), notice -> {});
    FileKind kind = FileKind.of(files, conf, shape, options);
    kind.check("f", shape, options);
    Format format = kind.format();
    LineFormat lines = FileInput.lineFormat(files, conf, format, shape, options);
    Cursor.Opener<Split> opener =
        (split, sink) -> {
          if (lines == null) {
            return FileInput.openWhole(split.file, conf, format, options, sink);
          }
          sink.begin(split.file.name, split.start > 0);
          return lines.open(split, conf, sink);
        };
    List<Split> splits = new ArrayList<>();
    for (int i = 0; i <= cuts.length; i++) {
      splits.add(
          new Split(
              files.get(0), i == 0 ? 0 : cuts[i - 1], i < cuts.length ? cuts[i] : Split.REST));
    }
    List<String> edges = new ArrayList<>();
    new Pieces<>(splits.iterator(), opener, false)
        .forEachRemaining(
            piece -> {
              if (piece instanceof Chunk chunk) {
                for (int row = 0; row < chunk.edgeRows(); row++) {
                  assertThat(chunk.weight(row)).isFinite().isNotNegative();
                }
                edges.addAll(Reading.edges(chunk));
              } else {
                Ledger ledger = Ledger.of(((Receipt) piece).tallies, "line");
                assertThat(format != Format.TEXT || accountsForEveryLine(ledger)).isTrue();
              }
            });
    return edges;
  }

  private static boolean accountsForEveryLine(Ledger ledger) {
    return ledger.lines()
        == Stream.of(Mark.values())
            .filter(mark -> mark == Mark.ROW || mark.name().endsWith("_LINE"))
            .mapToLong(ledger::count)
            .sum();
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Test
  void damagedFilesGiveRowsOrACleanError() {
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder text = new StringBuilder(pick(random, SEEDS));
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        int cut = random.nextInt(8) == 0 ? random.nextInt(80) : random.nextInt(3);
        text.replace(at, at + cut, random.nextInt(4) == 0 ? "" : pick(random, SCRAPS));
      }
      Shape shape = random.nextBoolean() ? Shape.EDGES : pick(random, List.of(Shape.values()));
      String flags = pick(random, FLAGS);
      try {
        read(text.toString(), shape, Reading.options(flags));
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).doesNotContain("Exception", "\n");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(shape + " " + flags + " on:\n" + text, e);
      }
    }
    assertThat(refused).isBetween(ROUNDS / 20, ROUNDS - ROUNDS / 20);
  }

  @Test
  void whatIsWrittenIsReadBackWhereverTheFileIsCut() {
    Random random = new Random(2);
    List<String> letters = List.of("a", "7", "0", "#", "%", "\"", ",", ";", "|", "b c", "\\", "-");
    for (int round = 0; round < ROUNDS / 4; round++) {
      String delimiter = pick(random, List.of(",", ";", "\t", " ", "|"));
      StringBuilder text = new StringBuilder("source" + delimiter + "target\n");
      int header = text.length();
      List<String> expected = new ArrayList<>();
      for (int rows = 1 + random.nextInt(8); rows > 0; rows--) {
        List<String> ids = new ArrayList<>();
        for (String after : List.of(delimiter, pick(random, LINE_ENDS))) {
          String id = pick(random, letters) + (random.nextBoolean() ? "" : pick(random, letters));
          ids.add(id);
          text.append(id.matches("\\w+") ? id : '"' + id.replace("\"", "\"\"") + '"').append(after);
        }
        expected.add(String.join(">", ids));
      }
      long[] cuts = random.longs(3, header, text.length()).sorted().distinct().toArray();
      assertThat(read(text.toString(), Shape.EDGES, new ReadOptions(), cuts))
          .as(text.toString())
          .isEqualTo(expected);
    }
  }
}
