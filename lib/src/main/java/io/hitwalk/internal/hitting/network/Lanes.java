package io.hitwalk.internal.hitting.network;

/**
 * The inner loops, on vectors that interleave several targets: entry {@code row * width + lane}.
 * This class serves any width. Its subclasses serve eight lanes, one cache line to a row, and give
 * the same results to the last bit.
 *
 * <p>Each loop over rows calls a small method for one row, which the JIT compiles early and once.
 */
class Lanes {
  static final int WIDE = 8;

  final int width;

  Lanes(int width) {
    this.width = width;
  }

  /**
   * The fastest loops for a width.
   *
   * @param longRun whether the work will repay the second or so that vector code takes to compile
   */
  static Lanes of(int width, boolean longRun) {
    return width != WIDE ? new Lanes(width) : longRun ? Fastest.LANES : new EightLanes();
  }

  /** Vector instructions if this JVM was given their module. Loaded on first use. */
  private static final class Fastest {
    static final Lanes LANES = load();

    private static Lanes load() {
      if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
        return new EightLanes();
      }
      try {
        return VectorLanes.suitsProcessor() ? new VectorLanes() : new EightLanes();
      } catch (LinkageError incubatorChanged) {
        return new EightLanes();
      }
    }
  }

  /**
   * Multiplies, in ascending order, with {@code source} in place of x for each row's own entry.
   * With a factor and {@code out == x} it substitutes back.
   */
  final void gather(Rows rows, int from, int to, double[] source, double[] x, double[] out) {
    for (int row = from; row < to; row++) {
      gatherRow(rows, row, source, x, out);
    }
  }

  /** Substitutes forward through a factor, in descending order. */
  final void scatter(Rows factor, int from, int to, double[] x) {
    for (int row = to - 1; row >= from; row--) {
      scatterRow(factor, row, x);
    }
  }

  void gatherRow(Rows rows, int row, double[] source, double[] x, double[] out) {
    for (int lane = 0; lane < width; lane++) {
      double sum = rows.own[row] * source[row * width + lane];
      for (int entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
        sum += rows.value[entry] * x[rows.column[entry] * width + lane];
      }
      out[row * width + lane] = sum;
    }
  }

  void scatterRow(Rows factor, int row, double[] x) {
    for (int lane = 0; lane < width; lane++) {
      double here = x[row * width + lane];
      for (int entry = factor.start[row]; entry < factor.start[row + 1]; entry++) {
        x[factor.column[entry] * width + lane] += factor.value[entry] * here;
      }
    }
  }

  /**
   * Takes the currents that leave a row off its residual, and gives the sum of their sizes in each
   * lane. Currents come from differences of potentials, so their errors are relative to them.
   */
  void balanceRow(Rows laplacian, int row, double[] x, double[] residual, double[] sizes) {
    for (int lane = 0; lane < width; lane++) {
      double here = x[row * width + lane];
      double sum = 0;
      double size = 0;
      for (int entry = laplacian.start[row]; entry < laplacian.start[row + 1]; entry++) {
        double gap = here - x[laplacian.column[entry] * width + lane];
        sum += laplacian.value[entry] * gap;
        size += Math.abs(laplacian.value[entry] * gap);
      }
      residual[row * width + lane] -= sum;
      sizes[lane] = size;
    }
  }

  /** Puts each lane's a · b over some rows at {@code sums[at + lane]}. */
  void dot(double[] a, double[] b, int from, int to, double[] sums, int at) {
    for (int lane = 0; lane < width; lane++) {
      double sum = 0;
      for (int i = from * width + lane; i < to * width; i += width) {
        sum += a[i] * b[i];
      }
      sums[at + lane] = sum;
    }
  }

  /** Adds {@code step[lane] · p} to x. */
  void advance(double[] step, double[] p, double[] x, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      double factor = step[lane];
      for (int i = from * width + lane; i < to * width; i += width) {
        x[i] += factor * p[i];
      }
    }
  }

  /** Puts Σ weight · r² at {@code sums[at + lane]}, and max scale · |r| a width further on. */
  void norms(double[] r, double[] weight, double[] scale, int from, int to, double[] sums, int at) {
    for (int lane = 0; lane < width; lane++) {
      double sum = 0;
      double most = 0;
      for (int row = from; row < to; row++) {
        double residual = r[row * width + lane];
        sum += weight[row] * residual * residual;
        double scaled = scale[row] * Math.abs(residual);
        most = scaled > most ? scaled : most;
      }
      sums[at + lane] = sum;
      sums[at + width + lane] = most;
    }
  }

  /** Sets p to {@code weight · z + keep[lane] · p}. */
  void turn(double[] keep, double[] weight, double[] z, double[] p, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      double factor = keep[lane];
      for (int row = from; row < to; row++) {
        int i = row * width + lane;
        p[i] = weight[row] * z[i] + factor * p[i];
      }
    }
  }

  /** Sets out to {@code a · x − b · y}, where a and b are by row. */
  void combine(double[] a, double[] x, double[] b, double[] y, double[] out, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      for (int row = from; row < to; row++) {
        int i = row * width + lane;
        out[i] = a[row] * x[i] - b[row] * y[i];
      }
    }
  }

  /** Adds a value to the lanes of a row, from {@code x[at]} on, that have a given key. */
  void addWhere(int[] keys, int key, double value, double[] x, int at) {
    for (int lane = 0; lane < width; lane++) {
      x[at + lane] += keys[lane] == key ? value : 0;
    }
  }

  /** Sets a row of out to {@code a · x[from] + b · y[other] + constant}; places are in entries. */
  void mix(
      double a,
      double[] x,
      int from,
      double b,
      double[] y,
      int other,
      double constant,
      double[] out,
      int at) {
    for (int lane = 0; lane < width; lane++) {
      out[at + lane] = a * x[from + lane] + b * y[other + lane] + constant;
    }
  }
}
