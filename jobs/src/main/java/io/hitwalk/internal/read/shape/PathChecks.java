package io.hitwalk.internal.read.shape;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.guess.SampledColumn;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks from its first rows that each line of a text is a path, and not a row of a table. */
public final class PathChecks {
  /** Fewer lines than this show a pattern by chance. */
  private static final int MIN_ROWS = 3;

  /** From this many lines on, even three fields in each of them are a sign of a table. */
  private static final int MANY_ROWS = 10;

  /** How many columns are compared with each other. */
  private static final int MAX_COLUMNS = 10;

  /** A Unix time has at least this many digits, and a year, which may be a node, has fewer. */
  private static final int UNIX_TIME_DIGITS = 9;

  /** The names of columns that lead along a path, joined by commas. */
  private static final Pattern STOPS =
      Pattern.compile(
          "(source|src|from),((via|stop|stopover|hop|middle)[ _]?\\d*,)+(target|dst|to|dest|destination)"
              + "|prev(ious)?,cur(r|rent)?,next");

  private static final String USE_EVENTS = "If each row is one visit, give the file to --events";

  private static final String USE_A_TABLE =
      USE_EVENTS + "; if one column holds the path, pass --path-column.";

  private final List<Row> rows;
  private final ReadOptions options;
  private final String delimiter;

  /** The columns that would hold nodes and that every row has. */
  private final List<SampledColumn> columns;

  /** Whether all rows have one width. */
  private final boolean even;

  private PathChecks(List<Row> rows, ReadOptions options, String delimiter) {
    this.rows = rows;
    this.options = options;
    this.delimiter = delimiter;
    int width = rows.stream().mapToInt(Row::width).min().orElseThrow();
    this.even = width > 1 && rows.stream().allMatch(row -> row.width() == width);
    this.columns =
        IntStream.range(options.pathIds ? 1 : 0, width - (options.pathCounts ? 1 : 0))
            .mapToObj(column -> new SampledColumn(rows, column))
            .filter(column -> !column.cells.isEmpty())
            .toList();
  }

  /** The first warning that applies, if any. {@code header} is empty if none was found. */
  public static List<ShapeWarning> of(
      List<String> header, List<Row> rows, ReadOptions options, String delimiter) {
    if (rows.isEmpty()) {
      return List.of();
    }
    List<Row> below = rows.subList(header.isEmpty() && rows.size() > 1 ? 1 : 0, rows.size());
    PathChecks checks = new PathChecks(rows, options, delimiter);
    PathChecks body = new PathChecks(below, options, delimiter);
    return body
        .namedColumns(header.isEmpty() ? rows.get(0).cells() : header, !header.isEmpty())
        .or(body::times)
        .or(checks::pathIds)
        .or(checks::fixedColumns)
        .stream()
        .toList();
  }

  /** A refusal, unless the user has said what separates the nodes and so that they are nodes. */
  private Optional<ShapeWarning> notPaths(String message) {
    boolean refuses = options.pathSeparator == null;
    String otherwise =
        refuses
            ? " If the lines are right as paths, pass --path-separator "
                + Delimiter.quote(delimiter)
                + "."
            : "";
    return Optional.of(new ShapeWarning(0, message + otherwise, refuses, null));
  }

  private static Optional<ShapeWarning> notice(String message) {
    return Optional.of(new ShapeWarning(0, message, false, null));
  }

  /**
   * Detects the header of another kind of input. Edges alone are paths of one step.
   *
   * @param skipped whether the names are left out of the data
   */
  private Optional<ShapeWarning> namedColumns(List<String> names, boolean skipped) {
    boolean heads =
        even
            && names.size() == rows.get(0).width()
            && rows.stream()
                .noneMatch(
                    row -> !row.cells().equals(names) && !Collections.disjoint(row.cells(), names));
    if (!heads || (skipped && namesStops(names))) {
      return Optional.empty();
    }
    String cause =
        "this is a table with the columns " + Messages.list(names) + ", and not one path a line. ";
    return Stream.of(RowType.EVENTS, RowType.TRIGRAMS, RowType.EDGES)
        .filter(type -> Columns.areNamedIn(names, type, new ReadOptions()))
        .filter(type -> type != RowType.EDGES || columns.size() > type.ids)
        .findFirst()
        .map(type -> cause + "Give it to " + type.flag + ".")
        .or(() -> Optional.of(cause + USE_A_TABLE).filter(message -> headsMixedColumns(names)))
        .flatMap(this::notPaths);
  }

