package io.hitwalk.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hitwalk.errors.InvalidInputException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the character set of a file. A legacy code page is never guessed. */
public final class Encodings {
  public static final char BYTE_ORDER_MARK = 0xFEFF;

  /** What a decoder leaves where bytes are invalid. */
  public static final char REPLACEMENT = 0xFFFD;

  /** In this order, since the mark of UTF-32LE starts with that of UTF-16LE. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private static final Pattern XML_DECLARATION =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)");

  /** Text is taken for UTF-16 if over one in this many bytes is zero. In ASCII one in two is. */
  private static final int BYTES_PER_ZERO = 16;

  /**
   * Binary data has zeros at even and odd offsets alike, so one kind must prevail this strongly.
   */
  private static final int ZERO_IMBALANCE = 8;

  private Encodings() {}

  static Charset named(String name) {
    try {
      return Charset.forName(name.strip());
    } catch (IllegalArgumentException e) {
      String remedy = " is unknown. Use a name such as UTF-8, UTF-16, windows-1252 or ISO-8859-1.";
      throw new InvalidInputException("--encoding " + Messages.quote(name) + remedy, e);
    }
  }

  /** The encoding by byte-order mark, else as given, else by zero bytes or an XML declaration. */
  public static Charset of(byte[] start, @Nullable String given) {
    for (Charset charset : MARKED) {
      byte[] mark = String.valueOf(BYTE_ORDER_MARK).getBytes(charset);
      if (Arrays.equals(start, 0, Math.min(start.length, mark.length), mark, 0, mark.length)) {
        return charset;
      }
    }
    if (given != null && !named(given).equals(UTF_16)) {
      return named(given);
    }
    // Latin text in UTF-16 has many zero bytes, nearly all at even or all at odd offsets.
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    int excess = Math.max(zeros[0], zeros[1]) - ZERO_IMBALANCE * Math.min(zeros[0], zeros[1]);
    if (excess > start.length / BYTES_PER_ZERO) {
      return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }
    if (given != null) {
      return UTF_16;
    }
    Matcher xml = XML_DECLARATION.matcher(new String(start, ISO_8859_1));
    boolean declared =
        xml.lookingAt()
            && Character.isLetterOrDigit(xml.group(1).charAt(0))
            && Charset.isSupported(xml.group(1));
    return declared && extendsAscii(named(xml.group(1))) ? named(xml.group(1)) : UTF_8;
  }

  /** Whether bytes below 128 are ASCII, so that lines can be split without decoding. */
  public static boolean extendsAscii(Charset charset) {
    if (charset.equals(UTF_8)) {
      return true;
    }
    byte[] ascii = new byte[128];
    for (int i = 0; i < ascii.length; i++) {
      ascii[i] = (byte) i;
    }
    return charset.canEncode()
        && charset.newEncoder().maxBytesPerChar() == 1
        && new String(ascii, charset).equals(new String(ascii, US_ASCII));
  }

  public static ParseException invalid(String what, Charset charset) {
    return new ParseException(
        ("%s is not valid %s. Name the file's encoding, as in --encoding windows-1252, or"
                + " save it as UTF-8.")
            .formatted(what, charset.name()));
  }
}
