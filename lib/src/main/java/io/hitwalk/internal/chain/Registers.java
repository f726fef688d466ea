package io.hitwalk.internal.chain;

/** Which register of a loop holds what. Searches use those from 16 on. */
public final class Registers {
  /** The change to the unknown that the current cycle has found. */
  static final int CORRECTION = 0;

  static final int RESIDUAL = 1;

  /** BiCGStab's search direction p, its product v, and the residual's product t. */
  static final int DIRECTION = 2;

  static final int DIRECTION_PRODUCT = 3;
  static final int RESIDUAL_PRODUCT = 4;

  /** The direction and the residual after preconditioning. */
  static final int SOLVED_DIRECTION = 5;

  static final int SOLVED_RESIDUAL = 6;

  /** The weight of each entry in norms and inner products; empty if all are 1. */
  static final int WEIGHT = 7;

  static final int SHADOW = 8;

  /** A transposed sweep's result on its way to the states. */
  static final int OUTFLOW = 9;

  /** The first of the six registers that solvers leave to their callers. */
  public static final int FREE = 10;

  private Registers() {}
}