  private boolean namesStops(List<String> names) {
    List<String> ofNodes =
        columns.stream().map(column -> Columns.fold(names.get(column.position))).toList();
    return STOPS.matcher(String.join(",", ofNodes)).matches();
  }

  /** Whether words stand above columns of which some hold numbers, and others do not. */
  private boolean headsMixedColumns(List<String> names) {
    long numeric =
        columns.stream().filter(column -> column.values.stream().allMatch(Cells::isNumber)).count();
    return rows.size() > 1
        && names.stream().noneMatch(Cells::isNumber)
        && numeric > 0
        && numeric < columns.size();
  }

  private Optional<ShapeWarning> times() {
    List<SampledColumn> times = columns.stream().filter(this::holdsTimes).toList();
    if (times.isEmpty()) {
      return Optional.empty();
    }
    SampledColumn first = times.get(0);
    // Nodes may be dates, or have ids of ten digits. Then the other fields look alike.
    int skipped = options.pathIds ? 1 : 0;
    int counts = options.pathCounts ? 1 : 0;
    List<Row> others =
        rows.stream()
            .flatMap(
                row ->
                    IntStream.range(skipped, row.cells().size() - counts)
                        .filter(at -> at != first.position)
                        .mapToObj(row::cell))
            .map(cell -> new Row(0, List.of(cell), 1, false))
            .toList();
    SampledColumn rest = new SampledColumn(others, 0);
    if (rest.cells.isEmpty() || holdsTimes(rest) || (times.size() == 1 && first.shared(rest) > 0)) {
      return Optional.empty();
    }
    return notPaths(
        "%s holds times, such as %s, which would be nodes. %s%s."
            .formatted(
                first,
                Messages.quote(first.cells.get(0)),
                USE_EVENTS,
                first.position == 0 ? "; if the first field names the path, pass --path-ids" : ""));
  }

  private boolean holdsTimes(SampledColumn column) {
    return column.kind == SampledColumn.Kind.DATES
        || (column.holdsTimes()
            && !column.isConstant()
            && column.cells.stream().allMatch(cell -> cell.length() >= UNIX_TIME_DIGITS));
  }

  /** Detects a first field that counts the lines, or that is never a node elsewhere. */
  private Optional<ShapeWarning> pathIds() {
    SampledColumn first = new SampledColumn(rows, 0);
    if (first.cells.size() < rows.size()) {
      return Optional.empty();
    } else if (options.pathIds) {
      boolean spaced =
          delimiter.contains(">") && first.cells.stream().allMatch(id -> id.matches(".*[\\h,;].*"));
      return spaced
          ? notPaths(
              "the id of the first path is %s, since only %s ends a field. If a node is part of that, make it a table, with a tab after the id."
                  .formatted(Messages.quote(first.cells.get(0)), Delimiter.quote(delimiter)))
          : Optional.empty();
    }
    List<String> later = rows.stream().flatMap(row -> row.cells().stream().skip(1)).toList();
    Set<String> nodes = Set.copyOf(later);
    boolean counting = first.isIncreasing() && first.max() - first.number(0) == rows.size() - 1;
    boolean apart =
        !first.repeats()
            && Collections.disjoint(nodes, first.values)
            && nodes.size() < later.size();
    return rows.size() >= MIN_ROWS && (counting || apart)
        ? notice(
            "each line starts with %s, which is read as a node. If it names the path, pass --path-ids."
                .formatted(counting ? "the next number" : "an id that is nowhere else"))
        : Optional.empty();
  }

  /** Detects lines of one width, with a column whose values are in no other. */
  private Optional<ShapeWarning> fixedColumns() {
    List<SampledColumn> some = columns.subList(0, Math.min(columns.size(), MAX_COLUMNS));
    boolean apart =
        some.stream()
            .anyMatch(
                own ->
                    !own.isConstant()
                        && some.stream()
                            .allMatch(
                                other -> other.position == own.position || own.shared(other) == 0));
    boolean table =
        some.size() > 1
            && (rows.size() >= MANY_ROWS
                ? apart || some.size() == 3
                : apart && rows.size() >= MIN_ROWS);
    return even && table
        ? notice(
            "the first lines all have %s, as a table's rows do, but each is read as a path. %s"
                .formatted(Messages.count(rows.get(0).width(), "field"), USE_A_TABLE))
        : Optional.empty();
  }
}
