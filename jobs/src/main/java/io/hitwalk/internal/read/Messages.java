package io.hitwalk.internal.read;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Formats the parts of error messages and notices. */
public final class Messages {

  /** Limits on what is quoted, so that a damaged file cannot flood the terminal. */
  private static final int MAX_CHARACTERS = 80;

  private static final int MAX_ITEMS = 20;

  private Messages() {}

  /** The user's text in quotes, truncated, and with control characters escaped. */
  public static String quote(String text) {
    StringBuilder shown = new StringBuilder("'");
    text.codePoints().limit(MAX_CHARACTERS).forEach(c -> shown.append(visible(c)));
    boolean cut = text.codePointCount(0, text.length()) > MAX_CHARACTERS;
    return shown.append(cut ? "...'" : "'").toString();
  }

  private static String visible(int c) {
    if (c == '\t') {
      return "\\t";
    }
    boolean hidden = Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
    return hidden ? String.format(Locale.ROOT, "\\u%04x", c) : Character.toString(c);
  }

  public static String list(List<String> items) {
    return items.stream().limit(MAX_ITEMS).map(Messages::quote).collect(Collectors.joining(", "))
        + (items.size() > MAX_ITEMS ? ", ..." : "");
  }

  /** "1 line", or "1,200 lines". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** The first line of what an exception says. */
  public static String reason(Throwable e) {
    String message = e.getMessage();
    return message == null
        ? e.getClass().getSimpleName()
        : message.strip().lines().findFirst().orElse("").replaceAll("\\p{Cntrl}", "?");
  }
}
