package io.hitwalk.internal.read.guess;

import io.hitwalk.internal.option.JourneyOptions;
import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.JourneyColumn;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.PathText;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.Sample.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds whether text for {@code --paths} is a table that has a whole path in one column. */
public final class PathTableGuess {
  private static final Set<String> FLAGS = Set.of("yes", "no", "y", "n", "true", "false", "t", "f");

  private final Sample sample;
  private final ReadOptions options;
  private final PathText paths;

  public PathTableGuess(Sample sample) {
    this.sample = sample;
    this.options = sample.options;
    this.paths = new PathText(options);
  }

  /**
   * The delimiter that gives all rows one width, or else most of them. A table of one column gets
   * the tab, which leaves its lines whole.
   */
  public String delimiter() {
    if (options.delimiter != null) {
      return Delimiter.named(options.delimiter);
    }
    List<String> candidates = new ArrayList<>(Delimiter.USUAL);
    if (options.values.has(JourneyOptions.PATH_COLUMN)) {
      candidates.add(Delimiter.BLANKS);
    }
    // A delimiter that is all or part of the separator can stand in a path only between quotes.
    String separator = Objects.requireNonNullElse(options.pathSeparator, Delimiter.ARROW);
    candidates.removeIf(
        own -> separator.contains(own) && columnsWithSeparator(sample.rows(own)).isEmpty());
    return Stream.concat(
            candidates.stream().filter(own -> evenRows(own).size() == sample.rows(own).size()),
            candidates.stream().filter(own -> 2 * evenRows(own).size() > sample.rows(own).size()))
        .findFirst()
        .orElse(Delimiter.TAB);
  }

  /** The rows of the commonest width above 1. */
  private List<Row> evenRows(String delimiter) {
    return sample.rows(delimiter).stream()
        .filter(row -> row.width() > 1)
        .collect(Collectors.groupingBy(Row::width, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .max(Comparator.comparingInt(List::size))
        .orElse(List.of());
  }

  private List<Integer> columnsWithSeparator(List<Row> rows) {
    return rows.stream()
        .flatMap(
            row ->
                IntStream.range(0, row.cells().size())
                    .filter(column -> paths.hasSeparator(row.cell(column)))
                    .boxed())
        .distinct()
        .toList();
  }

  /**
   * The column of the paths, or {@link Columns#NONE} if each line is a path and the options allow
   * that.
   */
  public int checkedColumn() {
    String delimiter = delimiter();
    boolean bothGiven = options.delimiter != null && options.pathSeparator != null;
    String separator = Objects.requireNonNullElse(options.pathSeparator, "");
    boolean alike =
        bothGiven && (delimiter.equals(separator) || delimiter.equals(separator.strip()));
    int column = alike ? Columns.NONE : column(delimiter);
    if (column == Columns.NONE
        && ((bothGiven && !alike) || options.values.has(JourneyOptions.COUNT_COLUMN))) {
      throw new ParseException(
          "the options describe a table, but it is not clear which column holds the paths. Pass --path-column. If each line is a path and then its count, pass --path-counts.");
    } else if (column == 0 && options.pathIds) {
      throw new ParseException(
          "the paths are in the first column, so it holds no ids. Leave --path-ids out.");
    }
    return column;
  }

  private int column(String delimiter) {
    List<Row> all = sample.rows(delimiter);
    List<Row> rows = evenRows(delimiter);
    if (2 * rows.size() <= all.size()) {
      // One column, whose paths are in quotes.
      boolean quoted =
          all.stream()
              .anyMatch(
                  row -> row.width() == 1 && row.startsWithQuote() && paths.isDivided(row.cell(0)));
      return quoted && !Delimiter.BLANKS.equals(options.pathSeparator) && isQuotedWhole(all)
          ? 0
          : Columns.NONE;
    }
    int[] named = JourneyColumn.PATH.positionsIn(rows.get(0).cells());
    if (named.length == 1
        && rows.get(0).cells().size() > 1
        && !(options.pathIds && named[0] == 0)
        && !recurs(rows, named[0])
        && (hasPath(rows, named[0]) || !holdsNodes(rows, named[0]))) {
      return named[0];
    }
    List<Integer> divided = columnsWithSeparator(rows);
    if (divided.size() != 1) {
      return Columns.NONE;
    }
    // In a few rows, an arrow may be part of a node's name, as in a trail of breadcrumbs.
    long withSeparator =
        rows.stream().filter(row -> paths.hasSeparator(row.cell(divided.get(0)))).count();
    boolean even = rows.size() == all.size();
    boolean most =
        2 * withSeparator >= all.size() + (even ? 0 : 1) && !othersShareNodes(rows, divided.get(0));
    boolean afterIds = even && options.pathIds && divided.get(0) == 1 && rows.get(0).width() <= 3;
    return options.pathSeparator != null || most || afterIds ? divided.get(0) : Columns.NONE;
  }

  private boolean hasPath(List<Row> rows, int column) {
    return rows.stream().anyMatch(row -> paths.isDivided(row.cell(column)));
  }

  /** Whether the first row is no header, and a column's values are in the others too. */
  private static boolean holdsNodes(List<Row> rows, int column) {
    List<String> first = rows.get(0).cells();
    SampledColumn own = new SampledColumn(rows, column);
    return rows.stream()
            .anyMatch(
                row -> !row.cells().equals(first) && !Collections.disjoint(row.cells(), first))
        && IntStream.range(0, first.size())
            .anyMatch(other -> other != column && own.shared(new SampledColumn(rows, other)) > 0);
  }

  /**
   * Whether a word that is no flag and in none of a column's paths stands both before and after it.
   */
  private static boolean othersShareNodes(List<Row> rows, int column) {
    Set<String> before =
        rows.stream()
            .flatMap(row -> row.cells().stream().limit(column))
            .filter(
                cell ->
                    !Cells.isNumber(cell)
                        && !Cells.isNoValue(cell)
                        && !FLAGS.contains(Columns.fold(cell)))
            .filter(cell -> rows.stream().noneMatch(row -> row.cell(column).contains(cell)))
            .collect(Collectors.toSet());
    return rows.stream()
        .flatMap(row -> row.cells().stream().skip(column + 1L))
        .anyMatch(before::contains);
  }

  private boolean isQuotedWhole(List<Row> rows) {
    return rows.stream().allMatch(row -> row.startsWithQuote() || !paths.hasSeparator(row.cell(0)));
  }

  /** Whether a cell of the first row is a node, since it comes again in another column. */
  private static boolean recurs(List<Row> rows, int column) {
    String name = rows.get(0).cell(column);
    return rows.stream()
        .anyMatch(row -> row.cells().contains(name) && !row.cell(column).equals(name));
  }
}
