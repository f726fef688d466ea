package io.hitwalk.testing;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.LaplacianBuilder;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Small matrices written out in full, as the truth for sparse ones. */
public final class Matrices {
  private Matrices() {}

  /** The conductances of a connected graph, which span some decimal digits. */
  public static double[][] conductances(int rows, int extraEdges, double digits, Random random) {
    double[][] conductances = new double[rows][rows];
    for (int edge = 1; edge < rows + extraEdges; edge++) {
      int a = edge < rows ? edge : 1 + random.nextInt(rows - 1);
      int b = random.nextInt(a);
      conductances[a][b] = Math.pow(10, digits * random.nextDouble());
      conductances[b][a] = conductances[a][b];
    }
    return conductances;
  }

  public static CsrMatrix laplacian(double[][] conductances) {
    LaplacianBuilder builder =
        new LaplacianBuilder(
            Arrays.stream(conductances)
                .mapToInt(row -> (int) Arrays.stream(row).filter(c -> c > 0).count())
                .toArray());
    for (int row = 0; row < conductances.length; row++) {
      for (int column = 0; column < conductances.length; column++) {
        if (conductances[row][column] > 0) {
          builder.add(row, column, conductances[row][column]);
        }
      }
    }
    return builder.build();
  }

  public static double[][] dense(CsrMatrix matrix) {
    double[][] dense = new double[matrix.rows()][matrix.rows()];
    for (int row = 0; row < matrix.rows(); row++) {
      dense[row][row] = matrix.diagonal[row];
      for (int entry = matrix.start[row]; entry < matrix.start[row + 1]; entry++) {
        dense[row][matrix.column[entry]] += matrix.value[entry];
      }
    }
    return dense;
  }

  /** A·x, where x interleaves some columns. */
  public static double[] times(double[][] a, double[] x, int width) {
    double[] product = new double[a.length * width];
    for (int at = 0; at < product.length; at++) {
      double[] row = a[at / width];
      for (int k = 0; k < row.length; k++) {
        product[at] += row[k] * x[k * width + at % width];
      }
    }
    return product;
  }

  public static double[][] transposed(double[][] a) {
    double[][] transposed = new double[a.length][a.length];
    for (int row = 0; row < a.length; row++) {
      for (int column = 0; column < a.length; column++) {
        transposed[column][row] = a[row][column];
      }
    }
    return transposed;
  }

  /** The largest absolute difference. It is NaN if any entry is. */
  public static double distance(double[] a, double[] b) {
    return IntStream.range(0, Math.max(a.length, b.length))
        .mapToDouble(at -> Math.abs(a[at] - b[at]))
        .max()
        .orElse(0);
  }
}
