package io.hitwalk;

import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.option.WalkKind;
import io.hitwalk.internal.walk.Biased;
import java.util.List;
import java.util.Objects;

/**
 * The rule for a walk's next step. From the arc (i, j) it steps to k, where w is the arcs' weight.
 */
public final class Walk {
  final OptionValues options;

  Walk(WalkKind kind, OptionValues parameters) {
    options = WalkKind.check(parameters.with(WalkKind.WALK, kind));
  }

  /** In proportion to w(j, k), but never back to i unless there is no other way. The default. */
  public static Walk nonBacktracking() {
    return new Walk(WalkKind.NON_BACKTRACKING, OptionValues.NONE);
  }

  /** In proportion to w(j, k): the ordinary random walk. */
  public static Walk simple() {
    return new Walk(WalkKind.SIMPLE, OptionValues.NONE);
  }

  /** The simple walk's step with probability {@code alpha}, and else the non-backtracking one. */
  public static Walk downweighted(double alpha) {
    return new Walk(WalkKind.DOWNWEIGHTED, OptionValues.NONE.with(WalkKind.ALPHA, alpha));
  }

  /** In proportion to w(j, k) times 1/p if k = i, else 1 if i→k is an arc, else 1/q. */
  public static Walk node2vec(double p, double q) {
    return new Walk(WalkKind.NODE2VEC, OptionValues.NONE.with(WalkKind.P, p).with(WalkKind.Q, q));
  }

  /** In proportion to w(j, k) times a rule's factor. */
  public static Walk of(StepRule rule) {
    Objects.requireNonNull(rule, "rule");
    WalkKind.Factory factory =
        (values, ids) -> new Biased((i, j, k) -> rule.factor(ids.of(i), ids.of(j), ids.of(k)));
    return new Walk(new WalkKind("custom", List.of(), factory), OptionValues.NONE);
  }
}
