package io.hitwalk.internal.read;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A dictionary as Python prints it, such as NetworkX's {@code {'weight': 3, 'kind': 'road'}}. */
public final class PythonDict {
  /** NumPy 2 prints a scalar with its type, and Python a decimal. */
  private static final Pattern WRAPPED =
      Pattern.compile("(?i)(?:np\\.(?:float|u?int)\\d++|Decimal)\\('?([^()']*+)'?\\)");

  private PythonDict() {}

  /** Whether a text starts like a dictionary. It may still be malformed. */
  public static boolean looksLike(String text) {
    return text.startsWith("{'") || text.equals("{}");
  }

  /** The unquoted keys, each with its value's text; or null if the text is not a dictionary. */
  public static @Nullable Map<String, String> parse(String text) {
    int last = text.length() - 1;
    if (!text.startsWith("{") || !text.endsWith("}")) {
      return null;
    }
    Map<String, String> entries = new LinkedHashMap<>();
    int from = 1;
    int colon = -1;
    int depth = 0;
    for (int at = 1; at <= last; at++) {
      char c = text.charAt(at);
      if (depth == 0 && (c == ',' || at == last)) {
        if (colon > 0) {
          entries.put(
              unquote(text.substring(from, colon).strip()), text.substring(colon + 1, at).strip());
        } else if (at < last || !text.substring(from, at).isBlank()) {
          return null;
        }
        if (at == last) {
          return entries;
        }
        from = at + 1;
        colon = -1;
      } else if (c == '\'' || c == '"') {
        at = closingQuote(text, at);
      } else if (c == ':' && depth == 0 && colon < 0) {
        colon = at;
      } else if ("([{".indexOf(c) >= 0) {
        depth++;
      } else if (")]}".indexOf(c) >= 0 && --depth < 0) {
        return null;
      }
    }
    return null;
  }

  private static int closingQuote(String text, int open) {
    int at = open + 1;
    while (at < text.length() && text.charAt(at) != text.charAt(open)) {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return at;
  }

  private static String unquote(String text) {
    boolean quoted = text.length() > 1 && "'\"".indexOf(text.charAt(0)) >= 0;
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  /** The digits of a value that stands for a number. */
  public static String number(String value) {
    Matcher wrapped = WRAPPED.matcher(value);
    return wrapped.matches() ? wrapped.group(1) : unquote(value);
  }
}
