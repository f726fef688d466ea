package io.hitwalk.internal.read.shape;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.guess.SampledColumn;
import io.hitwalk.internal.read.guess.SampledColumn.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks for signs that the columns chosen by position do not hold the endpoints of edges. Stars,
 * paths and trees also have an endpoint that is constant or numbers the rows, so those signs count
 * only if another column could be the endpoint instead.
 */
public final class EndpointChecks extends SampledTable {
  /** Matches the usual names of a source and a target column, joined by a comma. */
  private static final Pattern TWO_ENDS =
      Pattern.compile(
          "u,v|i,j|head,tail|parent,child|sender,re(ceiver|cipient)|from(.*),to\\2"
              + "|(?:source|src)(.*),(?:target|dst)\\3|(.{3,})1,\\4[2]|(.{3,})a,\\5b|start(.*),end\\6");

  /** Cytoscape's abbreviations, and the commonest words of pathway databases. */
  private static final Pattern RELATION =
      Pattern.compile(
          "pp|pd|pr|rc|cr|gl|pm|mp|(interact|activat|inhibit|bind|regulat|control)\\w*.*");

  private final @Nullable FirstColumnChecks first;

  public EndpointChecks(List<Row> rows, List<String> names, Columns columns, boolean isText) {
    super(rows, names, columns, isText);
    this.first =
        extraColumns.isEmpty() ? null : new FirstColumnChecks(rows, names, columns, isText);
  }

  /** The warnings. At most one of them needs a {@link ShapeWarning.PatternCheck}. */
  public List<ShapeWarning> warnings() {
    if (rows.size() < 2 || Math.min(source.cells.size(), target.cells.size()) < rows.size()) {
      return List.of();
    }
    List<ShapeWarning> warnings = new ArrayList<>();
    lists().ifPresent(warnings::add);
    if (isText || !extraColumns.isEmpty()) {
      fractions().ifPresent(warnings::add);
    }
    if (first != null) {
      Optional<ShapeWarning> numbers = first.rowNumbers();
      misplacedNames()
          .or(this::relation)
          .or(this::neighbours)
          .or(first::rowNames)
          .or(first::times)
          .or(this::twoNames)
          .ifPresent(warnings::add);
      Optional<ShapeWarning> refusal = numbers.filter(ShapeWarning::refuses);
      refusal.or(this::constantEnd).or(() -> numbers).ifPresent(warnings::add);
    }
    return warnings;
  }

  /** Detects one row for each node, with all its neighbours in one field. */
  private Optional<ShapeWarning> lists() {
    String message =
        "%s holds lists such as %s, and not one id a row. Write a row for each edge. If these are"
            + " ids, pass --source-column and --target-column.";
    return target
        .listOf(source)
        .filter(list -> !source.repeats())
        .map(list -> ShapeWarning.certain(0, message.formatted(target, Messages.quote(list))));
  }

  /**
   * Detects fractions in an id column. Section numbers, diagnosis codes and arXiv ids also have
   * decimal points, but such ids recur.
   */
  private Optional<ShapeWarning> fractions() {
    SampledColumn fractional =
        source.fractions().size() > target.fractions().size() ? source : target;
    SampledColumn other = fractional.equals(source) ? target : source;
    List<String> fractions = fractional.fractions();
    boolean small = fractions.stream().allMatch(cell -> Math.abs(Cells.number(cell)) < 1);
    boolean likeIds =
        !other.fractions().isEmpty()
            && (fractions.stream().anyMatch(other.values::contains) || (source.repeats() && !small))
            && !(small && !extraColumns.isEmpty());
    if (2 * fractions.size() < rows.size()
        || likeIds
        || fractions.stream().allMatch(EndpointChecks::isArxivId)) {
      return Optional.empty();
    }
    boolean likely = small || !extraColumns.isEmpty() || !(fractional.repeats() || other.repeats());
    String cause = fractional + " holds fractions such as " + Messages.quote(fractions.get(0));
    return refuseIf(likely, cause + ", which do not look like ids", Format.MATRIX)
        .or(() -> notice(cause + ", which are read as ids"));
  }

  private static boolean isArxivId(String cell) {
    return cell.matches("\\d\\d(0\\d|1[0-2])\\.\\d{4,5}");
  }

  private boolean namesTwoEnds(int one, int other) {
    return TWO_ENDS.matcher(name(one) + "," + name(other)).matches();
  }

