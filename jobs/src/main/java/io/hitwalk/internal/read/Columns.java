package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which columns of a table hold what, counted from 0. */
final class Columns implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int NONE = -1;

  private static final Pattern POSITION = Pattern.compile("[+-]?\\d+");

  /** The usual names of each id, the likeliest first. */
  private static final String[][] EDGE_NAMES = {
    {"source", "src", "from", ":start_id"},
    {"target", "dst", "to", ":end_id", "dest", "destination"}
  };

  private static final String[][] TRIGRAM_NAMES = {
    {"previous", "prev"}, {"current", "curr", "cur"}, {"next"}
  };

  /** Source and target; or previous, current and next. */
  final int[] ids;

  final int weight;

  /** Gephi's Type column. */
  final int type;

  /** Whether neither the user nor a header named a column of ids. */
  final boolean byPositionAlone;

  /** How many columns at the start are indexes of the rows. */
  private final int first;

  private final Shape shape;
  private final ArrayList<String> names;

  /**
   * Chooses columns.
   *
   * @param names one for each column; empty where it has none
   * @param indexed whether the first column is known to number the rows
   * @param declaredWeight the column that the format says is the weight, or {@link #NONE}
   */
  Columns(
      List<String> names, boolean indexed, Shape shape, ReadOptions options, int declaredWeight) {
    this.names = new ArrayList<>(names);
    this.shape = shape;
    if (names.size() < shape.ids) {
      throw new Fault(
          "there is only "
              + Words.count(names.size(), "column")
              + ", and "
              + shape.flag
              + " needs "
              + shape.ids
              + ".");
    }
    this.first =
        (int)
            IntStream.range(0, names.size() - shape.ids)
                .takeWhile(i -> (i == 0 && indexed) || IndexColumn.isNamedSo(names.get(i)))
                .count();
    this.ids = chooseIds(options);
    this.byPositionAlone =
        !options.namesIdColumns()
            && Arrays.stream(usualNames(shape)).anyMatch(usual -> firstNamed(usual) == NONE);
    this.weight = chooseWeight(options, declaredWeight);
    int typeColumn = shape == Shape.EDGES ? firstNamed("type") : NONE;
    this.type = isId(typeColumn) || typeColumn == weight ? NONE : typeColumn;
  }

  /** Refuses a choice of column that no table has. */
  static void check(String flag, @Nullable String choice) {
    if (choice != null && (choice.isBlank() || (!isName(choice) && position(choice) < 0))) {
      throw new InvalidInputException(
          flag + " " + Words.quote(choice) + " is no column. Give a name, or a position from 1.");
    }
  }

  static boolean isName(@Nullable String choice) {
    return choice != null && !POSITION.matcher(choice.strip()).matches();
  }

  /** The column at a position from 1, or {@link #NONE}. */
  static int position(String choice) {
    try {
      return Math.max(Integer.parseInt(choice.strip()), 0) - 1;
    } catch (NumberFormatException noPosition) {
      return NONE;
    }
  }

  /** Whether a row holds the usual name of every id, or every name that the user gave. */
  static boolean areNamedIn(List<String> row, Shape shape, ReadOptions options) {
    List<String> cells = row.stream().map(Columns::fold).toList();
    List<String> given = givenNames(options);
    if (!given.isEmpty() && cells.containsAll(given)) {
      return true;
    }
    return Arrays.stream(usualNames(shape))
        .allMatch(usual -> Arrays.stream(usual).anyMatch(cells::contains));
  }

  /** The names of columns among the options. */
  static List<String> givenNames(ReadOptions options) {
    List<String> given = new ArrayList<>();
    for (String choice :
        Arrays.asList(options.sourceColumn, options.targetColumn, options.weightColumn)) {
      if (choice != null && isName(choice)) {
        given.add(fold(choice));
      }
    }
    return given;
  }

  static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  private static String[][] usualNames(Shape shape) {
    return shape == Shape.TRIGRAMS ? TRIGRAM_NAMES : EDGE_NAMES;
  }

  private int[] chooseIds(ReadOptions options) {
    String[][] usual = usualNames(shape);
    int[] chosen = new int[shape.ids];
    Arrays.setAll(chosen, i -> firstNamed(usual[i]));
    if (shape != Shape.TRIGRAMS) {
      // In "source, from, to" the pair that is whole wins.
      for (int pair = usual[0].length - 1; pair >= 0; pair--) {
        if (firstNamed(usual[0][pair]) != NONE && firstNamed(usual[1][pair]) != NONE) {
          chosen = new int[] {firstNamed(usual[0][pair]), firstNamed(usual[1][pair])};
        }
      }
    }
    boolean[] given = new boolean[shape.ids];
    if (options.sourceColumn != null) {
      chosen[0] = find("--source-column", options.sourceColumn);
      given[0] = true;
    }
    if (options.targetColumn != null) {
      chosen[1] = find("--target-column", options.targetColumn);
      given[1] = true;
    }
    boolean byPosition = Arrays.stream(chosen).anyMatch(column -> column == NONE);
    boolean indexFirst = first == 0 && names.get(0).isEmpty() && !names.get(1).isEmpty();
    for (int i = 0; i < chosen.length; i++) {
      if (!given[i]
          && byPosition
          && (indexFirst || (chosen[i] != NONE && chosen[i] != first + i))) {
        throw unclear();
      }
      chosen[i] = chosen[i] == NONE ? first + i : chosen[i];
      if (!given[i] && isRepeated(chosen[i]) && !byPosition) {
        throw unclear();
      }
    }
    if (Arrays.stream(chosen).distinct().count() < chosen.length) {
      throw new Fault(
          "the source and the target would both be column "
              + (chosen[0] + 1)
              + ". Give --source-column and --target-column, and make them differ.");
    }
    return chosen;
  }

  private Fault unclear() {
    return new Fault(
        "it is not clear which of the columns "
            + Words.list(names)
            + " hold the ids. "
            + switch (shape) {
              case TRIGRAMS -> "Name them previous, current and next.";
              case PAIRS -> "Name them source and target.";
              default -> "Pass --source-column and --target-column.";
            });
  }

  private int chooseWeight(ReadOptions options, int declared) {
    if (options.unweighted || shape == Shape.PAIRS) {
      return NONE;
    }
    if (options.weightColumn != null) {
      int column = find("--weight-column", options.weightColumn);
      if (isId(column)) {
        throw new Fault(
            "--weight-column names column " + (column + 1) + ", which holds ids. Name another.");
      }
      return column;
    }
    int column = shape == Shape.TRIGRAMS ? firstNamed("weight", "count") : firstNamed("weight");
    if (column != NONE && isId(column)) {
      if (options.sourceColumn == null || options.targetColumn == null) {
        throw unclear();
      }
      return NONE;
    }
    if (column != NONE && isRepeated(column)) {
      throw new Fault("two columns are named weight. Pass --weight-column with a position.");
    }
    if (column == NONE && shape == Shape.TRIGRAMS && names.size() > first + 3 && !isId(first + 3)) {
      return first + 3;
    }
    return column != NONE || isId(declared) ? column : declared;
  }

  private int find(String flag, String choice) {
    int column = isName(choice) ? names.indexOf(choice) : position(choice);
    if (isName(choice) && (column == NONE || column != names.lastIndexOf(choice))) {
      column = firstNamed(fold(choice));
      if (column != NONE && isRepeated(column)) {
        throw new Fault(
            "several columns are named " + Words.quote(choice) + ". Give " + flag + " a position.");
      }
    }
    if (column == NONE || column >= names.size()) {
      throw new Fault(
          flag
              + " "
              + Words.quote(choice)
              + " matches no column. "
              + (names.stream().allMatch(String::isEmpty)
                  ? "There is no header: give a position from 1 to " + names.size() + "."
                  : "Give one of " + Words.list(names) + ", or its position."));
    }
    return column;
  }

  private int firstNamed(String... candidates) {
    for (String candidate : candidates) {
      for (int column = 0; column < names.size(); column++) {
        if (fold(names.get(column)).equals(candidate)) {
          return column;
        }
      }
    }
    return NONE;
  }

  private boolean isRepeated(int column) {
    return names.stream().map(Columns::fold).filter(fold(names.get(column))::equals).count() > 1;
  }

  private boolean isId(int column) {
    return Arrays.stream(ids).anyMatch(id -> id == column);
  }

  int count() {
    return names.size();
  }

  List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** "source", "target", "previous" and so on. */
  String role(int id) {
    return usualNames(shape)[id][0];
  }

  /** A column's name, or else its position. */
  String label(int column) {
    return names.get(column).isEmpty() ? Integer.toString(column + 1) : names.get(column);
  }

  /** Enters the columns that were used and ignored. */
  void describe(Account account, Ledger ledger, ReadOptions options) {
    Map<String, Object> used = new LinkedHashMap<>();
    for (int i = 0; i < ids.length; i++) {
      used.put(role(i), label(ids[i]));
    }
    if (weight != NONE && !ledger.has(Mark.UNWEIGHTED)) {
      used.put("weight", label(weight));
      account.weightSource =
          "column " + (names.get(weight).isEmpty() ? label(weight) : Words.quote(label(weight)));
    }
    boolean typed = type != NONE && (ledger.has(Mark.DIRECTED) || ledger.has(Mark.UNDIRECTED));
    if (typed) {
      used.put("type", label(type));
    }
    List<String> ignored =
        IntStream.range(0, names.size())
            .filter(column -> !isId(column) && column != weight && !(typed && column == type))
            .mapToObj(this::label)
            .toList();
    account.facts.put("columns", used);
    account.facts.put("ignored_columns", new ArrayList<>(ignored));
    if (first > 0 && !isId(0) && weight != 0) {
      account.notices.add(
          "The first column was skipped as an index of the rows."
              + (account.shape == Shape.EDGES
                  ? " If it holds ids, pass --source-column and --target-column."
                  : ""));
      ignored = ignored.subList(1, ignored.size());
    }
    if (!ignored.isEmpty()) {
      account.notices.add(
          (ignored.size() == 1 ? "Column " : "Columns ")
              + Words.list(ignored)
              + (ignored.size() == 1 ? " was ignored." : " were ignored.")
              + (weight == NONE && !options.unweighted
                  ? " To use a column as weights, pass --weight-column."
                  : ""));
    }
  }
}
