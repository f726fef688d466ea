package io.hitwalk.internal.hitting.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class LanesTest {
  private static final int ROWS = 40;

  /** Runs every loop once on the same numbers, each feeding the next. */
  private static double[][] exercise(Lanes lanes) {
    Random random = new Random(1);
    Rows laplacian =
        new Circuit(Graphs.expander(ROWS, 400, random).block().out, 0.3, new int[0]).laplacian;
    Rows lower = RelaxedOperator.lowerTriangle(laplacian);
    double[] x = random.doubles(ROWS * Lanes.WIDE, -1, 1).toArray();
    double[] y = new double[x.length];
    double[] byLane = random.doubles(Lanes.WIDE).toArray();
    double[] byRow = random.doubles(ROWS).toArray();
    double[] sums = new double[4 * Lanes.WIDE];
    lanes.gather(laplacian, 0, ROWS, x, x, y);
    lanes.scatter(lower, 0, ROWS, y);
    lanes.gather(lower, 1, ROWS, y, x, x);
    lanes.balanceRow(laplacian, 3, x, y, sums);
    lanes.advance(byLane, x, y, 2, ROWS);
    lanes.turn(byLane, byRow, y, x, 0, ROWS - 1);
    lanes.combine(byRow, x, lower.own, y, y, 1, ROWS);
    lanes.mix(0.3, x, 8, 0.7, y, 24, 2, x, 3);
    lanes.dot(x, y, 1, ROWS, sums, Lanes.WIDE);
    lanes.norms(y, byRow, lower.own, 0, ROWS, sums, 2 * Lanes.WIDE);
    return new double[][] {x, y, sums};
  }

  @Test
  void fastLoopsGiveThePlainOnesBits() {
    double[][] plain = exercise(new Lanes(Lanes.WIDE));
    assertThat(exercise(new EightLanes())).isDeepEqualTo(plain);
    assertThat(exercise(Lanes.of(Lanes.WIDE, true))).isDeepEqualTo(plain);
  }
}
