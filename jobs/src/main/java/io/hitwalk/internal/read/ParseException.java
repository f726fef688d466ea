package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;

/** Bad input, as a parser sees it: a cause and a remedy. Whoever catches it adds the place. */
public final class ParseException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The line at fault, or 0 for wherever the reader now is. */
  public final long line;

  public final String reason;

  public ParseException(String reason) {
    this(0, reason);
  }

  public ParseException(long line, String reason) {
    super(reason, null, false, false);
    this.line = line;
    this.reason = reason;
  }

  /** What it means when a decompressor or a decoder gives up. */
  public static ParseException damaged(IOException e) {
    if (e instanceof CharacterCodingException) {
      return new ParseException(
          "the file is cut short, or not valid in its encoding. Name the right one with --encoding,"
              + " or save it as UTF-8.");
    }
    String detail = e.getMessage() == null ? "" : " (" + Messages.reason(e) + ")";
    return new ParseException(
        "the file is damaged or cut short" + detail + ". Copy or write it again.");
  }

  public InvalidInputException in(String source) {
    return new InvalidInputException(source + (line > 0 ? ", line " + line : "") + ": " + reason);
  }
}
