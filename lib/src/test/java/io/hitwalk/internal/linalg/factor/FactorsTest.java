package io.hitwalk.internal.linalg.factor;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.testing.Matrices;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactorsTest {
  private static final long ANY_WORK = Long.MAX_VALUE / 2;

  /** Solves L·D·Lᵀ·x = b, with the first row held at 0. */
  private static double[] substitute(CsrMatrix factor, double[] b) {
    double[] x = b.clone();
    RowKernels kernels = RowKernels.of(1, false);
    kernels.scatter(factor, 1, x.length, x);
    x[0] = 0;
    kernels.gather(factor, 1, x.length, x, x, x);
    return x;
  }

  /** The currents that must be fed in to hold the rows at potentials x. */
  private static double[] load(CsrMatrix laplacian, double[] x) {
    return RowKernels.negated(Matrices.times(Matrices.dense(laplacian), x, 1));
  }

  private static double[] groundedPotentials(int rows, Random random) {
    return IntStream.range(0, rows)
        .mapToDouble(row -> row == 0 ? 0 : random.nextDouble())
        .toArray();
  }

  @Test
  void aCompleteCholeskyFactorSolvesItsLaplacian() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      CsrMatrix laplacian =
          Matrices.laplacian(Matrices.conductances(30, random.nextInt(90), 2, random));
      double[] x = groundedPotentials(30, random);
      double[] solved = substitute(new Cholesky(laplacian, 1).factor(), load(laplacian, x));
      assertThat(Matrices.distance(x, solved)).isLessThan(1e-11);
    }
  }

  @Test
  void aSchurComplementAddsResistancesInSeriesThoughTheyAreFarApart() {
    double[][] path = new double[4][4];
    path[0][2] = 1e150;
    path[2][3] = 3e-150;
    path[3][1] = 6e-150;
    double[][] back = Matrices.transposed(path);
    for (int at = 0; at < 16; at++) {
      path[at / 4][at % 4] += back[at / 4][at % 4];
    }
    double[][] schur = Matrices.dense(new Cholesky(Matrices.laplacian(path), 2).schurComplement());
    assertClose(2e-150, schur[0][1], 1e-15, 0, "conductance");
    assertClose(-2e-150, schur[1][1], 1e-15, 0, "diagonal");
  }

  @Test
  void anApproximateCholeskyFactorIsSparseAndKeepsEnergiesWithinASmallFactor() {
    Random random = new Random(1);
    CsrMatrix given = Matrices.laplacian(Matrices.conductances(300, 1500, 4, random));
    ApproximateCholesky approximate = new ApproximateCholesky(given, new int[] {0});
    CsrMatrix laplacian = given.renumbered(approximate.position);
    assertThat(approximate.factor.entries())
        .isLessThan(new Cholesky(laplacian, 1).factor().entries() / 2);
    for (int trial = 0; trial < 20; trial++) {
      double[] x = groundedPotentials(300, random);
      double[] b = load(laplacian, x);
      double[][] asRow = {b};
      double exact = Matrices.times(asRow, x, 1)[0];
      assertThat(Matrices.times(asRow, substitute(approximate.factor, b), 1)[0])
          .isBetween(exact / 1.5, exact * 1.5);
    }
  }

  /** Enters a random irreducible M-matrix with the given row sum, and returns it in full. */
  private static double[][] enter(
      GthElimination elimination, int rows, int extra, double rowSum, Random random) {
    double[][] matrix = new double[rows][rows];
    for (int row = 0; row < rows; row++) {
      elimination.addRate(row, -1, rowSum);
      matrix[row][row] = rowSum;
      for (int k = 0; k <= extra; k++) {
        int column = k == 0 ? (row + 1) % rows : random.nextInt(rows);
        if (matrix[row][column] == 0 && column != row) {
          matrix[row][column] = -0.1 - random.nextDouble();
          matrix[row][row] -= matrix[row][column];
          elimination.addRate(row, column, -matrix[row][column]);
        }
      }
    }
    return matrix;
  }

  @ParameterizedTest
  @CsvSource({"0,1", "1,3", "2,4", "30,6"})
  void anExactLuFactorSolvesItsMatrixAndTheTranspose(int extra, int width) {
    Random random = new Random(extra);
    GthElimination elimination = new GthElimination(200, 0);
    double[][] matrix = enter(elimination, 200, extra, 0.01, random);
    SparseLu factor = elimination.factor(ANY_WORK);
    double[] x = random.doubles(200L * width, -1, 1).toArray();
    double[] solved = new double[x.length];
    factor.solve(Matrices.times(matrix, x, width), solved, width, false);
    assertThat(Matrices.distance(x, solved)).isLessThan(1e-11);
    factor.solve(Matrices.times(Matrices.transposed(matrix), x, width), solved, width, true);
    assertThat(Matrices.distance(x, solved)).isLessThan(1e-11);
  }

  /** How far an incomplete factor's solve is from x. */
  private static double error(double dropTolerance, double[] x) {
    GthElimination elimination = new GthElimination(x.length, dropTolerance);
    double[][] matrix = enter(elimination, x.length, 3, 0.01, new Random(1));
    double[] solved = new double[x.length];
    elimination.factor(ANY_WORK).solve(Matrices.times(matrix, x, 1), solved, 1, false);
    return Matrices.distance(x, solved);
  }

  @Test
  void anIncompleteFactorKeepsTheRowSumsAndImprovesAsItDropsLess() {
    double[] ones = new double[200];
    Arrays.fill(ones, 1);
    assertThat(error(0.05, ones)).isLessThan(1e-11);
    double[] x = new Random(2).doubles(200).toArray();
    assertThat(error(1e-4, x)).isStrictlyBetween(1e-9, error(0.05, x) / 100);
  }

  @Test
  void aFactorIsGivenUpBeyondItsWork() {
    GthElimination elimination = new GthElimination(200, 0.05);
    enter(elimination, 200, 3, 0.01, new Random(1));
    assertThat(elimination.factor(100).isIdentity()).isTrue();
  }

  @Test
  void aNullVectorIsAccurateInItsSmallestEntries() {
    GthElimination birthAndDeath = new GthElimination(20, 0);
    for (int row = 1; row < 20; row++) {
      birthAndDeath.addRate(row - 1, row, 1e-10);
      birthAndDeath.addRate(row, row - 1, 1);
    }
    SparseLu factor = birthAndDeath.factor(ANY_WORK);
    double[] x = factor.leftNullVector(1);
    for (int row = 0; row < 20; row++) {
      assertClose(Math.pow(1e-10, row), x[row] / x[0], 1e-13, 0, row);
    }
    assertThat(factor.leftNullVector(2)).isEmpty();
  }
}
