package io.hitwalk.internal.store;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;

/**
 * hitwalk's CSV: RFC 4180 with a header, in which distinct values have distinct text.
 *
 * <p>Text that a spreadsheet would evaluate as a formula gets a leading apostrophe. So does such
 * text that already has leading apostrophes, which makes the change reversible. The same holds
 * after each semicolon, tab or line break in a field. Quotes are not enough there: a spreadsheet
 * that splits only at semicolons finds the cell {@code =1+1} in the line {@code a,"x;=1+1;",2.0}.
 *
 * <p>Rows hold a timestamp as microseconds and a date as days since 1970, and binary and nested
 * values as text.
 *
 * @param schema the table's own types
 * @param zone the session's time zone
 */
record CsvLines(StructType schema, ZoneId zone) implements MapPartitionsFunction<Row, String> {

  /** The signs that begin a formula, also in their full-width forms. */
  private static final String SIGN = "[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20]";

  private static final String NO_NEGATIVE_NUMBER = "(?!-\\d+(?:\\.\\d+)?\\z)";

  /** Matches a formula at the start of a field. */
  static final String FORMULA = NO_NEGATIVE_NUMBER + "(?=['\\s]*" + SIGN + "|'*[\\t\\r])";

  /** Where a spreadsheet may begin a new cell although the field is quoted. */
  private static final String SEPARATORS = ";\t\r\n";

  static final String AFTER_SEPARATOR = "(?<=[" + SEPARATORS + "])";

  /** A formula after such a separator. A spreadsheet may take the field's quotes for a cell's. */
  static final String INNER_FORMULA = NO_NEGATIVE_NUMBER + "(?=['\" \\x0B\\f]*" + SIGN + ")";

  private static final Pattern AT_START = Pattern.compile(FORMULA);
  private static final Pattern WITHIN = Pattern.compile(AFTER_SEPARATOR + INNER_FORMULA);

  private static final DateTimeFormatter TO_MILLISECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT);

  private static final DateTimeFormatter TO_MICROSECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT);

  static String header(StructType schema) {
    return String.join(",", schema.fieldNames());
  }

  /** The header and a line for each row, or nothing if there are no rows. */
  @Override
  public Iterator<String> call(Iterator<Row> rows) {
    return new Iterator<>() {
      private boolean headerDue = rows.hasNext();

      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public String next() {
        if (headerDue) {
          headerDue = false;
          return header(schema);
        }
        return line(rows.next());
      }
    };
  }

  private String line(Row row) {
    StringJoiner line = new StringJoiner(",");
    for (int i = 0; i < row.size(); i++) {
      line.add(row.isNullAt(i) ? "" : field(row.get(i), schema.fields()[i].dataType()));
    }
    return line.toString();
  }

  private String field(Object value, DataType type) {
    if (value instanceof String text) {
      return quoted(escapeFormulas(text));
    } else if (type instanceof TimestampType) {
      ZonedDateTime time = Instant.EPOCH.plus((Long) value, ChronoUnit.MICROS).atZone(zone);
      // The offset, with its seconds if it has any, tells apart the times that a zone repeats.
      return localTime(time.toLocalDateTime()) + time.getOffset();
    } else if (type instanceof DateType) {
      return LocalDate.ofEpochDay((Integer) value).toString();
    } else if (value instanceof LocalDateTime time) {
      return localTime(time);
    }
    return value.toString();
  }

  /** Three decimals, as Spark's CSV has them, unless the time needs six. */
  private static String localTime(LocalDateTime time) {
    return (time.getNano() % 1_000_000 == 0 ? TO_MILLISECONDS : TO_MICROSECONDS).format(time);
  }

  private static String escapeFormulas(String text) {
    String within =
        StringUtils.containsAny(text, SEPARATORS) ? WITHIN.matcher(text).replaceAll("'") : text;
    return AT_START.matcher(within).lookingAt() ? "'" + within : within;
  }

  /** Unquoted, an empty text would be read as null, and a leading # perhaps as a comment. */
  private static String quoted(String text) {
    boolean needed =
        text.isEmpty() || text.startsWith("#") || StringUtils.containsAny(text, ",\"" + SEPARATORS);
    return needed ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
