package io.hitwalk.internal.equation;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Names the copy of a vector that has three doubles for each entry, where one has proved too few.
 * The vector itself holds the first of them. An entry that was changed there counts as exactly that
 * double, so code that knows nothing of the copy can never make it wrong.
 */
public final class WideVector implements VectorName {
  public static final int LIMBS = 3;

  private final VectorName narrow;

  public WideVector(VectorName narrow) {
    this.narrow = narrow;
  }

  /** Reads and writes one block's entries. */
  public static final class Entries {
    private final double[] heads;
    private final double[] limbs;

    private Entries(double[] heads, double[] limbs) {
      this.heads = heads;
      this.limbs = limbs;
    }

    public WideSum get(int at, WideSum value) {
      return limbs.length > 0 && limbs[at * LIMBS] == heads[at]
          ? read(limbs, at, value)
          : value.set(heads[at], 0, 0);
    }

    /** Sets an entry to three doubles that are nearest to a sum. */
    public void set(int at, WideSum value) {
      heads[at] = value.value();
      limbs[at * LIMBS] = heads[at];
      limbs[at * LIMBS + 1] = value.middle();
      limbs[at * LIMBS + 2] = value.low();
    }
  }

  /** An entry of such a copy, as it was sent. */
  public static WideSum read(double[] limbs, int at, WideSum value) {
    return value.set(limbs[at * LIMBS], limbs[at * LIMBS + 1], limbs[at * LIMBS + 2]);
  }

  /** The entries, to read. The copy need not exist. */
  public Entries get(Workspace work) {
    return new Entries(work.get(narrow), work.get(this));
  }

  /** The entries, to read and write. This makes the copy, or brings it up to date. */
  public Entries edit(Workspace work) {
    double[] heads = work.edit(narrow);
    double[] limbs =
        work.get(this).length == heads.length * LIMBS
            ? work.edit(this)
            : work.put(this, new double[Math.multiplyExact(heads.length, LIMBS)]);
    for (int at = 0; at < heads.length; at++) {
      if (limbs[at * LIMBS] != heads[at]) {
        Arrays.fill(limbs, at * LIMBS, (at + 1) * LIMBS, 0);
        limbs[at * LIMBS] = heads[at];
      }
    }
    return new Entries(heads, limbs);
  }

  /** Sends the copy to the slots of the same arcs. */
  public void toSlots(Loop<Transitions> loop) {
    loop.then((t, work) -> edit(work));
    Routing.toSlots(loop, this, loop.width() * LIMBS);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WideVector wide && wide.narrow.equals(narrow);
  }

  @Override
  public int hashCode() {
    return ~narrow.hashCode();
  }
}
