package io.hitwalk.internal.walk;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.graph.Routed;
import io.hitwalk.internal.graph.Routing;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One block's rows of the step matrix P̂, factored through the middle node.
 *
 * <p>Number the arcs out of a node k = 0, 1, …, with weights w(k). A state s of that node takes arc
 * k with probability
 *
 * <pre>
 *   w(k) · (k is the way back ? keep(s) : spread(s))  +  w(k) · scale(s) · factor(s, k)
 * </pre>
 *
 * where the last term is there only for the few arcs that the state <em>lists</em>: triangles, or
 * observed trigrams. So a sweep costs O(states + listed arcs), however large the line graph is.
 *
 * <p>A row adds up to 1, less the {@link #leak} if the rows are {@link #damped}.
 */
public final class Transitions implements Routed, Serializable {

  /**
   * Rounding leaves the ratio of any two rates in a row within this of the walk's own. It covers
   * about six roundings in each rate.
   */
  public static final double RATE_ERROR = 16 * WideSum.ROUNDOFF;

  /** Receives one step that has a positive probability. */
  public interface StepVisitor {
    void visit(int arc, double probability);
  }

  public final Block block;
  private final Routing routing;

  /** The arcs' weights, scaled at each node by a power of two to at most 2. Null if all are 1. */
  final double @Nullable [] weight;

  /** For each state, the k of the way back, or the node's out-degree if there is none. */
  final int[] back;

  final double[] spread;
  final double[] keep;

  /** The arcs that states list, or null if none does. */
  final @Nullable Listed listed;

  /** The probability that the walk ends in place of a step. It is 0 unless the rows are damped. */
  public final double leak;

  /** The smallest probability of a step, to within rounding. */
  public final double leastProbability;

  /** The largest {@link #largestRate} of any state. */
  final double largestRate;

  /** Listed arcs in compressed rows: state s has entries {@code start[s]} to {@code start[s+1]}. */
  static final class Listed implements Serializable {

    final int[] start;

    /** Each entry's k, ascending within a state, and never the way back. */
    final int[] choice;

    /** Each entry's factor, or null if all are 1. */
    final double @Nullable [] factor;

    /** Negative where listed arcs are less likely than the rest. */
    final double[] scale;

    /**
     * Where the scale is negative, what rounding took from its sum with the spread. It matters
     * where the two nearly cancel. Null if no scale is negative.
     */
    final double @Nullable [] residue;

    Listed(
        int[] start,
        int[] choice,
        double @Nullable [] factor,
        double[] scale,
        double @Nullable [] residue) {
      this.residue = residue;
      this.start = start;
      this.choice = choice;
      this.factor = factor;
      this.scale = scale;
    }

    double factor(int entry) {
      return factor == null ? 1 : factor[entry];
    }

    boolean contains(int state, int k) {
      return Arrays.binarySearch(choice, start[state], start[state + 1], k) >= 0;
    }

    double residue(int state) {
      return residue == null ? 0 : residue[state];
    }
  }

  Transitions(
      Routing routing,
      double @Nullable [] weight,
      int[] back,
      double[] spread,
      double[] keep,
      @Nullable Listed listed,
      double leak,
      double leastProbability) {
    this.block = routing.block;
    this.routing = routing;
    this.leak = leak;
    this.weight = weight;
    this.back = back;
    this.spread = spread;
    this.keep = keep;
    this.listed = listed;
    this.leastProbability = leastProbability;
    double largest = 0;
    for (int state = 0; state < spread.length; state++) {
      largest = Math.max(largest, largestRate(state));
    }
    largestRate = largest;
  }

  /** The rows of the walk that ends before each step with some probability, between 0 and 1. */
  public Transitions damped(double ending) {
    double damping = 1 - ending;
    double[] newSpread = times(damping, spread);
    Listed newListed = null;
    if (listed != null) {
      Listed old = listed;
      double[] scale = times(damping, old.scale);
      double[] residue = old.residue == null ? null : new double[scale.length];
      for (int s = 0; residue != null && s < scale.length; s++) {
        double rate = (spread[s] + old.scale[s]) + old.residue(s);
        residue[s] = scale[s] < 0 ? damping * rate - (newSpread[s] + scale[s]) : 0;
      }
      newListed = new Listed(old.start, old.choice, old.factor, scale, residue);
    }
    return new Transitions(
        routing,
        weight,
        back,
        newSpread,
        times(damping, keep),
        newListed,
        ending,
        damping * leastProbability);
  }

  private static double[] times(double factor, double[] rates) {
    return Arrays.stream(rates).map(rate -> factor * rate).toArray();
  }

  /** The probability that the walk ends at a node in place of a step: the leak, or 1 at a sink. */
  public double loss(int node) {
    return block.out.degree(node) == 0 ? 1 : leak;
  }

  @Override
  public Routing routing() {
    return routing;
  }

  /** An out-arc's w, on its node's scale. */
  public double weight(int arc) {
    return weight == null ? 1 : weight[arc];
  }

  public double spread(int state) {
    return spread[state];
  }

  public double keep(int state) {
    return keep[state];
  }

  /** The most by which a state's row multiplies an arc's weight. It is large if that is light. */
  double largestRate(int state) {
    double largest = Math.max(spread[state], keep[state]);
    if (listed != null) {
      for (int entry = listed.start[state]; entry < listed.start[state + 1]; entry++) {
        largest = Math.max(largest, Math.abs(listed.scale[state]) * listed.factor(entry));
      }
    }
    return largest;
  }

  /**
   * True if every state has one rate for the way back, and one positive rate for all other arcs.
   */
  public boolean hasTwoRates() {
    for (int node = 0; listed == null && node < block.nodes(); node++) {
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        if (block.out.degree(node) > 1 && !goesEverywhere(state)) {
          return false;
        }
      }
    }
    return listed == null;
  }

  /** The out-arc that leads back from a state of a node, or −1. */
  public int backArc(int node, int state) {
    return back[state] < block.out.degree(node) ? block.out.start[node] + back[state] : -1;
  }

  /** True if a state can take every arc but the way back. If not, it takes only listed ones. */
  public boolean goesEverywhere(int state) {
    return spread[state] > 0;
  }

  /** True if a state can take the way back. */
  public boolean goesBack(int state) {
    return keep[state] > 0;
  }

  /** How many steps from a state have a positive probability. */
  public int stepCount(int node, int state) {
    int onward = block.out.degree(node) - (backArc(node, state) < 0 ? 0 : 1);
    int listedArcs = listed == null ? 0 : listed.start[state + 1] - listed.start[state];
    return (goesEverywhere(state) ? onward : listedArcs) + (goesBack(state) ? 1 : 0);
  }

  /** Visits a state's row of P̂, in time proportional to {@link #stepCount}. */
  public void forEachStep(int node, int state, StepVisitor visitor) {
    int first = block.out.start[node];
    if (goesBack(state)) {
      visitor.visit(first + back[state], keep[state] * weight(first + back[state]));
    }
    int entry = listed == null ? 0 : listed.start[state];
    int end = listed == null ? 0 : listed.start[state + 1];
    if (!goesEverywhere(state)) {
      for (; listed != null && entry < end; entry++) {
        int arc = first + listed.choice[entry];
        visitor.visit(arc, listed.scale[state] * listed.factor(entry) * weight(arc));
      }
      return;
    }
    for (int k = 0; k < block.out.degree(node); k++) {
      double rate = spread[state];
      if (listed != null && entry < end && listed.choice[entry] == k) {
        rate = (rate + listed.scale[state] * listed.factor(entry++)) + listed.residue(state);
      }
      if (k != back[state]) {
        visitor.visit(first + k, rate * weight(first + k));
      }
    }
  }

  /** The steps of all states, which is the number of this block's arcs in the line graph. */
  public long stepCount() {
    long count = 0;
    for (int node = 0; node < block.nodes(); node++) {
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        count += stepCount(node, state);
      }
    }
    return count;
  }

  /** The most that subtracting listed arcs can magnify the relative rounding error of a sweep. */
  public double cancellation() {
    double worst = 1;
    for (int state = 0; listed != null && state < spread.length; state++) {
      worst = Math.max(worst, cancellation(state));
    }
    return worst;
  }

  /** The same for one state. */
  double cancellation(int state) {
    return listed != null && listed.scale[state] < 0
        ? 2 * spread[state] / (spread[state] + listed.scale[state])
        : 1;
  }

  /**
   * Gives all that these rows add to their block, as 64-bit words: every state's spread, then every
   * state's keep, then each listed arc's state and k, followed by its rate.
   */
  public void forEachWord(LongConsumer words) {
    for (double[] rates : new double[][] {spread, keep}) {
      Arrays.stream(rates).mapToLong(Double::doubleToLongBits).forEach(words);
    }
    for (int state = 0; listed != null && state < spread.length; state++) {
      for (int entry = listed.start[state]; entry < listed.start[state + 1]; entry++) {
        words.accept((long) state << 32 | listed.choice[entry]);
        words.accept(Double.doubleToLongBits(listed.scale[state] * listed.factor(entry)));
      }
    }
  }

  /** The digest of the probabilities, given the block. */
  public String digest() {
    Digest digest = new Digest().add(spread.length);
    forEachWord(digest::add);
    return digest.finish();
  }

  /** Roughly the heap that these rows take, beside their block. */
  public long bytes() {
    // A state has two rates, its way back, and two entries in the routing.
    long perState = 2L * Double.BYTES + 3L * Integer.BYTES + (weight == null ? 0 : Double.BYTES);
    if (listed == null) {
      return perState * spread.length;
    }
    long perEntry = Integer.BYTES + (listed.factor == null ? 0L : Double.BYTES);
    return (perState + Integer.BYTES + Double.BYTES) * spread.length
        + perEntry * listed.choice.length;
  }
}