  /** Detects a header that names the endpoints in later columns, as in "time,i,j". */
  private Optional<ShapeWarning> misplacedNames() {
    List<String> names = List.of(name(target.position), name(target.position + 1));
    return refuseIf(
        namesTwoEnds(target.position, target.position + 1),
        "the names %s suggest that the ids are not in the first two columns"
            .formatted(Messages.list(names)));
  }

  /** Detects triples of subject, relation and object: few distinct words between two ids. */
  private Optional<ShapeWarning> relation() {
    SampledColumn next = extraColumns.get(0);
    boolean between =
        target.kind == Kind.WORDS
            && target.repeats()
            && target.shared(source) + target.shared(next) == 0
            && source.pairsWith(next);
    boolean sharedWords = source.kind == Kind.WORDS && source.shared(next) > 0;
    return refuseIf(
        between
            && (target.values.stream().allMatch(RELATION.asMatchPredicate())
                || (source.resembles(next) && !target.hasManyValues())
                || (sharedWords && (!target.isConstant() || source.joins(next)))),
        "%s looks like a relation, such as %s, between the ids of the columns beside it"
            .formatted(target, Messages.quote(target.cells.get(0))),
        Format.SIF);
  }

  /** Detects a name and a number for one thing in the first two columns, and ids after them. */
  private Optional<ShapeWarning> twoNames() {
    long pairs = source.pairs(target);
    boolean oneToOne = pairs == source.values.size() && pairs == target.values.size();
    boolean laterEnds =
        extraColumns.stream()
            .anyMatch(
                a -> extraColumns.stream().anyMatch(b -> a.position < b.position && a.joins(b)));
    return refuseIf(
        oneToOne && 2 * pairs <= rows.size() && source.kind != target.kind && laterEnds,
        "the first two columns always go together, like two names for one thing, while later ones share their values");
  }

  /** Detects an adjacency list: one row for each node, with ids in the further columns too. */
  private Optional<ShapeWarning> neighbours() {
    List<String> further = extraColumns.stream().flatMap(column -> column.cells.stream()).toList();
    long known =
        further.stream()
            .filter(id -> source.values.contains(id) || target.values.contains(id))
            .count();
    boolean uneven = rows.stream().map(row -> row.cells().size()).distinct().count() > 2;
    boolean words = source.kind == Kind.WORDS && source.shared(target) > 0;
    boolean alike =
        (source.kind == Kind.WORDS ? source.resembles(target) : extraColumns.size() > 1)
            && extraColumns.stream().allMatch(target::resembles);
    // "node1,node2" names two ends, unless "node3" follows.
    String third = name(source.position).replaceFirst("1$", "3").replaceFirst("a$", "c");
    boolean named =
        namesTwoEnds(source.position, target.position) && !third.equals(name(target.position + 1));
    return refuseIf(
        !named
            && !source.repeats()
            && !target.isConstant()
            && (alike || (2 * known > further.size() && (uneven || words))),
        "the columns after the first two hold ids as well",
        Format.ADJLIST);
  }

  /** Detects an endpoint that is the same in every row, while a later column could hold ids. */
  private Optional<ShapeWarning> constantEnd() {
    if (source.isConstant() == target.isConstant()) {
      return Optional.empty();
    }
    SampledColumn constant = source.isConstant() ? source : target;
    SampledColumn other = source.isConstant() ? target : source;
    SampledColumn partner = extraColumns.stream().filter(other::pairsWith).findFirst().orElse(null);
    if (partner == null) {
      return Optional.empty();
    }
    boolean shares = other.shared(partner) > 0;
    boolean likely;
    if (other.kind == Kind.WORDS) {
      boolean labels = partner.repeats() && !other.repeats() && !shares;
      likely = !labels && (constant.equals(target) || other.repeats() || shares);
    } else if (constant.kind == Kind.INTEGERS) {
      // A star with whole weights names each leaf once, and its hub is a number like the leaves.
      likely = other.repeats() && shares && !partner.isIncreasing();
    } else {
      likely = other.repeats() || other.joins(partner);
    }
    String cause = "every row has " + Messages.quote(constant.cells.get(0)) + " in " + constant;
    return refuseIf(likely, cause + ", so that seems to be no end of an edge", Format.SIF)
        .or(() -> notice(cause + ", so the graph is a star"))
        .map(warning -> warning.ifConstant(constant.equals(source) ? 0 : 1, constant.cells.get(0)));
  }
}
