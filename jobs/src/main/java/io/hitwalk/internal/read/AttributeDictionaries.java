package io.hitwalk.internal.read;

import io.hitwalk.internal.read.Sample.Row;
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
  static double weight(String text, String key, Tally tally) {
    Map<String, String> attributes = text.isEmpty() ? Map.of() : PythonDict.parse(text);
    if (attributes == null) {
      throw new Fault(
          "the attributes "
              + Words.quote(text)
              + " are no Python dictionary. Mend them, or pass --unweighted.");
    }
    String used = NodeNames.keyFor(key, attributes.keySet());
    if (attributes.size() > (used == null ? 0 : 1) && tally.note(Mark.IGNORED_ATTRIBUTES)) {
      tally.examples[Mark.IGNORED_ATTRIBUTES.ordinal()] =
          attributes.keySet().stream()
              .filter(name -> !name.equals(used))
              .collect(Collectors.joining(", "));
    }
    String value = used == null ? null : attributes.get(used);
    if (used == null || value == null) {
      tally.note(Mark.UNWEIGHTED);
      return 1;
    }
    tally.note(Mark.WEIGHTED, used);
    return Weights.parse(PythonDict.number(value), false, tally);
  }
}
