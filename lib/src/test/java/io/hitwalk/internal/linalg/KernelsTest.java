package io.hitwalk.internal.linalg;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.linalg.factor.Cholesky;
import io.hitwalk.testing.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private static final int ROWS = 40;
  private static final int WIDE = RowKernels.WIDE;

  private static CsrMatrix laplacian(Random random) {
    return Matrices.laplacian(Matrices.conductances(ROWS, 360, 1, random));
  }

  private static CsrMatrix lower(Random random) {
    return new Cholesky(laplacian(random), 1).factor();
  }

  /** Runs every loop once on the same numbers, each feeding the next. */
  private static double[][] exercise(RowKernels kernels) {
    Random random = new Random(1);
    CsrMatrix laplacian = laplacian(random);
    CsrMatrix lower = lower(random);
    double[] x = random.doubles(ROWS * WIDE, -1, 1).toArray();
    double[] y = new double[x.length];
    double[] z = random.doubles(ROWS * WIDE, -1, 1).toArray();
    double[] byRow = random.doubles(ROWS).toArray();
    double[][] byLane = new double[6][];
    Arrays.setAll(byLane, i -> random.doubles(WIDE).toArray());
    kernels.gather(laplacian, 0, ROWS, x, x, y);
    kernels.scatter(lower, 0, ROWS, y);
    kernels.gather(lower, 1, ROWS, y, x, x);
    kernels.balanceRow(laplacian, 3, x, y, byLane[0]);
    kernels.turnAndStep(byLane[1], z, y, byLane[2], x, 2, ROWS - 1);
    kernels.combine(byRow, x, lower.diagonal, y, y, 1, ROWS);
    kernels.mix(0.3, x, 8, 0.7, y, 24, 2, x, 3);
    kernels.dots(x, y, z, 1, ROWS, byLane[3], byLane[4]);
    kernels.maxScaled(y, byRow, 0, ROWS, byLane[5]);
    return new double[][] {x, y, byLane[0], byLane[3], byLane[4], byLane[5]};
  }

  @Test
  void fastLoopsGiveThePlainOnesBits() {
    double[][] plain = exercise(new RowKernels(WIDE));
    assertThat(exercise(new UnrolledRowKernels())).isDeepEqualTo(plain);
    assertThat(exercise(RowKernels.of(WIDE, true))).isDeepEqualTo(plain);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, WIDE, 3 * WIDE})
  void productsAndCurrentsAreThoseOfTheDenseMatrix(int width) {
    Random random = new Random(width);
    CsrMatrix laplacian = laplacian(random);
    RowKernels kernels = RowKernels.of(width, true);
    double[] x = random.doubles((long) ROWS * width, -1, 1).toArray();
    double[] product = new double[x.length];
    double[] inflow = new double[x.length];
    kernels.gather(laplacian, 0, ROWS, x, x, product);
    for (int row = 0; row < ROWS; row++) {
      kernels.balanceRow(laplacian, row, x, inflow, new double[width]);
    }
    double[] expected = Matrices.times(Matrices.dense(laplacian), x, width);
    assertThat(Matrices.distance(expected, product)).isLessThan(1e-12);
    assertThat(Matrices.distance(expected, inflow)).isLessThan(1e-12);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5, WIDE, 2 * WIDE})
  void aPackedVectorHasSixDigitsAndItsProductIsExact(int width) {
    Random random = new Random(width);
    CsrMatrix laplacian = laplacian(random);
    double[] x =
        random
            .doubles((long) ROWS * width, -200, 200)
            .map(power -> Math.pow(10, power) * Math.sin(power))
            .toArray();
    double[] packed = new double[ROWS * PackedRows.length(width)];
    double[] rounded = new double[x.length];
    for (int row = 0; row < ROWS; row++) {
      PackedRows.pack(x, row, width, 3, packed);
      PackedRows.unpack(packed, row, width, rounded);
    }
    for (int at = 0; at < x.length; at++) {
      assertClose(3 * x[at], rounded[at], 1e-6, 0, at);
      assertThat(PackedRows.get(packed, width, at)).isEqualTo(rounded[at]);
    }
    double[] expected = new double[x.length];
    new RowKernels(width).gather(laplacian, 0, ROWS, rounded, rounded, expected);
    for (boolean longRun : new boolean[] {false, true}) {
      double[] product = new double[x.length];
      SparseProduct.packed(RowKernels.of(width, longRun), laplacian, rounded, packed, double[]::new)
          .multiply(0, ROWS, product);
      assertThat(product).isEqualTo(expected);
    }
  }

  @Test
  void rowsOfSeveralLinesAreScatteredAsByThePlainLoop() {
    CsrMatrix lower = lower(new Random(3));
    double[] plain = new Random(4).doubles(2L * WIDE * ROWS).toArray();
    double[] fast = plain.clone();
    new RowKernels(2 * WIDE).scatter(lower, 0, ROWS, plain);
    RowKernels.of(2 * WIDE, true).scatter(lower, 0, ROWS, fast);
    assertThat(fast).isEqualTo(plain);
  }

  @Test
  void renumberingMovesRowsAndColumnsTogether() {
    CsrMatrix matrix = laplacian(new Random(2));
    int[] position = IntStream.range(0, ROWS).map(row -> (7 * row + 3) % ROWS).toArray();
    double[][] before = Matrices.dense(matrix);
    double[][] after = Matrices.dense(matrix.renumbered(position));
    for (int at = 0; at < ROWS * ROWS; at++) {
      assertThat(after[position[at / ROWS]][position[at % ROWS]])
          .isEqualTo(before[at / ROWS][at % ROWS]);
    }
  }

  @Test
  void vectorOperationsKeepColumnsApartAtAnyWidth() {
    for (int w = 1; w <= 24; w++) {
      int width = w;
      Random random = new Random(width);
      double[] x = random.doubles(11L * width, -1, 1).toArray();
      double[] y = random.doubles(11L * width, -1, 1).toArray();
      double[] a = random.doubles(width).toArray();
      for (DenseKernels kernels : List.of(DenseKernels.PLAIN, DenseKernels.BEST)) {
        double[] out = x.clone();
        double[] dots = new double[width];
        double[] maxima = new double[width];
        kernels.addScaled(out, x, a, y, 1, 10);
        kernels.dot(x, width, y, 0, 9 * width, width, dots);
        kernels.maxAbs(x, width, 9 * width, width, maxima);
        for (int c = 0; c < width; c++) {
          int[] entries = IntStream.iterate(width + c, at -> at + width).limit(9).toArray();
          for (int at : entries) {
            assertThat(out[at]).isEqualTo(x[at] + a[c] * y[at]);
          }
          assertThat(out[10 * width + c]).isEqualTo(x[10 * width + c]);
          assertClose(
              Arrays.stream(entries).mapToDouble(at -> x[at] * y[at - width]).sum(),
              dots[c],
              0,
              1e-14,
              width);
          assertThat(maxima[c])
              .isEqualTo(
                  Arrays.stream(entries).mapToDouble(at -> Math.abs(x[at])).max().orElseThrow());
        }
      }
    }
  }
}
