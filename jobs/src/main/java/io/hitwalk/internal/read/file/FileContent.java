package io.hitwalk.internal.read.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.internal.read.Encodings;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.ReadOptions;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;

/** An open file, with its compression and encoding detected from its first bytes. */
public final class FileContent implements Closeable {
  public static final String UNCOMPRESSED = "none";

  /** Large enough that a remote file system is not asked for each line. */
  private static final int BUFFER = 64 << 10;

  /** How many bytes are examined to detect the compression, the encoding and the format. */
  private static final int PEEK = 8192;

  public final DataFile source;
  public final ReadOptions options;
  public final String compression;
  public final Charset charset;
  private final Configuration conf;
  private final FSDataInputStream file;
  private final @Nullable ZipArchive zip;
  private final byte[] start;

  /** The name of the file, or of the member of a zip that is read. */
  private final String name;

  private final InputStream bytes;

  public interface ContentFunction<T> extends Serializable {
    T apply(FileContent content) throws IOException;
  }

  private FileContent(
      FSDataInputStream file,
      DataFile source,
      Configuration conf,
      ReadOptions options,
      SizeLimit limit)
      throws IOException {
    this.file = file;
    this.source = source;
    this.conf = conf;
    this.options = options;
    InputStream stored = new BufferedInputStream(new Unchecked(file), BUFFER);
    boolean zipped = new String(peek(stored), ISO_8859_1).startsWith(ZipArchive.SIGNATURE);
    if (zipped && source.name.matches("(?is).*\\.(xls[xmb]|ods)")) {
      throw ZipArchive.spreadsheet();
    }
    this.zip = zipped ? new ZipArchive(file, source.length) : null;
    if (zip == null || zip.isNpz()) {
      this.name = source.path().getName();
      limit.check(source.length);
    } else {
      this.name = zip.graph();
      limit.check(zip.size(name));
      SizeLimit.ZIP_MEMBER.check(zip.size(name));
      stored = new BufferedInputStream(zip.open(name), BUFFER);
    }
    String method = compression(new String(peek(stored), ISO_8859_1), name);
    this.compression = zipped ? "zip" : method;
    InputStream unpacked =
        method.equals(UNCOMPRESSED) ? stored : new BufferedInputStream(unpack(stored, method));
    this.start = peek(unpacked);
    this.bytes =
        (zipped && limit == SizeLimit.NONE ? SizeLimit.ZIP_MEMBER : limit).enforce(unpacked);
    this.charset = Encodings.of(start, options.encoding);
  }

  public static FileContent open(DataFile file, Configuration conf, ReadOptions options)
      throws IOException {
    return open(file, conf, options, SizeLimit.NONE);
  }

