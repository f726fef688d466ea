package io.hitwalk.internal.read;

import io.hitwalk.internal.read.Sample.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The cells that a table's first rows have in one column. */
final class SampledColumn {
  private static final Pattern DATE = Pattern.compile("\\d{1,4}([-/.]\\d{1,2}[-/.]|:)\\d.*");

  enum Kind {
    INTEGERS,
    /** Numbers, of which some have a point or an exponent. */
    DECIMALS,
    DATES,
    WORDS
  }

  /** From 0. */
  final int position;

  /** Less the empty ones. */
  final List<String> cells;

  final Set<String> values;
  final Kind kind;

  SampledColumn(List<Row> rows, int position) {
    this.position = position;
    this.cells =
        rows.stream().map(row -> row.cell(position)).filter(cell -> !cell.isEmpty()).toList();
    this.values = new HashSet<>(cells);
    if (values.stream().allMatch(HeaderGuess::isInteger)) {
      kind = Kind.INTEGERS;
    } else if (values.stream()
        .allMatch(cell -> Weights.isNumber(cell) || HeaderGuess.isNoValue(cell))) {
      kind = Kind.DECIMALS;
    } else {
      kind = values.stream().allMatch(DATE.asMatchPredicate()) ? Kind.DATES : Kind.WORDS;
    }
  }

  boolean isConstant() {
    return values.size() == 1;
  }

  boolean repeats() {
    return values.size() < cells.size();
  }

  /** Whether the cells are whole numbers, each above the one before. */
  boolean rises() {
    return kind == Kind.INTEGERS
        && IntStream.range(1, cells.size()).allMatch(row -> number(row - 1) < number(row));
  }

  boolean neverFalls() {
    return kind == Kind.INTEGERS
        && IntStream.range(1, cells.size()).allMatch(row -> number(row - 1) <= number(row));
  }

  double number(int row) {
    return Weights.number(cells.get(row));
  }

  double max() {
    return cells.stream().mapToDouble(Weights::number).max().orElse(Double.NaN);
  }

  List<String> fractions() {
    return cells.stream()
        .filter(cell -> Weights.isNumber(cell) && cell.indexOf(',') < 0)
        .filter(cell -> Weights.number(cell) != Math.rint(Weights.number(cell)))
        .toList();
  }

  /** How many values another column has too. */
  long shared(SampledColumn other) {
    return values.stream().filter(other.values::contains).count();
  }

  /** Whether this column and another could be the two ends of edges. */
  boolean pairsWith(SampledColumn other) {
    return kind == other.kind
        && (kind == Kind.INTEGERS || kind == Kind.WORDS)
        && Math.max(values.size(), other.values.size()) > 1
        && Math.min(values.size(), other.values.size()) > 0;
  }

  /** Whether they also share enough ids to be seen to make a graph. */
  boolean joins(SampledColumn other) {
    return pairsWith(other) && 4 * shared(other) >= Math.max(values.size(), other.values.size());
  }
}
