package io.hitwalk.internal.read;

import static io.hitwalk.internal.option.GraphOptions.TRIGRAMS;
import static io.hitwalk.internal.option.QueryOptions.PAIRS;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.option.JourneyOptions;
import io.hitwalk.internal.option.Option;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Which columns of a table hold what, counted from 0. */
public final class Columns implements Serializable {
  public static final int NONE = -1;

  /** What pandas and PyArrow call an index that has no name. */
  private static final Pattern INDEX_NAME =
      Pattern.compile("Unnamed: 0(\\.\\d+)?|__index_level_0__");

  private static final Pattern PUNCTUATION = Pattern.compile("[ _.:-]");

  /** The usual names of each id column, the likeliest first. */
  private static final String[][] EDGE_NAMES = {
    {"source", "src", "from", ":start_id"},
    {"target", "dst", "to", ":end_id", "dest", "destination"}
  };

  private static final String[][] TRIGRAM_NAMES = {
    {"previous", "prev"}, {"current", "curr", "cur"}, {"next"}
  };

  /**
   * The columns of the source and target; of previous, current and next; or each {@link
   * JourneyColumn}.
   */
  public final int[] ids;

  /** The weight of an edge or a trigram, or the count of a path. */
  public final int weight;

  public final int cost;

  /** Whether the costs are in the column that would otherwise be taken for the weights. */
  public final boolean weightAsCost;

  /** Gephi's Type column. */
  public final int type;

  /** Whether neither the user nor a header named a column of ids. */
  public final boolean byPositionAlone;

  /** How many columns at the start are indexes of the rows. */
  public final int first;

  private final RowType rowType;
  private final ArrayList<String> names;

  /**
   * @param names one for each column; empty where it has none
   * @param stored how many of them are no partition columns, which only a name makes weights
   * @param indexed whether the first column is known to number the rows
   * @param declaredWeight the column that the format says is the weight, or {@link #NONE}
   */
  public Columns(
      List<String> names,
      int stored,
      boolean indexed,
      RowType rowType,
      ReadOptions options,
      int declaredWeight) {
    this.names = new ArrayList<>(names);
    this.rowType = rowType;
    if (names.size() < rowType.ids) {
      throw new ParseException(
          "the table has only %s, and %s needs %s."
              .formatted(Messages.count(names.size(), "column"), rowType.flag, rowType.ids));
    }
    this.first =
        (int)
            IntStream.range(0, names.size() - rowType.ids)
                .takeWhile(i -> (i == 0 && indexed) || INDEX_NAME.matcher(names.get(i)).matches())
                .count();
    this.ids = rowType.isJourney() ? chooseJourneyColumns(options) : chooseIds(options);
    this.byPositionAlone =
        !options.namesIdColumns()
            && Arrays.stream(usualNames(rowType)).anyMatch(usual -> firstNamed(usual) == NONE);
    this.cost =
        options.costColumn == null ? NONE : findNumbers("--cost-column", options.costColumn);
    int usualWeight = chooseWeight(options, declaredWeight, stored);
    this.weightAsCost = cost != NONE && cost == usualWeight && options.weightColumn == null;
    this.weight = weightAsCost ? NONE : usualWeight;
    int typeColumn = rowType == RowType.EDGES ? firstNamed("type") : NONE;
    this.type = isId(typeColumn) || typeColumn == weight || typeColumn == cost ? NONE : typeColumn;
  }

  /** Refuses a column name or position that no table could have. */
  static void check(String flag, @Nullable String choice) {
    if (choice != null && (choice.isBlank() || (!isName(choice) && position(choice) < 0))) {
      throw new InvalidInputException(
          "%s %s is no column. Give a name, or a position from 1."
              .formatted(flag, Messages.quote(choice)));
    }
  }

  public static boolean isName(@Nullable String choice) {
    return choice != null && !Cells.isInteger(choice.strip());
  }

  /** Whether a choice is the one number that an entry of a matrix or an edge of Pajek has. */
  public static boolean isValue(String choice) {
    return fold(choice).matches("3|weight|value");
  }

  /** Refuses any other choice of weights or costs, for a format whose edges have one number. */
  public static void checkValue(String format, ReadOptions options) {
    for (Option<String> option : List.of(ReadOptions.COST_COLUMN, ReadOptions.WEIGHT_COLUMN)) {
      if (options.values.has(option) && !isValue(options.values.get(option))) {
        throw new ParseException(
            "an edge of %s has only one number. Pass %s value, or leave it out."
                .formatted(format, option));
      }
    }
  }

