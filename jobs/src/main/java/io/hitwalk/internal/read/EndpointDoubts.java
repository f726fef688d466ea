package io.hitwalk.internal.read;

import io.hitwalk.internal.read.Sample.Row;
import io.hitwalk.internal.read.SampledColumn.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Signs that the columns which were taken by position do not hold the ends of edges. Stars, paths
 * and trees have a constant or a row-number end too. So those signs count only where some other
 * column could hold an end instead.
 */
final class EndpointDoubts {
  static final String NAME_THE_COLUMNS =
      "Say which columns hold the ids, with --source-column and --target-column";

  /** Fewer rows than this rise by chance. */
  private static final int TELLING_ROWS = 3;

  /** Ratings and counts have fewer values than this, and may equal ids by chance. */
  private static final int TELLING_VALUES = 11;

  /** The columns after the ends that are looked at. */
  private static final int MOST_SPARE = 6;

  private static final int LONGEST_NAME = 100;

  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "weights?|w|cost|length|dist(ance)?|time(stamp)?|ts?|date|year|count|rating|value|score"
              + "|capacity|type|label|sign|depth");
  private static final Pattern END =
      Pattern.compile("(source|src|from|origin|parent|child|sender|(node|vertex)_?[1a]).*|u");

  /** Two names, joined by a comma, that are those of an edge's ends. */
  private static final Pattern TWO_ENDS =
      Pattern.compile(
          "u,v|i,j|head,tail|parent,child|sender,re(ceiver|cipient)|from(.*),to\\2"
              + "|(?:source|src)(.*),(?:target|dst)\\3|(.{3,})1,\\4[2]|(.{3,})a,\\5b");

  private final List<Row> rows;
  private final List<String> names;
  private final SampledColumn source;
  private final SampledColumn target;

  /** The unused columns after the target that are not named as attributes are. */
  private final List<SampledColumn> spare;

  private final boolean isText;

  /**
   * @param names what is known of the columns' names
   * @param isText whether the remedy may be another format of text
   */
  EndpointDoubts(List<Row> rows, List<String> names, Columns columns, boolean isText) {
    this.rows = rows;
    this.names =
        names.stream().map(name -> name.length() > LONGEST_NAME ? "" : Columns.fold(name)).toList();
    this.isText = isText;
    this.source = new SampledColumn(rows, columns.ids[0]);
    this.target = new SampledColumn(rows, columns.ids[1]);
    this.spare =
        IntStream.range(target.position + 1, columns.count())
            .filter(column -> column != columns.weight && column != columns.type)
            .filter(column -> !ATTRIBUTE.matcher(name(column)).matches())
            .limit(MOST_SPARE)
            .mapToObj(column -> new SampledColumn(rows, column))
            .toList();
  }

  private String name(int column) {
    return column < names.size() ? names.get(column) : "";
  }

  /** The doubts, of which at most one is about a pattern. */
  List<Doubt> find() {
    List<Doubt> doubts = new ArrayList<>();
    if (rows.size() < 2 || source.cells.size() < rows.size() || target.cells.size() < rows.size()) {
      return doubts;
    }
    if (isText || !spare.isEmpty()) {
      fractions().ifPresent(doubts::add);
    }
    if (!spare.isEmpty()) {
      misplacedNames()
          .or(this::relation)
          .or(this::rowKey)
          .or(this::times)
          .or(this::twoNames)
          .or(this::neighbours)
          .ifPresent(doubts::add);
      constantEnd().or(this::rowNumbers).ifPresent(doubts::add);
    }
    return doubts;
  }

  private String remedy(String format, String shape) {
    return " "
        + NAME_THE_COLUMNS
        + (isText ? ", or pass --format " + format + " if " + shape + "." : ".");
  }

  private static String column(SampledColumn column) {
    return "column " + (column.position + 1);
  }

  /** Section numbers and arXiv's ids have points too, but in both columns, and they come again. */
  private Optional<Doubt> fractions() {
    SampledColumn most = source.fractions().size() > target.fractions().size() ? source : target;
    SampledColumn other = most.equals(source) ? target : source;
    List<String> fractions = most.fractions();
    boolean small = fractions.stream().allMatch(cell -> Math.abs(Weights.number(cell)) < 1);
    boolean likeIds =
        !other.fractions().isEmpty()
            && (fractions.stream().anyMatch(other.values::contains) || (source.repeats() && !small))
            && !(small && !spare.isEmpty());
    if (2 * fractions.size() < rows.size()
        || likeIds
        || fractions.stream().allMatch(EndpointDoubts::isArxivId)) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            column(most)
                + " holds fractions such as "
                + Words.quote(fractions.get(0))
                + ", which do not look like ids."
                + remedy("matrix", "this is a matrix")));
  }

  private static boolean isArxivId(String cell) {
    return cell.matches("\\d\\d(0\\d|1[0-2])\\.\\d{4,5}");
  }

  /** As in "time,i,j" and "id,node1,node2". */
  private Optional<Doubt> misplacedNames() {
    int at = target.position;
    if (!TWO_ENDS.matcher(name(at) + "," + name(at + 1)).matches()) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            "the names "
                + Words.list(List.of(name(at), name(at + 1)))
                + " suggest that the ids are not in the first two columns. "
                + NAME_THE_COLUMNS
                + "."));
  }

  /** Subject, relation and object: a few words between two columns that share ids. */
  private Optional<Doubt> relation() {
    SampledColumn next = spare.get(0);
    boolean between =
        target.kind == Kind.WORDS
            && !target.isConstant()
            && target.repeats()
            && target.shared(source) + target.shared(next) == 0
            && source.pairsWith(next)
            && (source.kind == Kind.WORDS
                ? source.shared(next) > 0
                : source.joins(next)
                    && target.values.stream().allMatch(word -> word.length() <= 2));
    if (!between) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            column(target)
                + " looks like a relation, such as "
                + Words.quote(target.cells.get(0))
                + ", between the ids of the columns beside it."
                + remedy("sif", "each line is a node, a relation and neighbours")));
  }

  /** Each row has a name of its own, and the next two columns share ids. */
  private Optional<Doubt> rowKey() {
    SampledColumn next = spare.get(0);
    if (rows.size() < TELLING_ROWS
        || source.repeats()
        || source.rises()
        || source.shared(target) + source.shared(next) > 0
        || !target.joins(next)) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            column(source)
                + " seems to name the rows, since no other column has its values, while the next"
                + " two share theirs. "
                + NAME_THE_COLUMNS
                + "."));
  }

  /** A log of contacts: a date, or a number that never falls, before two columns that share ids. */
  private Optional<Doubt> times() {
    SampledColumn next = spare.get(0);
    boolean seconds =
        source.neverFalls()
            && source.shared(target) + source.shared(next) == 0
            && target.joins(next)
            && Math.min(target.values.size(), next.values.size()) >= TELLING_VALUES;
    if (!seconds && !(source.kind == Kind.DATES && target.kind != Kind.DATES)) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            column(source)
                + " seems to hold times, such as "
                + Words.quote(source.cells.get(0))
                + ". "
                + NAME_THE_COLUMNS
                + "."));
  }

  /** The first two columns are a name and a number for one thing, and later ones share ids. */
  private Optional<Doubt> twoNames() {
    long pairs =
        IntStream.range(0, rows.size())
            .mapToObj(row -> List.of(source.cells.get(row), target.cells.get(row)))
            .distinct()
            .count();
    boolean oneToOne = pairs == source.values.size() && pairs == target.values.size();
    boolean laterEnds =
        spare.stream()
            .anyMatch(a -> spare.stream().anyMatch(b -> a.position < b.position && a.joins(b)));
    if (!oneToOne || 2 * pairs > rows.size() || source.kind == target.kind || !laterEnds) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            "the first two columns always go together, like two names for one thing, while later"
                + " ones share their values. "
                + NAME_THE_COLUMNS
                + "."));
  }

  /** Each node has one row, and the further columns hold ids as well. */
  private Optional<Doubt> neighbours() {
    List<String> further = spare.stream().flatMap(column -> column.cells.stream()).toList();
    long known =
        further.stream()
            .filter(id -> source.values.contains(id) || target.values.contains(id))
            .count();
    boolean uneven = rows.stream().map(row -> row.cells().size()).distinct().count() > 2;
    if (source.repeats()
        || 2 * known <= further.size()
        || !(uneven || source.kind == Kind.WORDS)
        || target.isConstant()) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.certain(
            0,
            "the columns after the first two hold ids as well."
                + remedy("adjlist", "each line is a node and its neighbours")));
  }

  private Optional<Doubt> constantEnd() {
    if (source.isConstant() == target.isConstant()) {
      return Optional.empty();
    }
    SampledColumn constant = source.isConstant() ? source : target;
    SampledColumn other = source.isConstant() ? target : source;
    Optional<SampledColumn> partner = spare.stream().filter(other::pairsWith).findFirst();
    if (partner.isEmpty()) {
      return Optional.empty();
    }
    boolean shares = other.shared(partner.get()) > 0;
    boolean likely;
    if (other.kind == Kind.WORDS) {
      likely = constant.equals(target) || other.repeats() || shares;
    } else {
      // A star with whole weights names each leaf once, and its hub is a number like the leaves.
      likely =
          constant.kind == Kind.INTEGERS
              ? other.repeats() && shares
              : other.repeats() || other.joins(partner.get());
    }
    String cause =
        "every row has " + Words.quote(constant.cells.get(0)) + " in " + column(constant);
    String message =
        likely
            ? cause
                + ", so that seems to be no end of an edge."
                + remedy("sif", "each line is a node, a relation and neighbours")
            : cause
                + ", so the graph is a star. If the ids are in other columns, pass --source-column and --target-column.";
    return Optional.of(
        Doubt.ifConstant(constant.equals(source) ? 0 : 1, constant.cells.get(0), message)
            .refusingIf(likely));
  }

  private Optional<Doubt> rowNumbers() {
    boolean laterPair =
        target.kind != Kind.INTEGERS
            && IntStream.range(1, spare.size())
                .anyMatch(i -> spare.get(i - 1).pairsWith(spare.get(i)));
    if (rows.size() < TELLING_ROWS
        || !source.rises()
        || END.matcher(name(source.position)).matches()
        || !(laterPair || (target.pairsWith(spare.get(0)) && !spare.get(0).isConstant()))) {
      return Optional.empty();
    }
    boolean likely = target.kind != Kind.INTEGERS || !(isPath() || hasSmallWeights());
    String cause = column(source) + " numbers the rows";
    String message =
        likely
            ? cause
                + ", so that seems to be no end of an edge."
                + remedy("adjlist", "each line is a node and its neighbours")
            : cause
                + ", but is read as their sources, as in a path or a tree. If the ids are in other columns, pass --source-column and --target-column.";
    return Optional.of(Doubt.ifRising(message).refusingIf(likely));
  }

  /** Whether each row goes on from the one before, as in a path or a cycle. */
  private boolean isPath() {
    boolean forwards =
        IntStream.range(1, rows.size()).allMatch(i -> target.number(i - 1) == source.number(i));
    boolean backwards =
        IntStream.range(1, rows.size()).allMatch(i -> target.number(i) == source.number(i - 1));
    // A cycle's edges after an index from 0 look so too, but then the next column follows suit.
    SampledColumn next = spare.get(0);
    boolean indexed =
        next.kind == Kind.INTEGERS
            && next.cells.size() == rows.size()
            && IntStream.range(1, rows.size())
                .allMatch(i -> next.number(i - 1) == target.number(i));
    return (forwards || backwards) && !indexed;
  }

  /** Whether the targets span the sources' range, while the next column stays far below it. */
  private boolean hasSmallWeights() {
    return target.max() <= source.max() + 1
        && 4 * target.max() > source.max()
        && 4 * spare.get(0).max() < target.max();
  }
}
