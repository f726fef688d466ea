package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;

/** Bad input, as a parser sees it: a cause and a remedy. Whoever catches it adds the place. */
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The line at fault, or 0 for wherever the reader now is. */
  final long line;

  final String reason;

  Fault(String reason) {
    this(0, reason);
  }

  Fault(long line, String reason) {
    super(reason, null, false, false);
    this.line = line;
    this.reason = reason;
  }

  /** What it means when a decompressor or a decoder gives up. */
  static Fault damaged(IOException e) {
    if (e instanceof CharacterCodingException) {
      return new Fault(
          "the file is cut short, or not valid in its encoding. Name the right one with --encoding,"
              + " or save it as UTF-8.");
    }
    String detail = e.getMessage() == null ? "" : " (" + Words.reason(e) + ")";
    return new Fault("the file is damaged or cut short" + detail + ". Copy or write it again.");
  }

  InvalidInputException in(String source) {
    return new InvalidInputException(source + (line > 0 ? ", line " + line : "") + ": " + reason);
  }
}
