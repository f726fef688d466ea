package io.hitwalk.internal.read.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.internal.read.ParseException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * Splits bytes into lines at LF, CRLF or CR, without copying or decoding them. The current line is
 * {@code buffer[start, end)}, without any byte-order mark.
 */
public final class Lines {

  /** Keeps a file with no line breaks from exhausting a task's memory. */
  private static final int MAX_LINE_BYTES = 64 << 20;

  final Charset charset;
  public byte[] buffer = new byte[1 << 16];
  public int start;
  public int end;

  private final InputStream in;
  private final boolean utf8;

  /** Where {@code buffer[0]} is in the file. */
  private long base;

  /** Where the next line starts. */
  private int nextStart;

  private int limit;

  Lines(InputStream in, Charset charset, long offset) {
    this.in = in;
    this.charset = charset;
    this.utf8 = charset.equals(UTF_8);
    this.base = offset;
  }

  /** Where in the file the next line starts. */
  public long offset() {
    return base + nextStart;
  }

  public boolean next() throws IOException {
    start = nextStart;
    if (!extend()) {
      return false;
    }
    // Concatenated files have a byte-order mark wherever one of them began.
    while (utf8
        && end - start >= 3
        && buffer[start] == (byte) 0xEF
        && buffer[start + 1] == (byte) 0xBB
        && buffer[start + 2] == (byte) 0xBF) {
      start += 3;
    }
    return true;
  }

  /** Makes the next line, if there is one, part of the current line. */
  boolean extend() throws IOException {
    end = nextStart;
    if (end == limit && !refill()) {
      return false;
    }
    do {
      byte[] bytes = buffer;
      int at = end;
      while (at < limit && bytes[at] != '\n' && bytes[at] != '\r') {
        at++;
      }
      end = at;
    } while (end == limit && refill());
    boolean cr = end < limit && buffer[end] == '\r';
    boolean crlf = cr && (end + 1 < limit || refill()) && buffer[end + 1] == '\n';
    nextStart = Math.min(limit, end + (crlf ? 2 : 1));
    return true;
  }

  /** Reads more, keeping the current line. */
  private boolean refill() throws IOException {
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, limit - start);
      base += start;
      limit -= start;
      nextStart = Math.max(nextStart - start, 0);
      end -= start;
      start = 0;
    }
    if (limit == buffer.length) {
      if (limit >= MAX_LINE_BYTES) {
        throw new ParseException(
            "a line is longer than 64 MiB. Check that the file has one row a line.");
      }
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    int count;
    do {
      count = in.read(buffer, limit, buffer.length - limit);
    } while (count == 0);
    limit += Math.max(count, 0);
    return count > 0;
  }

  /** The line's first byte that is not blank, or {@link #end}. */
  int firstVisible() {
    int at = start;
    while (at < end && Fields.isBlank(buffer[at])) {
      at++;
    }
    return at;
  }

  public String text() {
    return new String(buffer, start, end - start, charset);
  }
}
