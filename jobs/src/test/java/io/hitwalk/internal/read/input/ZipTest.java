package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.read.file.SizeLimit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Zip archives, and the limits of what one task unpacks. */
class ZipTest {
  private static final String EDGES = "1 2\n2 3\n";
  private static final String PROSE = "This is the network of the web of one campus.\n";

  @TempDir Path folder;

  /** An archive of names and their texts, which alternate. */
  static byte[] zip(String... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < members.length; i += 2) {
        zip.putNextEntry(new ZipEntry(members[i]));
        zip.write(members[i + 1].getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return bytes.toByteArray();
  }

  private Reading read(byte[] bytes) {
    return Reading.of(Reading.write(folder.resolve("g.zip"), bytes), "");
  }

  /** Changes a 32-bit field of the first member's entry in the archive's directory. */
  private static byte[] stating(byte[] zip, int offset, int value) {
    int entry = new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
    return ByteBuffer.wrap(zip)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(entry + offset, value)
        .array();
  }

  @Test
  void theOneGraphAmongItsNotesIsReadAndNamed() throws IOException {
    Reading reading =
        read(
            zip("readme.html", "<p>", "web.txt", PROSE, "d/web.edges", EDGES, "__MACOSX/._w", "x"));
    assertThat(reading.edges()).containsExactly("1>2", "2>3");
    assertThat(reading.facts()).containsEntry("member", "d/web.edges");
    assertThat(reading.notices()).contains("readme.html", "web.txt");
  }

  @Test
  void theMembersNameShowsItsFormat() throws IOException {
    assertThat(read(zip("citation.adjlist", "1 2 3\n")).edges()).containsExactly("1>2", "1>3");
  }

  @Test
  void severalGraphsOrNoneAreRefused() throws IOException {
    assertRefused(() -> read(zip("a.txt", EDGES, "b.txt", EDGES)), "a.txt", "b.txt", "Unpack");
    assertRefused(() -> read(zip("README", PROSE)), "no member", "README");
    assertRefused(() -> read(zip("[Content_Types].xml", "<a/>")), "spreadsheet");
  }

  @Test
  void aDamagedArchiveIsRefused() throws IOException {
    byte[] whole = zip("g.txt", EDGES.repeat(10_000));
    assertRefused(() -> read(Arrays.copyOf(whole, whole.length / 2)), "g.zip");
    assertRefused(() -> read(stating(whole.clone(), 16, 1)), "checksum");
    assertRefused(() -> read(stating(whole.clone(), 24, 8)), "size");
  }

  @Test
  void aMemberPastTheLimitIsRefusedBeforeItIsUnpacked() throws IOException {
    assertRefused(() -> read(stating(zip("g.txt", EDGES), 24, (1 << 30) + 1)), "1 GiB", "Unpack");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {"*Vertices 2\n*Arcs\n", "%%MatrixMarket matrix array real general\n2 2\n"})
  void aWholeFileFormatPastItsLimitIsRefusedBeforeItIsParsed(String start) throws IOException {
    Path file = folder.resolve("g.gz");
    byte[] lines = "not a number\n".repeat(1 << 16).getBytes(UTF_8);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(start.getBytes(UTF_8));
      for (long size = 0; size <= SizeLimit.WHOLE_FILE.bytes; size += lines.length) {
        out.write(lines);
      }
    }
    assertRefused(() -> Reading.of(file, ""), "256 MiB", "edge list");
  }
}
