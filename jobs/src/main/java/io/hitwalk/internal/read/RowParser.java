package io.hitwalk.internal.read;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the fields of a row of text into an edge, a trigram or a path. */
final class RowParser {
  private final Layout layout;
  private final Lines line;
  private final Fields fields;
  private final Sink sink;
  private final Tally tally;
  private final Direction direction;
  private final boolean commaIsDecimal;
  private final Doubt.Watch watch;

  /** Null unless the weight is in a dictionary. */
  private final @Nullable String weightKey;

  private int[] path = new int[16];

  RowParser(Layout layout, List<Doubt> doubts, Records records, Sink sink) {
    this.layout = layout;
    this.line = records.lines;
    this.fields = records.fields;
    this.sink = sink;
    this.tally = sink.tally();
    this.watch = new Doubt.Watch(doubts, tally);
    this.weightKey = layout.hasDictionaries ? layout.weightKey() : null;
    this.direction = layout.direction();
    this.commaIsDecimal = layout.delimiter.equals(Delimiter.SEMICOLON);
  }

  void parse() {
    tally.note(Mark.ROW);
    if (layout.shape == Shape.PATHS) {
      path();
      return;
    }
    Columns columns = layout.columns;
    if (columns == null) {
      throw new Fault("no rows were found above this one, so its columns are unknown. Mend those.");
    }
    if (fields.filled() == 1 && isFirstRow() && layout.header.isEmpty()) {
      throw layout.shortRow(0, line.text(), 1, true);
    }
    if (fields.count() != layout.width) {
      checkWidth(columns);
    }
    if (watch.end() >= 0) {
      watch.see(fields.text(columns.ids[watch.end()]));
    }
    if (layout.shape == Shape.TRIGRAMS) {
      sink.trigram(node(columns, 0), node(columns, 1), node(columns, 2), weight(columns));
    } else {
      sink.edge(node(columns, 0), node(columns, 1), weight(columns), direction(columns));
    }
  }

  private boolean isFirstRow() {
    return !tally.continues && tally.count(Mark.ROW) == 1;
  }

  /**
   * A row of another width most often has a delimiter inside an id. It passes only where that
   * cannot be so, or where the user has said which fields matter.
   */
  private void checkWidth(Columns columns) {
    int count = fields.count();
    if (Arrays.stream(columns.ids).anyMatch(column -> column >= count)) {
      throw layout.shortRow(0, line.text(), count, isFirstRow());
    }
    if (columns.weight >= count) {
      throw Weights.missing();
    }
    boolean fewer = count < layout.width;
    boolean chosen = layout.options.sourceColumn != null && layout.options.targetColumn != null;
    boolean unweighted = columns.weight == Columns.NONE;
    boolean padded = !fewer && fields.filled() <= layout.width;
    boolean tailOmitted =
        fewer && !layout.header.isEmpty() && !layout.delimiter.equals(Delimiter.BLANKS);
    // KONECT's ids are numbers, and its timestamps are optional.
    boolean numbersOnly = layout.konect != null;
    if (!(padded || tailOmitted || numbersOnly || (chosen && (fewer || unweighted)))) {
      throw layout.misfit(
          0,
          line.text(),
          fewer ? count : fields.filled(),
          layout.width,
          " A field that holds the delimiter needs double quotes."
              + (layout.shape == Shape.EDGES && unweighted
                  ? " If the further fields do not matter, pass --source-column and"
                      + " --target-column."
                  : ""));
    }
  }

  private int node(Columns columns, int id) {
    int field = columns.ids[id];
    if (layout.matrix != null) {
      return sink.node(fields.index(field, layout.matrix.nodes, "size line"));
    }
    if (layout.konect != null && layout.konect.bipartite) {
      return sink.node((field == 0 ? "L" : "R") + fields.id(field, columns.role(id)));
    }
    return sink.node(fields, field, columns.role(id));
  }

  private double weight(Columns columns) {
    if (columns.weight == Columns.NONE) {
      tally.note(Mark.UNWEIGHTED);
      return 1;
    }
    if (weightKey != null) {
      return AttributeDictionaries.weight(fields.text(columns.weight), weightKey, tally);
    }
    tally.note(Mark.WEIGHTED);
    return number(columns.weight);
  }

  private double number(int field) {
    return Weights.parse(fields, field, commaIsDecimal, tally);
  }

  private Direction direction(Columns columns) {
    return columns.type == Columns.NONE ? direction : Direction.ofType(fields.text(columns.type));
  }

  private void path() {
    int ids = fields.filled();
    double count = layout.options.pathCounts ? count(--ids) : 1;
    if (path.length < ids) {
      path = new int[2 * ids];
    }
    int length = 0;
    for (int field = 0; field < ids; field++) {
      int node = sink.node(fields, field, "id of a step");
      if (layout.options.dropLoops && length > 0 && path[length - 1] == node) {
        tally.note(Mark.DROPPED_STEP);
      } else {
        path[length++] = node;
      }
    }
    sink.path(path, length, count);
  }

  private double count(int field) {
    if (field == 0 || !(Weights.number(fields.text(field)) >= 0)) {
      throw new Fault(
          "the row "
              + Words.quote(line.text())
              + " is not a path and then a count of at least 0. Mend it, or leave --path-counts"
              + " out.");
    }
    return number(field);
  }
}
