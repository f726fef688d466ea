package io.hitwalk.internal.linalg.krylov;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.linalg.RowKernels;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Scatter;
import io.hitwalk.internal.loop.Tiled;
import io.hitwalk.internal.loop.Tiling;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.shard.Team;
import io.hitwalk.testing.Matrices;
import io.hitwalk.testing.UnreliableShards;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The methods on dense matrices whose rows are dealt out to blocks, so that every product
 * exchanges.
 */
class KrylovTest {
  private static final int ROWS = 24;
  private static final int WIDTH = 3;
  private static final double GOAL = 1e-10;

  enum Method {
    CONJUGATE_GRADIENTS,
    BICGSTAB,
    RICHARDSON
  }

  /** A block's rows, and its plan for sending them to every block. */
  private record Part(Tiling tiling, Scatter toAll) implements Tiled {
    static Part of(int block, int blocks) {
      int rows = ROWS / blocks;
      int[] start = IntStream.rangeClosed(0, blocks).map(b -> b * rows).toArray();
      Scatter.Side send =
          new Scatter.Side(start, IntStream.range(0, ROWS).map(place -> place % rows).toArray());
      return new Part(
          new Tiling((long) block * rows, new int[] {0, 1, rows}),
          new Scatter(block, send, new Scatter.Side(start, null)));
    }

    double[] own(double[] whole) {
      int from = (int) tiling.firstRow * WIDTH;
      return Arrays.copyOfRange(whole, from, from + tiling.rows() * WIDTH);
    }
  }

  private record Run(double[] x, int steps) {}

  private static void multiply(Loop<Part> loop, double[][] matrix, VectorName x, VectorName y) {
    loop.exchange(x, Part::toAll);
    loop.then((part, work) -> work.put(y, part.own(Matrices.times(matrix, work.inbox(), WIDTH))));
  }

  /**
   * Solves A·x = b, with a dense preconditioner if one is given. One block is local, and more are
   * unreliable.
   */
  private static Run solve(
      Method method, int blocks, double[][] a, double[][] inverse, double[] b) {
    Shards<Part> local =
        LocalShards.of(
            IntStream.range(0, blocks).mapToObj(block -> Part.of(block, blocks)).toList(),
            Team.SOLO);
    Shards<Part> parts = blocks == 1 ? local : UnreliableShards.of(local);
    try (Loop<Part> loop = new Loop<>(parts, WIDTH)) {
      loop.then(
          (part, work) -> {
            work.put(KrylovVector.RESIDUAL, part.own(b));
            Arrays.fill(work.uninitialised(KrylovVector.ROW_SCALE, part.tiling().rows()), 1);
          });
      LinearOperator operator =
          (x, y, then) -> {
            multiply(loop, a, x, y);
            loop.pass(then);
            return loop.finish();
          };
      Preconditioner preconditioner =
          inverse == null
              ? Preconditioner.IDENTITY
              : (r, z) -> {
                multiply(loop, inverse, r, z);
                return z;
              };
      int steps =
          iterate(
              switch (method) {
                case CONJUGATE_GRADIENTS -> new ConjugateGradients(loop, operator, preconditioner);
                case BICGSTAB -> new BiCgStab(loop, operator, preconditioner, 1);
                case RICHARDSON -> new Richardson(loop, operator, 0.9);
              });
      List<double[]> x =
          loop.view((part, work) -> work.get(KrylovVector.CORRECTION)).collect(own -> own);
      return new Run(x.stream().flatMapToDouble(Arrays::stream).toArray(), steps);
    }
  }

  private static int iterate(Iteration iteration) {
    boolean[] running = {true, true, true};
    int steps = 0;
    while (running[0] || running[1] || running[2]) {
      double[] norms = iteration.step(running);
      for (int column = 0; column < WIDTH; column++) {
        if (running[column] && !(norms[column] > GOAL)) {
          running[column] = false;
          iteration.settle(column);
        }
      }
      assertThat(++steps).isLessThan(500);
    }
    iteration.flush();
    return steps;
  }

  /** I − N, where N is not negative and its rows and columns add up to at most 0.8. */
  private static double[][] matrix(boolean symmetric, Random random) {
    double[][] a = new double[ROWS][ROWS];
    for (int row = 0; row < ROWS; row++) {
      int next = (row + 1) % ROWS;
      a[row][row] = 1;
      a[row][next] = -0.2 - 0.2 * random.nextDouble();
      a[next][row] = symmetric ? a[row][next] : -0.4 * random.nextDouble();
    }
    return a;
  }

  /** I + N + … + N¹⁰⁰⁰ is the inverse to rounding, and a shorter series a preconditioner. */
  private static double[][] series(double[][] a, int terms) {
    double[] sum = new double[ROWS * ROWS];
    for (int term = 0; term < terms; term++) {
      double[] product = Matrices.times(a, sum, ROWS);
      Arrays.setAll(sum, at -> sum[at] - product[at] + (at / ROWS == at % ROWS ? 1 : 0));
    }
    return IntStream.range(0, ROWS)
        .mapToObj(row -> Arrays.copyOfRange(sum, row * ROWS, (row + 1) * ROWS))
        .toArray(double[][]::new);
  }

  /** Columns of very different sizes, which stop at different steps. The last is 0. */
  private static double[] solution(Random random) {
    return IntStream.range(0, ROWS * WIDTH)
        .mapToDouble(at -> new double[] {1, 1e-6, 0}[at % WIDTH] * random.nextDouble())
        .toArray();
  }

  @ParameterizedTest
  @EnumSource
  void everyMethodSolvesEachColumnInAnyLayout(Method method) {
    for (int blocks = 1; blocks <= 4; blocks++) {
      Random random = new Random(blocks);
      double[][] a = matrix(method == Method.CONJUGATE_GRADIENTS, random);
      double[] x = solution(random);
      Run run = solve(method, blocks, a, null, Matrices.times(a, x, WIDTH));
      assertThat(Matrices.distance(x, run.x)).as("%d blocks", blocks).isLessThan(5 * GOAL);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CONJUGATE_GRADIENTS", "BICGSTAB"})
  void aPreconditionerThatExchangesSavesSteps(Method method) {
    for (int blocks : new int[] {1, 3}) {
      Random random = new Random(blocks);
      double[][] a = matrix(method == Method.CONJUGATE_GRADIENTS, random);
      double[] x = solution(random);
      double[] b = Matrices.times(a, x, WIDTH);
      Run plain = solve(method, blocks, a, null, b);
      Run helped = solve(method, blocks, a, series(a, 6), b);
      Run direct = solve(method, blocks, a, series(a, 1000), b);
      assertThat(Matrices.distance(x, helped.x)).isLessThan(5 * GOAL);
      assertThat(Matrices.distance(x, direct.x)).isLessThan(5 * GOAL);
      assertThat(helped.steps).isLessThan(plain.steps / 2);
      assertThat(direct.steps).isLessThanOrEqualTo(2);
    }
  }

  @Test
  void conjugateGradientsStopOnAMatrixThatIsNotPositive() {
    double[][] a = matrix(true, new Random(1));
    Arrays.setAll(a, row -> RowKernels.negated(a[row]));
    Run run = solve(Method.CONJUGATE_GRADIENTS, 2, a, null, solution(new Random(2)));
    assertThat(run.steps).isEqualTo(1);
    assertThat(Matrices.distance(run.x, new double[ROWS * WIDTH])).isZero();
  }
}
