package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;

/** Bad input, with its cause and a remedy. The code that catches it adds the file and the line. */
public final class ParseException extends RuntimeException {

  /** The offending line, or 0 for the reader's current line. */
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

  /** The error for data that a decompressor or a decoder rejects. */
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

  public ParseException at(long line) {
    return new ParseException(line, reason);
  }

  public InvalidInputException in(String source) {
    return new InvalidInputException(source + (line > 0 ? ", line " + line : "") + ": " + reason);
  }
}