  /** The column at a position from 1, or {@link #NONE}. */
  public static int position(String choice) {
    try {
      return Math.max(Integer.parseInt(choice.strip()), 0) - 1;
    } catch (NumberFormatException noPosition) {
      return NONE;
    }
  }

  /** Whether a row holds the usual name of every id, or every name that the user gave. */
  public static boolean areNamedIn(List<String> row, RowType rowType, ReadOptions options) {
    List<String> cells = row.stream().map(Columns::fold).toList();
    List<String> given = givenNames(options);
    if (!given.isEmpty() && cells.containsAll(given)) {
      return true;
    } else if (rowType.isJourney()) {
      return JourneyColumn.areNamedIn(row, rowType);
    }
    return Arrays.stream(usualNames(rowType))
        .allMatch(usual -> Arrays.stream(usual).anyMatch(cells::contains));
  }

  public static List<String> givenNames(ReadOptions options) {
    return ReadOptions.COLUMNS.stream()
        .map(options.values::orNull)
        .filter(Columns::isName)
        .map(Columns::fold)
        .toList();
  }

  public static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** A name without its case and punctuation, so that Case_ID and "case id" are alike. */
  public static String letters(String name) {
    return PUNCTUATION.matcher(fold(name)).replaceAll("");
  }

  /** The key that is spelled as wanted, or else one that differs from that only in case. */
  public static @Nullable String keyFor(String wanted, Set<String> keys) {
    if (keys.contains(wanted)) {
      return wanted;
    }
    String folded = fold(wanted);
    return keys.stream().filter(key -> fold(key).equals(folded)).findFirst().orElse(null);
  }

  private static String[][] usualNames(RowType rowType) {
    return rowType == RowType.TRIGRAMS ? TRIGRAM_NAMES : EDGE_NAMES;
  }

  private int[] chooseIds(ReadOptions options) {
    String[][] usual = usualNames(rowType);
    int[] chosen = new int[rowType.ids];
    Arrays.setAll(chosen, i -> firstNamed(usual[i]));
    if (rowType != RowType.TRIGRAMS) {
      // In "source, from, to" the matching pair "from, to" wins.
      for (int pair = usual[0].length - 1; pair >= 0; pair--) {
        if (firstNamed(usual[0][pair]) != NONE && firstNamed(usual[1][pair]) != NONE) {
          chosen = new int[] {firstNamed(usual[0][pair]), firstNamed(usual[1][pair])};
        }
      }
    }
    boolean[] given = {options.sourceColumn != null, options.targetColumn != null, false};
    if (options.sourceColumn != null) {
      chosen[0] = find("--source-column", options.sourceColumn);
    }
    if (options.targetColumn != null) {
      chosen[1] = find("--target-column", options.targetColumn);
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
      throw new ParseException(
          "the source and the target would both be column "
              + (chosen[0] + 1)
              + ". Give --source-column and --target-column, and make them differ.");
    }
    return chosen;
  }

  /** Takes a column unaided only if it alone has a usual name, or if it is the only one left. */
  private int[] chooseJourneyColumns(ReadOptions options) {
    List<JourneyColumn> wanted = JourneyColumn.of(rowType);
    int[] chosen = new int[wanted.size()];
    for (int i = 0; i < chosen.length; i++) {
      Option<String> option = wanted.get(i).option;
      chosen[i] =
          options.values.has(option) ? find(option.toString(), options.values.get(option)) : NONE;
      if (chosen[i] != NONE && ArrayUtils.indexOf(chosen, chosen[i]) < i) {
        throw new ParseException(
            "%s and %s both name %s. Make them differ."
                .formatted(
                    wanted.get(ArrayUtils.indexOf(chosen, chosen[i])).option,
                    option,
                    phrase(chosen[i])));
      }
    }
    for (int i = 0; i < chosen.length; i++) {
      int[] named = ArrayUtils.removeElements(wanted.get(i).positionsIn(names), chosen);
      chosen[i] = chosen[i] == NONE && named.length == 1 ? named[0] : chosen[i];
    }
    int[] left = ArrayUtils.removeElements(IntStream.range(first, names.size()).toArray(), chosen);
    List<JourneyColumn> open =
        wanted.stream().filter(column -> chosen[wanted.indexOf(column)] == NONE).toList();
    if (open.size() == 1 && left.length == 1) {
      chosen[wanted.indexOf(open.get(0))] = left[0];
    } else if (!open.isEmpty()) {
      throw new ParseException(
          "it is not clear which of the columns %s hold%s the %s. Pass %s, with a name or a position."
              .formatted(
                  Messages.list(IntStream.range(0, count()).mapToObj(this::label).toList()),
                  open.size() == 1 ? "s" : "",
                  Checks.listed(open.stream().map(JourneyColumn::role).toList(), "and"),
                  Checks.listed(open.stream().map(column -> column.option).toList(), "and")));
    }
    return chosen;
  }

