package io.hitwalk.internal.read.guess;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.file.Sample.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cells that a table's first rows have in one column. */
public final class SampledColumn {
  /** Ratings, flags and categories have fewer values than this, and match ids by chance. */
  private static final int MANY_VALUES = 11;

  /** The maxima of two samples of 200 ids from one range seldom differ by a greater factor. */
  private static final double SAME_SCALE = 1.3;

  /** Columns that share this fraction of their values hold ids of the same nodes. */
  private static final double SHARED_IDS = 0.25;

  /** Hubs skew the means of two such samples more than their maxima. */
  private static final double SAME_MEAN = 3 * SAME_SCALE;

  private static final Pattern DATE =
      Pattern.compile(
          "(?:\\d{4}([-/.])\\d\\d?\\1\\d\\d?|\\d\\d?([-/.])\\d\\d?\\2\\d{4}|\\d\\d?/\\d\\d?/\\d\\d)"
              + "(?:[T ].*)?|[012]?\\d:[0-5]\\d(?::[0-5]\\d[\\d.,]*)?");

  /** A year, or a recent Unix time in seconds, milliseconds, microseconds or nanoseconds. */
  private static final Pattern TIME = Pattern.compile("(19|20)\\d\\d|(9|1\\d)\\d{8}(\\d{3}){0,3}");

  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern BETWEEN_IDS = Pattern.compile("[\\s,;|\\[\\]{}'\"]+");

  public enum Kind {
    INTEGERS,
    /** Numbers, of which some have a point or an exponent. */
    DECIMALS,
    DATES,
    WORDS
  }

  /** The column's position, from 0. */
  public final int position;

  /** The cells that are not empty. */
  public final List<String> cells;

  public final Set<String> values;
  public final Kind kind;

  public SampledColumn(List<Row> rows, int position) {
    this.position = position;
    this.cells =
        rows.stream().map(row -> row.cell(position)).filter(cell -> !cell.isEmpty()).toList();
    this.values = new HashSet<>(cells);
    if (values.stream().allMatch(Cells::isInteger)) {
      kind = Kind.INTEGERS;
    } else if (values.stream().allMatch(cell -> Cells.isNumber(cell) || Cells.isNoValue(cell))) {
      kind = Kind.DECIMALS;
    } else {
      kind = values.stream().allMatch(DATE.asMatchPredicate()) ? Kind.DATES : Kind.WORDS;
    }
  }

  @Override
  public String toString() {
    return "column " + (position + 1);
  }

  public boolean isConstant() {
    return values.size() == 1;
  }

  public boolean repeats() {
    return values.size() < cells.size();
  }

  public boolean hasManyValues() {
    return values.size() >= MANY_VALUES;
  }

  /** Whether the cells are whole numbers, each above the one before. */
  public boolean isIncreasing() {
    return isNonDecreasing() && !repeats();
  }

  /** How many times the cells count up from 0, like the index of concatenated tables; or 0. */
  public long runsFromZero() {
    boolean counting =
        kind == Kind.INTEGERS
            && IntStream.range(0, cells.size())
                .allMatch(
                    row -> number(row) == 0 || (row > 0 && number(row) == number(row - 1) + 1));
    return counting ? cells.stream().filter("0"::equals).count() : 0;
  }

  public boolean isNonDecreasing() {
    return kind == Kind.INTEGERS
        && IntStream.range(1, cells.size()).allMatch(row -> number(row - 1) <= number(row));
  }

  public boolean holdsTimes() {
    return kind == Kind.DATES || values.stream().allMatch(TIME.asMatchPredicate());
  }

  public double number(int row) {
    return Cells.number(cells.get(row));
  }

  public double max() {
    return cells.stream().mapToDouble(Cells::number).max().orElse(Double.NaN);
  }

  private double mean() {
    return cells.stream().mapToDouble(Cells::number).average().orElse(Double.NaN);
  }

  public List<String> fractions() {
    return cells.stream()
        .filter(cell -> Cells.isNumber(cell) && cell.indexOf(',') < 0)
        .filter(cell -> Cells.number(cell) != Math.rint(Cells.number(cell)))
        .toList();
  }

  /** How many distinct values this column has in common with another. */
  public long shared(SampledColumn other) {
    return values.stream().filter(other.values::contains).count();
  }

  /** Whether this column and another could be the two ends of edges. */
  public boolean pairsWith(SampledColumn other) {
    return kind == other.kind
        && kind != Kind.DATES
        && (kind != Kind.DECIMALS || (fractions().isEmpty() && other.fractions().isEmpty()))
        && Math.max(values.size(), other.values.size()) > 1
        && Math.min(values.size(), other.values.size()) > 0;
  }

  /** Whether two columns {@link #pairsWith pair}, and share enough ids to form a graph. */
  public boolean joins(SampledColumn other) {
    return pairsWith(other)
        && shared(other) >= SHARED_IDS * Math.max(values.size(), other.values.size());
  }

  /**
   * Whether two columns seem to be drawn from one large set of ids, though the sample may be too
   * small for them to share any: numbers of one scale, or words such as g17 that differ only in
   * their digits.
   */
  public boolean resembles(SampledColumn other) {
    if (!pairsWith(other) || !hasManyValues() || !other.hasManyValues()) {
      return false;
    } else if (kind == Kind.WORDS) {
      return joins(other) || (isMostlyLike(other) && other.isMostlyLike(this));
    }
    return isNear(max(), other.max(), SAME_SCALE) && isNear(mean(), other.mean(), SAME_MEAN);
  }

  private static boolean isNear(double a, double b, double factor) {
    return a <= factor * b && b <= factor * a;
  }

  /** Whether the words have the forms of another column's, but for one that may be a header. */
  private boolean isMostlyLike(SampledColumn other) {
    Set<String> forms = other.forms();
    return values.stream().filter(word -> !forms.contains(form(word))).count() <= 1;
  }

  private Set<String> forms() {
    return values.stream().map(SampledColumn::form).collect(Collectors.toSet());
  }

  private static String form(String word) {
    return DIGITS.matcher(word).replaceAll("0");
  }

  /** Whether some row has the same value in both columns, which would be a self-loop. */
  public boolean hasLoopWith(SampledColumn other) {
    return IntStream.range(0, Math.min(cells.size(), other.cells.size()))
        .anyMatch(row -> cells.get(row).equals(other.cells.get(row)));
  }

  /** How many different pairs the rows have here and in another column. */
  public long pairs(SampledColumn other) {
    return IntStream.range(0, Math.min(cells.size(), other.cells.size()))
        .mapToObj(row -> List.of(cells.get(row), other.cells.get(row)))
        .distinct()
        .count();
  }

  /** A list of another column's ids, as "b,c" or "[2, 3]", if a third of the cells are such. */
  public Optional<String> listOf(SampledColumn ids) {
    if (ids.values.stream().anyMatch(BETWEEN_IDS.asPredicate())) {
      return Optional.empty();
    }
    Set<String> forms = ids.forms();
    Predicate<String> known = id -> id.isEmpty() || forms.contains(form(id));
    List<String> lists =
        cells.stream()
            .filter(BETWEEN_IDS.asPredicate())
            .filter(cell -> BETWEEN_IDS.splitAsStream(cell).allMatch(known))
            .toList();
    return 3 * lists.size() >= cells.size() ? lists.stream().findFirst() : Optional.empty();
  }
}
