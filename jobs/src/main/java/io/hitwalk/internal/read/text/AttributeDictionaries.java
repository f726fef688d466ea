package io.hitwalk.internal.read.text;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.PythonDict;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.SplitStats;
import io.hitwalk.internal.read.rows.Weights;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The third field of NetworkX's edge lists, such as {@code {'weight': 3}}. */
final class AttributeDictionaries {
  static final int COLUMN = 2;

  private AttributeDictionaries() {}

  static boolean areIn(List<Row> rows) {
    return !rows.isEmpty()
        && rows.stream()
            .allMatch(
                row -> row.cells().size() == COLUMN + 1 && PythonDict.isOne(row.cell(COLUMN)));
  }

  /** The weight that a dictionary has under a key, or 1 if it has none. */
  static double weight(String text, String key, SplitStats stats) {
    Map<String, String> attributes = text.isEmpty() ? Map.of() : PythonDict.parse(text);
    if (attributes == null) {
      throw new ParseException(
          "the attributes "
              + Messages.quote(text)
              + " are no Python dictionary. Mend them, or pass --unweighted.");
    }
    String used = Columns.keyFor(key, attributes.keySet());
    if (attributes.size() > (used == null ? 0 : 1) && stats.note(Counter.IGNORED_ATTRIBUTES)) {
      stats.examples[Counter.IGNORED_ATTRIBUTES.ordinal()] =
          attributes.keySet().stream()
              .filter(name -> !name.equals(used))
              .collect(Collectors.joining(", "));
    }
    String value = used == null ? null : attributes.get(used);
    if (used == null || value == null) {
      stats.note(Counter.UNWEIGHTED);
      return 1;
    }
    stats.note(Counter.WEIGHTED, used);
    return Weights.parse(PythonDict.number(value), false, stats);
  }
}
