package io.hitwalk.internal.chain;

import io.hitwalk.internal.loop.VectorName;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * x = b + P̂x, or x = P̂ᵀx, on the states that bear certain marks. On the other states x stays as
 * it is. The solution is not negative.
 *
 * <p>A solver reports ρ, the least number for which it has shown |b + P̂x − x| ≤ ρ·s entry by
 * entry, rounding included, where s is the equation's <em>scale</em>. With Q the part of P̂ among
 * the marked states, (I − Q)⁻¹ ≥ 0, so the error is at most ρ·(I − Q)⁻¹s. If the scale is b, ρ thus
 * bounds the relative error of every entry.
 *
 * @param name names the unknown in snapshots
 * @param scale null if the scale is the right-hand side
 * @param classes for a balance, the vector that labels each state with its closed class
 */
public record Equation(
    String name,
    VectorName unknown,
    RightHandSide rightHandSide,
    byte marks,
    @Nullable VectorName scale,
    @Nullable VectorName classes)
    implements Serializable {
  /** Scales count as at least this, which is about where doubles lose relative accuracy. */
  public static final double TINY = 1e-290;

  /** x = b + P̂x, with b as the scale. */
  public static Equation of(String name, VectorName unknown, RightHandSide b, byte marks) {
    return new Equation(name, unknown, b, marks, null, null);
  }

  /** x = P̂ᵀx on closed classes, from a positive start, with x as its own scale. */
  public static Equation balance(String name, VectorName unknown, VectorName classes, byte marks) {
    return new Equation(name, unknown, RightHandSide.ZEROS, marks, unknown, classes);
  }

  /** The same equation with another scale, which may be the unknown itself. */
  public Equation scaledBy(VectorName vector) {
    return new Equation(name, unknown, rightHandSide, marks, vector, classes);
  }

  boolean isBalance() {
    return classes != null;
  }

  boolean isRelative() {
    return unknown.equals(scale);
  }
}
