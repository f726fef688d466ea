package io.hitwalk.internal.read.shape;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.guess.SampledColumn;
import io.hitwalk.internal.read.guess.SampledColumn.Kind;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Looks for signs that a table's first column numbers, names or dates its rows, and that the ids
 * come after it. A path or a tree also has a different source in each row, so the later columns
 * decide.
 */
final class FirstColumnChecks extends SampledTable {
  /** In fewer rows than this, values increase or differ by chance. */
  private static final int MIN_ROWS = 3;

  /** The mean length that runs 0, 1, 2, ... need to be taken for an index beside numeric ids. */
  private static final int LONG_RUN = 10;

  /** A column whose maximum is below this fraction of the largest id holds weights, not ids. */
  private static final double FAR_BELOW = 0.25;

  /** A tree has at least this many distinct parents per row; a few hubs have fewer. */
  private static final double PARENTS_PER_ROW = 0.25;

  private static final Pattern SOURCE_NAME =
      Pattern.compile("(source|src|from|origin|parent|child|sender|(node|vertex)_?[1a]).*|u");
  private static final Pattern PARENT_NAME =
      Pattern.compile(".*(parent|manager|boss|reply|reports).*");
  private static final Pattern KEY_NAME =
      Pattern.compile("((edge|link|row|interaction)[ _]?)?(id|no|number|index|idx|key)");

  private final SampledColumn next = extraColumns.get(0);

  /** The table must have a spare column. */
  FirstColumnChecks(List<Row> rows, List<String> names, Columns columns, boolean isText) {
    super(rows, names, columns, isText);
  }

  private boolean mayBeKey() {
    return rows.size() >= MIN_ROWS
        && (!source.repeats() || restarts())
        && !SOURCE_NAME.matcher(name(source.position)).matches()
        && !PARENT_NAME.matcher(name(target.position)).matches();
  }

  /**
   * Whether the column counts from 0 several times, as the index of concatenated tables does.
   * Numeric ids do so by chance, so they need longer runs.
   */
  private boolean restarts() {
    int run = target.kind == Kind.WORDS ? MIN_ROWS : LONG_RUN;
    return source.runsFromZero() > 1 && source.runsFromZero() * run <= rows.size();
  }

  /** Detects a unique name for each row, where the next two columns are more like each other. */
  Optional<ShapeWarning> rowNames() {
    boolean apart = source.shared(target) + source.shared(next) == 0;
    boolean named = KEY_NAME.matcher(name(source.position)).matches();
    boolean wide = extraColumns.size() > 1 && extraColumns.stream().allMatch(target::joins);
    boolean shuffled =
        source.values.contains("0") && source.max() == rows.size() - 1 && !isPath() && !isTree();
    boolean confirmed =
        (target.joins(next)
                && (named || shuffled || (apart && (wide || !target.hasLoopWith(next)))))
            || (target.resembles(next) && (named || !source.resembles(target)));
    return refuseIf(
        mayBeKey() && !source.isIncreasing() && !restarts() && confirmed,
        source
            + " seems to name the rows, since it never repeats, and the next two are more like each other");
  }

  /** Detects a log of contacts: dates, or numbers that never fall, before two columns of ids. */
  Optional<ShapeWarning> times() {
    boolean contacts =
        source.isNonDecreasing()
            && source.shared(target) + source.shared(next) == 0
            && (source.holdsTimes()
                ? target.pairsWith(next)
                    && (target.kind == Kind.WORDS || target.joins(next) || target.resembles(next))
                : target.joins(next) && next.hasManyValues() && !target.hasLoopWith(next));
    return refuseIf(
        !target.holdsTimes() && (source.kind == Kind.DATES || contacts),
        source + " seems to hold times, such as " + Messages.quote(source.cells.get(0)));
  }

  /** Detects row numbers. The warning holds only if they keep increasing to the last row. */
  Optional<ShapeWarning> rowNumbers() {

    boolean laterPair =
        target.kind != Kind.INTEGERS
            && IntStream.range(1, extraColumns.size())
                .anyMatch(i -> extraColumns.get(i - 1).pairsWith(extraColumns.get(i)));
    boolean manyValues = target.hasManyValues() && next.hasManyValues();
    boolean wordsToNumbers =
        manyValues
            && source.number(0) == 0
            && target.kind == Kind.WORDS
            && next.kind == Kind.INTEGERS;
    if (!mayBeKey()
        || !(source.isIncreasing() || restarts())
        || !(laterPair || wordsToNumbers || (target.pairsWith(next) && !next.isConstant()))) {
      return Optional.empty();
    }
    boolean likely = target.kind != Kind.INTEGERS || !(isPath() || isStar() || isTree());
    String cause = source + " numbers the rows";
    return refuseIf(likely, cause + ", so that seems to be no end of an edge", Format.ADJLIST)
        .or(() -> notice(cause + ", but is read as their sources, as in a path or a tree"))
        .map(warning -> warning.ifRising(source.cells.get(0)));
  }

  /** Whether each row goes on from the one before, as in a path or a cycle. */
  private boolean isPath() {
    // An index before a cycle's edges looks the same, but then the next two columns form a path.
    return (leads(target, source) || leads(source, target)) && !leads(next, target);
  }

  /** Whether each row has in one column what the next row has in another. */
  private static boolean leads(SampledColumn first, SampledColumn then) {
    return first.cells.size() == then.cells.size()
        && IntStream.range(1, first.cells.size())
            .allMatch(row -> first.cells.get(row - 1).equals(then.cells.get(row)));
  }

  /**
   * Whether the rows are a weighted star. Its weights repeat, whereas an index before a hub's edges
   * would be followed by distinct neighbours.
   */
  private boolean isStar() {
    boolean neighbours = !next.repeats() && (next.isIncreasing() || next.hasManyValues());
    return target.isConstant() && !neighbours && !source.hasLoopWith(target);
  }

  /** Whether the first two columns are like a tree, and the next looks like its weights. */
  private boolean isTree() {
    if (source.hasLoopWith(target) || target.isConstant()) {
      return false;
    }
    boolean farBelow = next.max() < FAR_BELOW * target.max();
    boolean amongSources = target.shared(source) >= target.values.size() - 1;
    boolean noEdges = target.hasLoopWith(next) || target.pairs(next) < rows.size();
    boolean branches = target.values.size() >= PARENTS_PER_ROW * rows.size();
    return (farBelow && (amongSources || !next.hasManyValues() || source.resembles(target)))
        || (amongSources && branches && noEdges && !next.hasManyValues());
  }
}