  private int chooseCount(ReadOptions options, int stored) {
    String choice = options.values.orNull(JourneyOptions.COUNT_COLUMN);
    if (choice != null) {
      return findNumbers("--count-column", choice);
    }
    return options.pathCounts ? findNumbers("--path-counts", Integer.toString(stored)) : NONE;
  }

  private ParseException unclear() {
    String remedy =
        switch (rowType) {
          case TRIGRAMS -> "Name them previous, current and next.";
          case PAIRS -> "Name them source and target.";
          default -> "Pass --source-column and --target-column.";
        };
    String message = "it is not clear which of the columns %s hold the ids. %s";
    return new ParseException(message.formatted(Messages.list(names), remedy));
  }

  private int chooseWeight(ReadOptions options, int declared, int stored) {
    if (rowType.isJourney()) {
      return chooseCount(options, stored);
    } else if (options.unweighted || rowType == RowType.PAIRS) {
      return NONE;
    }
    if (options.weightColumn != null) {
      return findNumbers("--weight-column", options.weightColumn);
    }
    int column = rowType == RowType.TRIGRAMS ? firstNamed("weight", "count") : firstNamed("weight");
    if (column != NONE && isId(column)) {
      if (options.sourceColumn == null || options.targetColumn == null) {
        throw unclear();
      }
      return NONE;
    }
    if (column != NONE && isRepeated(column)) {
      throw new ParseException(
          "two columns are named weight. Pass --weight-column with a position.");
    }
    int count = first + rowType.ids;
    if (column == NONE && rowType == RowType.TRIGRAMS && count < stored && !isId(count)) {
      return count;
    }
    return column != NONE || isId(declared) ? column : declared;
  }

  private int findNumbers(String flag, String choice) {
    int column = find(flag, choice);
    if (isId(column)) {
      throw new ParseException(
          flag + " names column " + (column + 1) + ", which holds ids. Name another.");
    }
    return column;
  }

  private int find(String flag, String choice) {
    int column = isName(choice) ? names.indexOf(choice) : position(choice);
    if (isName(choice) && (column == NONE || column != names.lastIndexOf(choice))) {
      column = firstNamed(fold(choice));
      if (column != NONE && isRepeated(column)) {
        throw new ParseException(
            "several columns are named %s. Give %s a position."
                .formatted(Messages.quote(choice), flag));
      }
    }
    if (column == NONE || column >= names.size()) {
      String remedy =
          names.stream().allMatch(String::isEmpty)
              ? "There is no header: give a position from 1 to " + names.size() + "."
              : "Give one of " + Messages.list(names) + ", or its position.";
      throw new ParseException(
          flag + " " + Messages.quote(choice) + " matches no column. " + remedy);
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

  public boolean isId(int column) {
    return Arrays.stream(ids).anyMatch(id -> id == column);
  }

  /** Whether the user or a header has accounted for the numbers, so that they are no matrix. */
  public boolean explainsNumbers() {
    return weight != NONE || (cost != NONE && count() == first + ids.length + 1);
  }

  public int count() {
    return names.size();
  }

  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** "source", "target", "previous" and so on. */
  public String role(int id) {
    return rowType.isJourney()
        ? JourneyColumn.of(rowType).get(id).role()
        : usualNames(rowType)[id][0];
  }

  /** A column as messages speak of it: "column 'minutes'", or "column 3". */
  public String phrase(int column) {
    return "column "
        + (names.get(column).isEmpty() ? label(column) : Messages.quote(names.get(column)));
  }

  /** A column as the unit of its numbers: "minutes", or "column 3". */
  public String unit(int column) {
    return names.get(column).isEmpty() ? phrase(column) : names.get(column);
  }

  /** A column's name, or else its position. */
  public String label(int column) {
    return names.get(column).isEmpty() ? Integer.toString(column + 1) : names.get(column);
  }
}
