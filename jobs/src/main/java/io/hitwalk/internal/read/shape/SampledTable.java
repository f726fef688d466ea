package io.hitwalk.internal.read.shape;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.guess.SampledColumn;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table's first rows, with the role that each column would have in an edge list. */
public final class SampledTable {
  public static final String NAME_THE_COLUMNS =
      "Say which columns hold the ids, with --source-column and --target-column";

  /** How many columns after the endpoints are examined. Some checks compare every pair of them. */
  private static final int MOST_SPARE = 6;

  /**
   * Longer names are ignored, which bounds the time of the patterns that are matched against them.
   */
  private static final int LONGEST_NAME = 100;

  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "weights?|w|cost|length|dist(ance)?|time(stamp)?|ts?|date|year|count|rating|value|score"
              + "|capacity|type|label|sign|depth|level|strength|quantity|amount");

  final List<Row> rows;
  final SampledColumn source;
  final SampledColumn target;

  /** The unused columns after the target that are neither named as attributes nor hold times. */
  final List<SampledColumn> spare;

  /** Whether the table is text, so that a message may suggest another {@code --format}. */
  final boolean isText;

  private final List<String> names;

  /**
   * @param names what is known of the columns' names
   */
  public SampledTable(List<Row> rows, List<String> names, Columns columns, boolean isText) {
    this.rows = rows;
    this.names = names;
    this.isText = isText;
    this.source = new SampledColumn(rows, columns.ids[0]);
    this.target = new SampledColumn(rows, columns.ids[1]);
    this.spare =
        IntStream.range(target.position + 1, columns.count())
            .filter(column -> column != columns.weight && column != columns.type)
            .filter(column -> !ATTRIBUTE.matcher(name(column)).matches())
            .limit(MOST_SPARE)
            .mapToObj(column -> new SampledColumn(rows, column))
            .filter(column -> !column.holdsTimes() || target.holdsTimes())
            .toList();
  }

  /** A column's name in lower case, or the empty string. */
  String name(int column) {
    boolean known = column < names.size() && names.get(column).length() <= LONGEST_NAME;
    return known ? Columns.fold(names.get(column)) : "";
  }

  /** The message of a refusal: its cause, and the options that resolve it. */
  String refusal(String cause) {
    return cause + ". " + NAME_THE_COLUMNS + ".";
  }

  /** The same, where the cause points to another format. */
  String refusal(String cause, Format format) {
    String meaning =
        switch (format) {
          case SIF -> "each line is a node, a relation and neighbours";
          case ADJLIST -> "each line is a node and its neighbours";
          default -> "this is " + format.phrase;
        };
    return isText
        ? "%s. %s, or pass --format %s if %s."
            .formatted(cause, NAME_THE_COLUMNS, format.label, meaning)
        : refusal(cause);
  }

  /** The message of a notice, for a table that is still read as an edge list. */
  static String notice(String cause) {
    return cause + ". If the ids are in other columns, pass --source-column and --target-column.";
  }
}
