package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.equation.WideVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.LabelPropagation;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.walk.Transitions;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides by search, never by a threshold, from which states every walk takes the same time. All
 * times are whole multiples of some unit, so give each state the multiple that is nearest to its
 * mean. Its time is fixed if every step that can follow lowers that by exactly what the step takes.
 */
final class FixedTimes {
  /** Stands for the variance of a fixed time. */
  static final double FIXED = -1;

  /** A time may be fixed if its variance, as computed, is below this share of its square. */
  private static final double NEARLY_FIXED = 1e-3;

  private enum Vector implements VectorName {
    /** The nearest multiple, or NaN if the time is not fixed. */
    ROUNDED,
    /** 0 for a state that can reach a step that breaks the rule. */
    BROKEN
  }

  private static final WideVector ROUNDED = new WideVector(Vector.ROUNDED);

  private FixedTimes() {}

  /**
   * Makes the fixed times exact, and sets their variances to {@link #FIXED}.
   *
   * @param exponent the unit is two to this power
   */
  static void settle(Loop<Transitions> loop, int exponent) {
    if (loop.finish((t, work) -> work.reduction().addCount(countCandidates(work))).count() > 0) {
      loop.then((t, work) -> round(work, exponent));
      ROUNDED.toSlots(loop);
      loop.finish(FixedTimes::findBreaks);
      LabelPropagation.backward(loop, Vector.BROKEN);
      loop.then((t, work) -> snap(work));
    }
  }

  private static IntPredicate candidates(Workspace work) {
    double[] time = work.get(StateVector.TIME);
    double[] variance = work.get(StateVector.VARIANCE);
    return at ->
        work.marks[at] == Reachability.SURE && variance[at] < NEARLY_FIXED * time[at] * time[at];
  }

  private static long countCandidates(Workspace work) {
    return IntStream.range(0, work.size()).filter(candidates(work)).count();
  }

  private static void round(Workspace work, int exponent) {
    IntPredicate candidate = candidates(work);
    WideVector.Entries time = new WideVector(StateVector.TIME).get(work);
    work.filled(Vector.ROUNDED, Double.NaN);
    WideVector.Entries rounded = ROUNDED.edit(work);
    WideSum rest = new WideSum();
    WideSum multiple = new WideSum();
    for (int at = 0; at < work.size(); at++) {
      if ((work.marks[at] & (Reachability.ARRIVED | Reachability.SURE_FOR_FREE)) != 0) {
        rounded.set(at, time.get(at, rest));
      } else if (candidate.test(at)) {
        time.get(at, rest);
        multiple.clear();
        for (int limb = 0; limb < WideVector.LIMBS; limb++) {
          double part = Math.scalb(Math.rint(Math.scalb(rest.value(), -exponent)), exponent);
          multiple.add(part);
          rest.add(-part);
        }
        rounded.set(at, multiple);
      }
    }
  }

  /** The exact value of some doubles, or null if it is no number. */
  private static @Nullable BigDecimal exact(WideSum sum) {
    double high = sum.value();
    if (!Double.isFinite(high)) {
      return null;
    }
    BigDecimal value = new BigDecimal(high);
    return sum.middle() == 0 && sum.low() == 0
        ? value
        : value.add(new BigDecimal(sum.middle())).add(new BigDecimal(sum.low()));
  }

  private static void findBreaks(Transitions t, Workspace work) {
    IntPredicate candidate = candidates(work);
    IntToDoubleFunction own = StepCosts.own(work);
    WideVector.Entries rounded = ROUNDED.get(work);
    double[] broken = work.filled(Vector.BROKEN, Double.NaN);
    for (int node = 0; node < t.block.nodes(); node++) {
      for (int column = 0; column < work.width; column++) {
        NextTimes next = null;
        for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
          int at = state * work.width + column;
          if (candidate.test(at)) {
            next = next == null ? new NextTimes(t, work, node, column) : next;
            BigDecimal time = exact(rounded.get(at, new WideSum()));
            boolean keepsRule =
                time != null
                    && next.allAre(state, time.subtract(new BigDecimal(own.applyAsDouble(at))));
            broken[at] = keepsRule ? Double.POSITIVE_INFINITY : 0;
          }
        }
      }
    }
  }

  /** The rounded times of one node's out-arcs, in one column. */
  private static final class NextTimes {
    private final Transitions t;
    private final int node;
    private final @Nullable BigDecimal[] times;
    private final Map<BigDecimal, Integer> counts = new TreeMap<>();

    NextTimes(Transitions t, Workspace work, int node, int column) {
      this.t = t;
      this.node = node;
      times = new BigDecimal[t.block.out.degree(node)];
      for (int k = 0; k < times.length; k++) {
        int slot = t.routing().slot[t.block.out.start[node] + k];
        BigDecimal time =
            exact(WideVector.read(work.inbox(), slot * work.width + column, new WideSum()));
        times[k] = time;
        if (time != null) {
          counts.merge(time, 1, Integer::sum);
        }
      }
    }

    private boolean has(int arc, BigDecimal wanted) {
      BigDecimal time = times[arc - t.block.out.start[node]];
      return time != null && time.compareTo(wanted) == 0;
    }

    /** True if every arc that a state can take has a given time. */
    boolean allAre(int state, BigDecimal wanted) {
      int[] agreeing = {0};
      if (t.goesEverywhere(state)) {
        int back = t.backArc(node, state);
        boolean barred = back >= 0 && !t.goesBack(state) && has(back, wanted);
        agreeing[0] = counts.getOrDefault(wanted, 0) - (barred ? 1 : 0);
      } else {
        t.forEachStep(node, state, (arc, probability) -> agreeing[0] += has(arc, wanted) ? 1 : 0);
      }
      return agreeing[0] == t.stepCount(node, state);
    }
  }

  private static void snap(Workspace work) {
    WideVector.Entries rounded = ROUNDED.get(work);
    double[] broken = work.get(Vector.BROKEN);
    double[] variance = work.edit(StateVector.VARIANCE);
    WideVector.Entries time = new WideVector(StateVector.TIME).edit(work);
    WideSum exact = new WideSum();
    for (int at = 0; at < broken.length; at++) {
      if (broken[at] == Double.POSITIVE_INFINITY) {
        time.set(at, rounded.get(at, exact));
        variance[at] = FIXED;
      }
    }
    work.clear(Vector.ROUNDED, ROUNDED, Vector.BROKEN);
  }
}
