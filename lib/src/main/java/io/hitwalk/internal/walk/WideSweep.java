package io.hitwalk.internal.walk;

import io.hitwalk.internal.arithmetic.WideSum;
import java.util.Arrays;

/**
 * The sweeps in {@link WideSum}s, one node at a time. They take a row's stored rates for exact and
 * divide by its total, so a constant vector has no residual, and rounded probabilities leak nothing
 * however long the times are. Not for sharing between threads.
 */
public final class WideSweep {
  private static final int WORDS = WideSum.WORDS;

  /** Gives the value at an out-arc or a state. */
  public interface Values {
    void get(int index, WideSum value);
  }

  private final Transitions t;
  private final WideSum value = new WideSum();
  private final WideSum sum = new WideSum();

  /** For each arc of the node, its weight times its value; and the sum of those of the others. */
  private final double[] terms;

  private final double[] others;
  private final double[] scratch = new double[WORDS];
  private int first;
  private int degree;

  /** A sweep for some range of nodes. */
  public WideSweep(Transitions t, int fromNode, int toNode) {
    this.t = t;
    int widest = Sweep.widest(t.block.out, fromNode, toNode);
    terms = new double[(widest + 1) * WORDS];
    others = new double[(widest + 1) * WORDS];
  }

  private void enter(int node) {
    first = t.block.out.start[node];
    degree = t.block.out.degree(node);
  }

  /** Takes up a node, with the values on its out-arcs. */
  public void load(int node, Values byArc) {
    enter(node);
    for (int k = 0; k < degree; k++) {
      byArc.get(first + k, value);
      if (t.weight == null) {
        value.store(terms, k * WORDS);
      } else {
        sum.clear().addProduct(t.weight[first + k], value);
        sum.store(terms, k * WORDS);
      }
    }
    sum.clear().store(terms, degree * WORDS);
    sumOthers();
  }

  /** Takes up a node with values of 1, so that {@link #multiply} gives each row's total. */
  public void loadOnes(int node) {
    enter(node);
    Arrays.fill(terms, 0, (degree + 1) * WORDS, 0);
    for (int k = 0; k < degree; k++) {
      terms[k * WORDS] = t.weight(first + k);
    }
    sumOthers();
  }

  /** Adds what comes before each term to what comes after, since one may dwarf all the rest. */
  private void sumOthers() {
    sum.clear();
    for (int at = 0; at <= degree * WORDS; at += WORDS) {
      sum.store(others, at);
      sum.add(terms, at);
    }
    sum.clear();
    for (int at = degree * WORDS; at >= 0; at -= WORDS) {
      sum.store(scratch, 0);
      value.load(others, at).add(scratch, 0);
      value.store(others, at);
      sum.add(terms, at);
    }
  }

  /** Sets {@code product} to the sum of a state's rates times the loaded values. */
  public WideSum multiply(int state, WideSum product) {
    int back = t.back[state] * WORDS;
    product.clear().addProduct(t.spread[state], others, back);
    if (t.keep[state] != 0) {
      product.addProduct(t.keep[state], terms, back);
    }
    Transitions.Listed listed = t.listed;
    if (listed != null && listed.start[state] < listed.start[state + 1]) {
      sum.clear();
      for (int entry = listed.start[state]; entry < listed.start[state + 1]; entry++) {
        if (listed.factor == null) {
          sum.add(terms, listed.choice[entry] * WORDS);
        } else {
          sum.addProduct(listed.factor[entry], terms, listed.choice[entry] * WORDS);
        }
      }
      addScaled(product, listed, state, sum);
    }
    return product;
  }

  private static void addScaled(WideSum to, Transitions.Listed listed, int state, WideSum term) {
    to.addProduct(listed.scale[state], term);
    if (listed.residue(state) != 0) {
      to.addProduct(listed.residue(state), term);
    }
  }

  /**
   * The transposed sweep at a node: stores, by slot, the rates of the steps along each of its arcs
   * times the values of the states that take them.
   */
  public void distribute(int node, Values byState, double[] outflow) {
    enter(node);
    Arrays.fill(terms, 0, (degree + 1) * WORDS, 0);
    int[] slot = t.routing().slot;
    for (int k = 0; k < degree; k++) {
      sum.clear().store(outflow, slot[first + k] * WORDS);
    }
    for (int state = t.block.in.start[node]; state < t.block.in.start[node + 1]; state++) {
      byState.get(state, value);
      int k = t.back[state];
      sum.load(terms, k * WORDS).addProduct(t.spread[state], value);
      sum.store(terms, k * WORDS);
      if (t.keep[state] != 0) {
        sum.load(outflow, slot[first + k] * WORDS).addProduct(t.keep[state], value);
        sum.store(outflow, slot[first + k] * WORDS);
      }
      if (t.listed != null) {
        aim(t.listed, state, outflow);
      }
    }
    sumOthers();
    for (int k = 0; k < degree; k++) {
      int at = slot[first + k] * WORDS;
      value.load(outflow, at).add(others, k * WORDS);
      sum.clear().addProduct(t.weight(first + k), value);
      sum.store(outflow, at);
    }
  }

  /** Adds a state's value, which is at hand, to the arcs that it lists. */
  private void aim(Transitions.Listed listed, int state, double[] outflow) {
    addScaled(sum.clear(), listed, state, value);
    sum.store(scratch, 0);
    for (int entry = listed.start[state]; entry < listed.start[state + 1]; entry++) {
      int at = t.routing().slot[first + listed.choice[entry]] * WORDS;
      sum.load(outflow, at);
      if (listed.factor == null) {
        sum.add(scratch, 0);
      } else {
        sum.addProduct(listed.factor[entry], scratch, 0);
      }
      sum.store(outflow, at);
    }
  }
}
