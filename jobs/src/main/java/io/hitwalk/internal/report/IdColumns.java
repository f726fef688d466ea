package io.hitwalk.internal.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import io.hitwalk.internal.read.IdType;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;

/** The text and the order of ids, which keep their type in Parquet and are all text in CSV. */
final class IdColumns {
  private static final Set<String> NAMES =
      Set.of("source", "target", "node", "previous", "current", "next", "class");

  /** From how CSV spells binary, decimal and timestamp ids to how hitwalk does. */
  private static final List<UnaryOperator<String>> RESPELLINGS =
      List.of(
          text -> text.toLowerCase(Locale.ROOT),
          text -> text(new BigDecimal(text)),
          text -> text(OffsetDateTime.parse(text).toInstant()),
          text -> text(LocalDateTime.parse(text)));

  private IdColumns() {}

  static boolean isId(String column) {
    return NAMES.contains(column);
  }

  /** An id as the run's messages and its sketch spell it. */
  static String text(Object id) {
    return IdType.TEXT.key(id).toString();
  }

  /** Which of a graph's ids a cell names; the cell's own text if it names none. */
  static String among(Set<String> ids, Object cell) {
    String text = text(cell);
    for (int i = 0; i < RESPELLINGS.size() && !ids.contains(text); i++) {
      String other = respelled(RESPELLINGS.get(i), text);
      text = ids.contains(other) ? other : text;
    }
    return text;
  }

  private static String respelled(UnaryOperator<String> respelling, String text) {
    try {
      return respelling.apply(text);
    } catch (NumberFormatException | DateTimeException ofAnotherType) {
      return text;
    }
  }

  /**
   * Sort keys for those of some columns that hold ids. Text that is a number goes first, by value.
   */
  static Column[] order(Dataset<Row> rows, String... columns) {
    return Arrays.stream(columns)
        .filter(IdColumns::isId)
        .flatMap(
            name ->
                rows.schema().apply(name).dataType() instanceof StringType
                    ? Stream.of(as(name, "double"), as(name, "decimal(38, 0)"), col(name))
                    : Stream.of(col(name)))
        .toArray(Column[]::new);
  }

  private static Column as(String column, String type) {
    return expr("try_cast(`%s` as %s)".formatted(column, type)).asc_nulls_last();
  }
}
