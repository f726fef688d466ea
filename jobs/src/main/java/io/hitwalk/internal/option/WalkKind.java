package io.hitwalk.internal.option;

import static io.hitwalk.internal.option.DigestRole.IN_GRAPH;

import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Node2Vec;
import io.hitwalk.internal.walk.WalkModel;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A walk as users ask for it: a name, the options that are its parameters, and how to make its
 * model. The name is only ever shown. What a solver needs to know, it asks the {@link WalkModel}.
 */
public record WalkKind(String name, List<Option<?>> parameters, Factory factory) {
  /** Makes a walk's model from its parameters' values. */
  public interface Factory {
    WalkModel model(OptionValues values, NodeIds ids);
  }

  /** Turns a node's key into the id that users see. */
  public interface NodeIds extends Serializable {
    Object of(Object key);
  }

  public static final Option<Double> ALPHA =
      parameter("alpha")
          .within(0, 1)
          .help(48, "A", "The downweighted walk's share of the simple walk, from 0 to 1.");
  public static final Option<Double> P =
      parameter("p")
          .byDefault(1.0)
          .within(1e-9, 1e9)
          .help(48, "P", "node2vec's return parameter (default %s).");
  public static final Option<Double> Q =
      parameter("q")
          .byDefault(1.0)
          .within(1e-9, 1e9)
          .help(48, "Q", "node2vec's in-out parameter (default %s).");

  public static final WalkKind NON_BACKTRACKING =
      new WalkKind("non-backtracking", List.of(), (values, ids) -> Downweighted.NON_BACKTRACKING);
  public static final WalkKind SIMPLE =
      new WalkKind("simple", List.of(), (values, ids) -> Downweighted.SIMPLE);
  public static final WalkKind DOWNWEIGHTED =
      new WalkKind(
          "downweighted", List.of(ALPHA), (values, ids) -> new Downweighted(values.get(ALPHA)));
  public static final WalkKind NODE2VEC =
      new WalkKind(
          "node2vec", List.of(P, Q), (values, ids) -> new Node2Vec(values.get(P), values.get(Q)));

  public static final Option<WalkKind> WALK =
      Option.ofChoice("walk", List.of(NON_BACKTRACKING, SIMPLE, DOWNWEIGHTED, NODE2VEC), IN_GRAPH)
          .byDefault(NON_BACKTRACKING)
          .shownIf(values -> !GraphOptions.isObserved(values))
          .help(48, "WALK", "%s.");

  /** {@link #WALK}, and the parameters of each of its choices. */
  public static final List<Option<?>> OPTIONS =
      Stream.<Option<?>>concat(
              Stream.of(WALK), WALK.choices().stream().flatMap(kind -> kind.parameters.stream()))
          .toList();

  /** A number that the summary shows only beside its own walk. */
  private static Option<Double> parameter(String name) {
    Option<Double> option = Option.ofNumber(name, IN_GRAPH);
    return option.shownIf(values -> values.get(WALK).parameters.contains(option));
  }

  /** Refuses a parameter that is missing, out of range or of another walk than the chosen one. */
  public static OptionValues check(OptionValues values) {
    WalkKind chosen = values.get(WALK);
    for (Option<?> parameter : chosen.parameters) {
      Checks.require(
          values.orNull(parameter) != null,
          "--walk %s needs %s, %s.",
          chosen,
          parameter,
          parameter.range());
    }
    for (WalkKind other : WALK.choices()) {
      Checks.require(
          other.equals(chosen) || values.count(other.parameters) == 0,
          other.parameters.size() == 1
              ? "%1$s belongs to --walk %2$s. Add that, or leave %1$s out."
              : "%s belong to --walk %s. Add that, or leave them out.",
          Checks.listed(other.parameters, "and"),
          other);
    }
    return values.check(chosen.parameters);
  }

  @Override
  public String toString() {
    return name;
  }
}
