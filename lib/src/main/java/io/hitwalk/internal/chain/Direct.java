package io.hitwalk.internal.chain;

import io.hitwalk.internal.graph.Loop;
import io.hitwalk.internal.walk.Transitions;

/** A cycle of one step: exact elimination of the {@link DirectSolver}, column by column. */
final class Direct implements Iteration {
  private final Loop<Transitions> loop;
  private final byte marks;

  Direct(Loop<Transitions> loop, Equation equation) {
    this.loop = loop;
    this.marks = equation.marks;
  }

  @Override
  public int sweepsPerStep() {
    return 1;
  }

  @Override
  public double[] step(boolean[] running) {
    DirectSolver.correct(loop, marks, running.clone());
    return new double[running.length];
  }

  @Override
  public void flush() {}
}
