package io.hitwalk.internal.read.file;

import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.io.function.IOFunction;

/** The first lines of a text file, from which its format and dialect are inferred. */
public final class Sample {
  /** No line of a sample starts later than this. */
  static final int MAX_BYTES = 1 << 20;

  /** Enough rows to compare columns statistically, and few enough to parse with each delimiter. */
  public static final int MAX_ROWS = 200;

  /** A line's cells without the trailing empty ones, which {@code width} also counts. */
  public record Row(int line, List<String> cells, int width, boolean startsWithQuote) {

    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    public String last() {
      return cell(cells.size() - 1);
    }
  }

  /** Whether the first two columns trace a path: each row starts where the previous one ended. */
  public static boolean isPath(List<Row> rows) {
    return IntStream.range(1, rows.size())
        .allMatch(i -> rows.get(i - 1).cell(1).equals(rows.get(i).cell(0)));
  }

  /** A line without its surrounding blanks. */
  public record Line(int number, String text) {}

  /** The lines that start with # or % and come before any other. */
  public final List<Line> openingComments = new ArrayList<>();

  /** All the lines that start with # or %. */
  public final List<Line> comments = new ArrayList<>();

  /** The lines that are neither blank nor start with # or %. */
  public final List<Line> plainLines = new ArrayList<>();

  public final boolean isWholeFile;

  /** The first line that is not blank. */
  public final Line first;

  public final ReadOptions options;
  private final byte[] bytes;
  private final Charset charset;

  private final Map<String, List<Row>> rows = new HashMap<>();
  private boolean multiLine;

  public Sample(FileContent content) throws IOException {
    this.options = content.options;
    Lines lines = content.lines();
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    boolean more = true;
    for (int number = 1; plainLines.size() < MAX_ROWS && lines.offset() < MAX_BYTES; number++) {
      more = lines.next();
      if (!more) {
        break;
      }
      copy.write(lines.buffer, lines.start, lines.end - lines.start);
      copy.write('\n');
      Records.Kind kind = Records.kind(lines);
      if (kind != Records.Kind.BLANK) {
        (kind == Records.Kind.PLAIN ? plainLines : comments)
            .add(new Line(number, lines.text().strip()));
      }
    }
    int firstPlain = plainLines.isEmpty() ? Integer.MAX_VALUE : plainLines.get(0).number;
    comments.stream().filter(line -> line.number < firstPlain).forEach(openingComments::add);
    this.first = openingComments.isEmpty() ? firstBelow(line -> false) : openingComments.get(0);
    this.isWholeFile = !more;
    this.bytes = copy.toByteArray();
    this.charset = lines.charset;

    if (lines.offset() >= MAX_BYTES && plainLines.isEmpty() && rows(Delimiter.BLANKS).isEmpty()) {
      throw new ParseException("its first MiB holds only comments and blank lines. Remove them.");
    }
  }

  /** The first plain line that is not a comment by the format's own rule, or an empty line. */
  public Line firstBelow(Predicate<String> isComment) {
    return plainLines.stream()
        .filter(line -> !isComment.test(line.text))
        .findFirst()
        .orElse(new Line(0, ""));
  }

  /** The rows that start with neither # nor %; if there are none, the {@code MARKED} rows. */
  public List<Row> rows(String delimiter) {
    return rows.computeIfAbsent(delimiter, this::plainOrMarkedRows);
  }

  private List<Row> plainOrMarkedRows(String delimiter) {
    List<Row> plain = rows(delimiter, Records.Kind.PLAIN);
    return plain.isEmpty() ? rows(delimiter, Records.Kind.MARKED) : plain;
  }

  public List<Row> rows(String delimiter, Records.Kind wanted) {
    return parse(bytes, delimiter, records -> rows(records, wanted));
  }

  private List<Row> rows(Records records, Records.Kind wanted) throws IOException {
    List<Row> found = new ArrayList<>();
    for (int line = 1; found.size() < MAX_ROWS && records.lines.next(); line++) {
      if (Records.kind(records.lines) != wanted) {
        continue;
      }
      int further;
      try {
        further = records.split(wanted == Records.Kind.PLAIN);
      } catch (ParseException unclosed) {
        // Perhaps the wrong delimiter, or the sample's end. If not, the reader will say so.
        if (wanted == Records.Kind.PLAIN) {
          break;
        }
        continue;
      }
      Fields fields = records.fields;
      if (fields.unpaddedCount() > 0) {
        found.add(new Row(line, fields.texts(), fields.count(), fields.isQuoted(0)));
      }
      multiLine |= further > 0;
      line += further;
    }
    return found;
  }

  /** Whether any rows that were asked for had a line break between quotes. */
  public boolean hasMultiLineRows() {
    return multiLine;
  }

  /** The last comment above the rows, split as a header would be. */
  public List<String> commentedHeader(String delimiter) {
    return cells(lastOpeningComment().text.replaceFirst("^[#%]+ *", ""), delimiter);
  }

  /** The last comment above the rows, or an empty line. */
  public Line lastOpeningComment() {
    int count = openingComments.size();
    return count == 0 ? new Line(0, "") : openingComments.get(count - 1);
  }

  public List<String> cells(String text, String delimiter) {
    return parse(
        text.getBytes(charset),
        delimiter,
        row -> row.lines.next() && row.fields.split() ? row.fields.texts() : List.of());
  }

  private <T> T parse(byte[] text, String delimiter, IOFunction<Records, T> parser) {
    Lines lines = new Lines(new ByteArrayInputStream(text), charset, 0);
    try {
      return parser.apply(new Records(lines, delimiter, !options.noQuotes));
    } catch (IOException e) {
      throw new AssertionError("reading an array cannot fail", e);
    }
  }
}
