package io.hitwalk.internal.walk;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Routing;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a walk's rule through a block's states, in order, and makes {@link Transitions} of what it
 * writes. For each state the rule may {@link #list} some arcs, and then calls {@link #set} once.
 * Only ratios matter: each row is scaled here to add up to 1.
 */
public final class RowWriter {
  /** A little below the most entries that a JVM gives an array. */
  private static final int MAX_LISTED = Integer.MAX_VALUE - 16;

  private final Block block;
  private final double @Nullable [] weights;
  private final int[] back;
  private final double[] spread;
  private final double[] keep;
  private final IntArrayList choices = new IntArrayList();
  private @Nullable DoubleArrayList factors;
  private int[] start = {};
  private double[] scales = {};
  private double @Nullable [] residues;
  private double leastProbability = 1;

  private int node;
  private int state;

  /** The node's scaled weights, and for each the sum of the others. */
  private double[] terms = {};

  private double[] others = {};
  private double leastWeight;
  private CompensatedSum listedWeight = new CompensatedSum();

  private RowWriter(Block block) {
    this.block = block;
    weights = block.out.weight == null ? null : new double[block.out.arcs()];
    back = new int[block.states()];
    spread = new double[block.states()];
    keep = new double[block.states()];
  }

  public static Transitions write(Block block, Consumer<RowWriter> rule) {
    RowWriter row = new RowWriter(block);
    for (int node = 0; node < block.nodes(); node++) {
      row.enter(node);
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        int arc = block.back(node, state);
        row.state = state;
        row.back[state] = arc < 0 ? row.degree() : arc - block.out.start[node];
        if (row.degree() > 0) {
          rule.accept(row);
        }
        if (row.start.length > 0) {
          row.start[state + 1] = row.choices.size();
        }
      }
    }
    return row.finish();
  }

  private void enter(int nextNode) {
    node = nextNode;
    Adjacency out = block.out;
    int degree = degree();
    if (terms.length <= degree) {
      terms = new double[degree + 1];
      others = new double[degree + 1];
    }
    double heaviest = 0;
    for (int k = 0; k < degree; k++) {
      heaviest = Math.max(heaviest, out.weight(out.start[node] + k));
    }
    leastWeight = 2;
    for (int k = 0; k < degree; k++) {
      terms[k] = Math.scalb(out.weight(out.start[node] + k), -Math.getExponent(heaviest));
      leastWeight = Math.min(leastWeight, terms[k]);
      if (weights != null) {
        weights[out.start[node] + k] = terms[k];
      }
    }
    terms[degree] = 0;
    CompensatedSum.others(terms, degree, others);
  }

  private Transitions finish() {
    double[] someFactors = factors == null ? null : factors.toDoubleArray();
    Transitions.Listed listed =
        choices.isEmpty()
            ? null
            : new Transitions.Listed(start, choices.toIntArray(), someFactors, scales, residues);
    return new Transitions(
        new Routing(block), weights, back, spread, keep, listed, 0, leastProbability);
  }

  public int node() {
    return node;
  }

  public int state() {
    return state;
  }

  /** The vertex that the state comes from. */
  public int previous() {
    return block.in.other[state];
  }

  /** How many arcs leave the node; at least 1. */
  public int degree() {
    return block.out.degree(node);
  }

  /** The vertex that arc k leads to. */
  public int next(int k) {
    return block.out.other[block.out.start[node] + k];
  }

  /** The k of the way back, or {@link #degree} if there is none. */
  public int back() {
    return back[state];
  }

  /** The weight of arc k, on this node's scale; 0 for k = {@link #degree}. */
  public double weight(int k) {
    return terms[k];
  }

  public double totalWeight() {
    return others[degree()];
  }

  /** The weight of all arcs but the way back. */
  public double onwardWeight() {
    return others[back()];
  }

  /** Lists arc k, which is not the way back, with a positive factor. List in ascending order. */
  public void list(int k, double factor) {
    if (choices.size() == MAX_LISTED) {
      throw new InvalidInputException(
          "One block would list more than 2^31 triangles or trigrams. Use --layout partitioned"
              + " with more --partitions.");
    }
    if (start.length == 0) {
      start = new int[block.states() + 1];
      scales = new double[block.states()];
    }
    if (factors == null && factor != 1) {
      factors = new DoubleArrayList();
      while (factors.size() < choices.size()) {
        factors.add(1);
      }
    }
    if (factors != null) {
      factors.add(factor);
    }
    choices.add(k);
    listedWeight.add(factor * terms[k]);
  }

  /**
   * Ends the state's row, with the three rates that {@link Transitions} describes. A negative scale
   * needs factors of 1, and must be exact in its sum with the spread.
   */
  public void set(double spreadRate, double keepRate, double scale) {
    double total =
        spreadRate * onwardWeight() + scale * listedWeight.value() + keepRate * weight(back());
    spread[state] = onwardWeight() > 0 ? spreadRate / total : 0;
    keep[state] = back() < degree() ? keepRate / total : 0;
    if (listedWeight.value() > 0) {
      scales[state] = scale / total;
      if (scale < 0) {
        residues = residues == null ? new double[scales.length] : residues;
        residues[state] = (spreadRate + scale) / total - (spread[state] + scales[state]);
      }
      listedWeight = new CompensatedSum();
      for (int entry = start[state]; entry < choices.size(); entry++) {
        double factor = factors == null ? 1 : factors.getDouble(entry);
        noteProbability((spread[state] + scales[state] * factor) * terms[choices.getInt(entry)]);
      }
    }
    noteProbability(spread[state] * leastWeight);
    noteProbability(keep[state] * weight(back()));
  }

  private void noteProbability(double probability) {
    if (probability > 0) {
      leastProbability = Math.min(leastProbability, probability);
    }
  }
}
