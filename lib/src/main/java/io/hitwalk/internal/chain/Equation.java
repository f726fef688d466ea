package io.hitwalk.internal.chain;

import java.io.Serializable;

/**
 * x = b + P̂x, or x = P̂ᵀx, on the states that bear certain marks. On the other states x stays as
 * it is. The solution is not negative.
 *
 * <p>A solver reports ρ, the least number for which it has shown |b + P̂x − x| ≤ ρ·s entry by
 * entry, rounding included, where s is the equation's <em>yardstick</em>. With Q the part of P̂
 * among the marked states, (I − Q)⁻¹ ≥ 0, so the error is at most ρ·(I − Q)⁻¹s. If the yardstick is
 * b, ρ thus bounds the relative error of every entry.
 */
public final class Equation implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In place of a register: the vector of ones. */
  public static final int ONES = -1;

  /** In place of a register: the vector of zeros. */
  public static final int ZEROS = -2;

  /** Yardsticks count as at least this, which is about where doubles lose relative accuracy. */
  public static final double TINY = 1e-290;

  /** Names the unknown in snapshots. */
  final String name;

  final int unknown;
  final int constant;
  final int yardstick;
  final byte marks;
  final boolean transposed;

  /** For a balance, the register that labels each state with its closed class. */
  final int classes;

  private Equation(String name, int unknown, int constant, int yardstick, byte marks, int classes) {
    this.name = name;
    this.unknown = unknown;
    this.constant = constant;
    this.yardstick = yardstick;
    this.marks = marks;
    this.classes = classes;
    this.transposed = classes >= 0;
  }

  /** x = b + P̂x. The yardstick may be the unknown itself. */
  public static Equation of(String name, int unknown, int constant, int yardstick, byte marks) {
    return new Equation(name, unknown, constant, yardstick, marks, ZEROS);
  }

  /** x = P̂ᵀx on closed classes, from a positive start, with x as its own yardstick. */
  public static Equation balance(String name, int unknown, int classes, byte marks) {
    return new Equation(name, unknown, ZEROS, unknown, marks, classes);
  }

  boolean isRelative() {
    return yardstick == unknown;
  }
}
