package io.hitwalk.internal.read.document;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Encodings;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.rows.Direction;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.RowSink;
import java.io.IOException;
import java.io.LineNumberReader;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;

/**
 * Parses the Graph Modelling Language, in which a list is pairs of a key and a value, and a value
 * is a number, a string or a list in brackets.
 *
 * <p>JGraphT's importer is not used: it does not report {@code directed}, refuses ids that are
 * strings, and silently drops any edge whose ends it cannot read as an {@code int}.
 */
public final class Gml {
  private static final Pattern KEY = Pattern.compile("[\\p{L}_][^\"]*");

  private enum Token {
    WORD,
    STRING,
    OPEN,
    CLOSE,
    END
  }

  private final LineNumberReader in;
  private final GraphDocument document;
  private final StringBuilder text = new StringBuilder();
  private int ahead = ' ';

  /** The line of the last token. */
  private int line;

  private String key = "";

  private Gml(Reader in, GraphDocument document) {
    this.in = new LineNumberReader(in);
    this.document = document;
  }

  public static RowReader read(FileContent content, RowSink sink) throws IOException {
    GraphDocument.Parser parser = (in, document) -> new Gml(in, document).parse();
    return GraphDocument.read(content, sink, parser, "weight", "value");
  }

  private void parse() throws IOException {
    int graphs = 0;
    while (nextKey(Token.END)) {
      if (nextValue() != Token.OPEN) {
        continue;
      }
      if (!key.equals("graph")) {
        skipList();
      } else if (++graphs > 1) {
        throw new ParseException(line, "a second graph starts here. Keep one graph in a file.");
      } else {
        graph();
      }
    }
    if (graphs == 0) {
      throw new ParseException("there is no 'graph [ ... ]', so this is not GML. Check --format.");
    }
  }

  private void graph() throws IOException {
    while (nextKey(Token.CLOSE)) {
      int start = line;
      if (nextValue() != Token.OPEN) {
        if (key.equals("directed")) {
          document.setDirected(flag(text.toString()));
        }
      } else if (key.equals("node")) {
        Map<String, String> node = attributes();
        document.node(start, node.get("id"), node);
      } else if (key.equals("edge")) {
        Map<String, String> edge = attributes();
        edge.remove("id");
        String own = edge.remove("directed");
        Direction direction = own == null ? Direction.UNSTATED : Direction.of(flag(own));
        document.edge(start, edge.remove("source"), edge.remove("target"), direction, edge);
      } else {
        skipList();
      }
    }
  }

  private boolean flag(String value) {
    return switch (Columns.fold(value)) {
      case "1", "true" -> true;
      case "0", "false" -> false;
      default ->
          throw new ParseException(
              line, "directed is " + Messages.quote(value) + ". Make it 0 or 1.");
    };
  }

  /** Reads the attributes after a list's opening bracket, and skips nested lists. */
  private Map<String, String> attributes() throws IOException {
    Map<String, String> attributes = new LinkedHashMap<>();
    while (nextKey(Token.CLOSE)) {
      String value = "[...]";
      if (nextValue() == Token.OPEN) {
        skipList();
      } else {
        value = text.toString();
      }
      if (attributes.put(key, value) != null && key.matches("id|source|target|weight|value")) {
        throw new ParseException(line, Messages.quote(key) + " is given twice. Remove one.");
      }
    }
    return attributes;
  }

  private void skipList() throws IOException {
    for (int depth = 1; depth > 0; ) {
      switch (next()) {
        case OPEN -> depth++;
        case CLOSE -> depth--;
        case END -> throw cutShort();
        default -> {}
      }
    }
  }

  /** Reads a key, or returns false at the token that ends the list. */
  private boolean nextKey(Token last) throws IOException {
    Token token = next();
    if (token == last) {
      return false;
    } else if (token == Token.END) {
      throw cutShort();
    } else if (token != Token.WORD || !KEY.matcher(text).matches()) {
      String message = "GML needs a key here, not %s. Check the brackets and quotes before it.";
      throw new ParseException(line, message.formatted(Messages.quote(text.toString())));
    }
    key = text.toString().toLowerCase(Locale.ROOT);
    return true;
  }

  private Token nextValue() throws IOException {
    Token token = next();
    if (token == Token.END) {
      throw cutShort();
    } else if (token == Token.CLOSE) {
      throw new ParseException(line, Messages.quote(key) + " has no value. Give it one.");
    }
    return token;
  }

  private ParseException cutShort() {
    return new ParseException(
        line, "the file ends inside a list or a string. It may be cut short: copy it again.");
  }

  private Token next() throws IOException {
    for (boolean comment = false; ahead >= 0 && (comment || isSpace() || ahead == '#'); ) {
      comment = ahead == '#' || (comment && ahead != '\n');
      ahead = in.read();
    }
    text.setLength(0);
    if (ahead < 0) {
      return Token.END;
    }
    line = in.getLineNumber() + 1;
    if (ahead == '"') {
      return string();
    }
    if (ahead == '[' || ahead == ']') {
      take();
      return text.charAt(0) == '[' ? Token.OPEN : Token.CLOSE;
    }
    while (ahead >= 0 && !isSpace() && "[]\"".indexOf(ahead) < 0) {
      take();
    }
    return Token.WORD;
  }

  private Token string() throws IOException {
    for (ahead = in.read(); ahead != '"'; take()) {
      if (ahead < 0) {
        throw cutShort();
      }
    }
    ahead = in.read();
    if (text.indexOf("&") >= 0) {
      try {
        text.replace(0, text.length(), StringEscapeUtils.unescapeHtml4(text.toString()));
      } catch (IllegalArgumentException noSuchCharacter) {
        throw new ParseException(
            line, Messages.quote(text.toString()) + " names no character. Mend it.");
      }
    }
    return Token.STRING;
  }

  private void take() throws IOException {
    text.append((char) ahead);
    ahead = in.read();
  }

  private boolean isSpace() {
    return ahead <= ' ' || Character.isSpaceChar(ahead) || ahead == Encodings.BYTE_ORDER_MARK;
  }
}
