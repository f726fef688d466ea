package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.factor.GthElimination;
import io.hitwalk.internal.linalg.factor.SparseLu;
import io.hitwalk.internal.linalg.krylov.Iteration;
import io.hitwalk.internal.linalg.krylov.KrylovVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A small chain, written out step by step and brought to one task for exact {@link GthElimination}.
 * That is for chains with very rare steps, where no iteration may ever come near the answer,
 * whereas elimination finds every entry to full relative accuracy. Nothing passes through the
 * driver.
 */
public final class DirectSolver {
  private enum Vector implements VectorName {
    /** Each state's number in the whole graph, and after the exchange each slot's. */
    NUMBERS
  }

  /** Computes a vector over all states, or an empty one if it cannot. */
  private interface Task extends Serializable {
    double[] run(DirectSolver chain);
  }

  /** One block's rows, with their steps' states numbered in the whole graph, and its vectors. */
  private static final class Piece implements Serializable {

    final CsrMatrix steps;
    final byte[] marks;
    final double[] values;

    Piece(CsrMatrix steps, byte[] marks, double[] values) {
      this.steps = steps;
      this.marks = marks;
      this.values = values;
    }
  }

  private final List<Piece> pieces;
  private final int width;
  private final int states;
  private final byte[] marks;
  private final double[] values;

  private DirectSolver(List<Piece> pieces, int width) {
    this.pieces = pieces;
    this.width = width;
    states = pieces.stream().mapToInt(piece -> piece.steps.rows()).sum();
    marks = new byte[states * width];
    values = new double[states * width];
    int at = 0;
    for (Piece piece : pieces) {
      System.arraycopy(piece.marks, 0, marks, at, piece.marks.length);
      System.arraycopy(piece.values, 0, values, at, piece.values.length);
      at += piece.marks.length;
    }
  }

  /**
   * Sets a vector to a multiple of the stationary vector on each closed class, and to 0 elsewhere.
   *
   * @param closed the mark of the closed classes' states
   * @return false if the factor was too large, or the vector beyond doubles; nothing has changed
   *     then
   */
  public static boolean balance(
      Loop<Transitions> loop, VectorName vector, byte closed, long classes) {
    return run(
        loop,
        vector,
        vector,
        chain -> {
          double[] x = chain.factor(0, closed).leftNullVector(classes);
          Arrays.setAll(x, state -> (chain.marks[state] & closed) == 0 ? 0 : x[state]);
          return x;
        });
  }

  /**
   * A cycle of one step, which removes the residual. Where a factor is too large it does nothing.
   */
  static Iteration iteration(Loop<Transitions> loop, byte unknown) {
    return running -> {
      boolean[] columns = running.clone();
      run(
          loop,
          KrylovVector.RESIDUAL,
          KrylovVector.CORRECTION,
          chain -> chain.solve(unknown, columns));
      return new double[columns.length];
    };
  }

  private double[] solve(byte unknown, boolean[] columns) {
    double[] solved = new double[values.length];
    for (int c = 0; c < width; c++) {
      int column = c;
      SparseLu factor = columns[column] ? factor(column, unknown) : SparseLu.IDENTITY;
      if (!factor.isIdentity()) {
        double[] x = new double[states];
        Arrays.setAll(x, state -> values[state * width + column]);
        factor.solve(x, x, 1, false);
        for (int state = 0; state < states; state++) {
          solved[state * width + column] = x[state];
        }
      }
    }
    return solved;
  }

  /** The exact factor of the walk that ends on leaving the states that bear a mark in a column. */
  private SparseLu factor(int column, byte mark) {
    GthElimination chain = new GthElimination(states, 0);
    int state = 0;
    for (Piece piece : pieces) {
      CsrMatrix steps = piece.steps;
      for (int row = 0; row < steps.rows(); row++, state++) {
        if (steps.length(row) == 0 || (marks[state * width + column] & mark) == 0) {
          chain.addRate(state, -1, 1);
          continue;
        }
        for (int step = steps.start[row]; step < steps.start[row + 1]; step++) {
          chain.addRate(state, steps.column[step], steps.value[step]);
        }
      }
    }
    return chain.factor(StateTuning.maxFactorWork(states));
  }

  private static boolean run(
      Loop<Transitions> loop, VectorName source, VectorName target, Task task) {
    int width = loop.width();
    loop.then(
        (t, work) ->
            Arrays.setAll(
                work.uninitialised(Vector.NUMBERS), at -> t.block.firstState + at / width));
    Routing.toSlots(loop, Vector.NUMBERS);
    loop.finish((t, work) -> work.put(Vector.NUMBERS, work.inbox().clone()));
    Shards<Piece> pieces = loop.view((t, work) -> piece(t, work, source));
    Shards<List<double[]>> answers =
        pieces
            .shuffle(1, piece -> new ArrayList<>(List.of(piece)))
            .shuffle(pieces.count(), all -> new DirectSolver(all, width).byBlock(task));
    loop.then(
        answers,
        (t, work, answer) -> {
          double[] own = answer.get(0);
          if (own.length == work.size()) {
            work.put(target, own.clone());
          }
          work.reduction().addCount(own.length);
        });
    return loop.finish((t, work) -> work.clear(Vector.NUMBERS)).count() > 0;
  }

  private static Piece piece(Transitions t, Workspace work, VectorName source) {
    Block block = t.block;
    double[] numbers = work.get(Vector.NUMBERS);
    int[] start = new int[block.states() + 1];
    IntArrayList to = new IntArrayList();
    DoubleArrayList probabilities = new DoubleArrayList();
    for (int node = 0; node < block.nodes(); node++) {
      for (int state = block.in.start[node]; state < block.in.start[node + 1]; state++) {
        t.forEachStep(
            node,
            state,
            (arc, probability) -> {
              to.add((int) numbers[t.routing().slot[arc] * work.width]);
              probabilities.add(probability);
            });
        start[state + 1] = to.size();
      }
    }
    CsrMatrix steps =
        new CsrMatrix(
            start, to.toIntArray(), probabilities.toDoubleArray(), new double[block.states()]);
    return new Piece(steps, work.marks, work.get(source));
  }

  private List<double[]> byBlock(Task task) {
    double[] all = task.run(this);
    List<double[]> parts = new ArrayList<>();
    int from = 0;
    for (Piece piece : pieces) {
      int to = Math.min(all.length, from + piece.marks.length);
      parts.add(Arrays.copyOfRange(all, from, to));
      from = to;
    }
    return parts;
  }
}