  private static FileContent open(
      DataFile file, Configuration conf, ReadOptions options, SizeLimit limit) throws IOException {
    FSDataInputStream in;
    try {
      in = DataFile.fileSystem(file.path(), conf).open(file.path());
    } catch (IOException e) {
      throw DataFile.isUserError(e) ? DataFile.unreadable(e) : new UncheckedIOException(e);
    }
    try {
      return new FileContent(in, file, conf, options, limit);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Reads a file on the driver, and turns failures into messages that name it. */
  public static <T> T inspect(
      DataFile file, Configuration conf, ReadOptions options, ContentFunction<T> function) {
    return file.attempt(() -> open(file, conf, options).consume(function));
  }

  /** Reads the file from its start, and leaves this stream where it is. */
  public <T> T reread(ContentFunction<T> function) throws IOException {
    return open(source, conf, options).consume(function);
  }

  private <T> T consume(ContentFunction<T> function) throws IOException {
    try (this) {
      return function.apply(this);
    }
  }

  /** Refuses a file that unpacks to more than a limit, in far less time than parsing would take. */
  public void checkSize(SizeLimit limit) throws IOException {
    try (FileContent content = open(source, conf, options, limit)) {
      if (!content.compression.equals(UNCOMPRESSED)) {
        content.bytes.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(PEEK);
    byte[] start = in.readNBytes(PEEK);
    in.reset();
    return start;
  }

  private static String compression(String start, String name) {
    if (start.startsWith("\037\213")) {
      return "gzip";
    } else if (start.startsWith("BZh")
        && (start.startsWith("1AY&SY", 4) || start.startsWith("\027rE8P", 4))) {
      return "bzip2";
    } else if (start.startsWith("\3757zXZ")) {
      return "xz";
    } else if (start.startsWith("(\265/\375")) {
      return "zstd";
    }
    // Hadoop's own framings, which Spark writes, have no signature.
    String suffix = name.substring(name.lastIndexOf('.') + 1);
    boolean framed = name.contains(".") && suffix.matches("snappy|lz4|deflate");
    return framed && !start.isEmpty() && !start.startsWith("PAR1") ? suffix : UNCOMPRESSED;
  }

  private InputStream unpack(InputStream in, String method) throws IOException {
    return switch (method) {
      case "gzip" -> new GzipCompressorInputStream(in, true);
      case "bzip2" -> new BZip2CompressorInputStream(in, true);
      case "xz" -> new XZCompressorInputStream(in, true);
      case "zstd" -> new ZstdCompressorInputStream(new LastByteApart(in));
      default -> {
        CompressionCodec codec =
            new CompressionCodecFactory(conf).getCodec(new Path("f." + method));
        if (codec == null || (!method.equals("deflate") && peek(in)[0] != 0)) {
          throw new ParseException(
              "Hadoop cannot undo this compression. Unpack the file, or use gzip or zstd.");
        }
        yield codec.createInputStream(in);
      }
    };
  }

  /** The first bytes after decompression, each as one character. */
  public String startAsBytes() {
    return new String(start, ISO_8859_1);
  }

  public String startAsText() {
    return new String(start, charset).replace(Encodings.BYTE_ORDER_MARK, ' ');
  }

  /** Whether the name ends in a suffix, or in that and one more, such as .gz. */
  public boolean hasSuffix(String suffix) {
    return name.matches("(?is).*\\." + suffix + "(\\.\\w{2,4})?");
  }

  public boolean isNpz() {
    return zip != null && zip.isNpz();
  }

  public ZipArchive archive() {
    return Objects.requireNonNull(zip);
  }

  /** The members of a zip, starting with the one that is read; empty for any other file. */
  public List<String> members() {
    return zip == null || zip.isNpz()
        ? List.of()
        : Stream.concat(Stream.of(name), zip.names().stream()).distinct().toList();
  }

  /** Whether {@link #linesFrom} can start in the middle. */
  public boolean isSeekable() {
    return compression.equals(UNCOMPRESSED) && Encodings.extendsAscii(charset);
  }

  /** All the lines. Text in an encoding that does not extend ASCII is converted to UTF-8. */
  @SuppressWarnings("deprecation") // The builder is newer than some clusters' Commons IO.
  public Lines lines() {
    if (Encodings.extendsAscii(charset)) {
      return new Lines(bytes, charset, 0);
    }
    Reader strict = new InputStreamReader(bytes, charset.newDecoder());
    return new Lines(new ReaderInputStream(strict, UTF_8), UTF_8, 0);
  }

  /** The lines that start at or after an offset above 0. */
  public Lines linesFrom(long offset) throws IOException {
    try {
      file.seek(offset - 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Lines lines = new Lines(new Unchecked(file), charset, offset - 1);
    lines.next();
    return lines;
  }

  /** The characters, with {@link Encodings#REPLACEMENT} for invalid bytes. */
  public Reader characters() {
    return new InputStreamReader(bytes, charset);
  }

  @Override
  public void close() throws IOException {
    try (file) {
      bytes.close();
    }
  }

  /**
   * Returns a stream's last byte in a read of its own. Otherwise zstd-jni accepts a file as
   * complete if any frame ended in its last read, even when the following frame is truncated.
   */
  private static final class LastByteApart extends PushbackInputStream {
    LastByteApart(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = super.read(bytes, offset, length);
      if (count > 1) {
        unread(bytes[offset + --count]);
      }
      return count;
    }
  }

  /** Makes storage errors unchecked, so that any later {@link IOException} means bad data. */
  private static final class Unchecked extends ProxyInputStream {
    Unchecked(InputStream in) {
      super(in);
    }

    @Override
    protected void handleIOException(IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
