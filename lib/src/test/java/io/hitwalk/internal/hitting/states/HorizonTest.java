package io.hitwalk.internal.hitting.states;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.StartedChain;
import io.hitwalk.testing.TestGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Horizons at the ends of their range, against closed forms. */
class HorizonTest {
  private static Solved solve(TestGraph graph, int blocks, int target, long horizon) {
    MarkovChain chain = new MarkovChain(graph.graph(blocks), Downweighted.SIMPLE);
    StartedChain edges = new StartedChain(chain.edgeChain(), chain.startByWeight().blocks());
    Goal goal = new Goal(1e-6, 100_000, false, true);
    Solved solved =
        edges.within(
            Solved.batch(new int[] {target}), horizon, graph.n, goal, Solved.control(false));
    assertThat(solved.outcomes()).allMatch(Outcome::converged);
    return solved;
  }

  /** Nodes 0 to n in a row, where each step leaks to the sink n + 1 at some odds. */
  private static TestGraph leakingRow(int n, double odds) {
    TestGraph row = new TestGraph(n + 2, true, true);
    for (int i = 0; i < n; i++) {
      row.add(i, i + 1, 1).add(i, n + 1, odds);
    }
    return row;
  }

  @ParameterizedTest
  @CsvSource({
    "100, 1, 200, 1",
    "100, 1, 100, 3",
    "100, 1, 99, 2",
    "300, 9, 5000, 1",
    "5, 1e40, 9223372036854775807, 2"
  })
  void rareArrivalsAreAccurateRelativeToTheirSize(int n, double odds, long horizon, int blocks) {
    Solved solved = solve(leakingRow(n, odds), blocks, n, horizon);
    double bound = solved.outcomes().get(0).bound;
    double[] probability = solved.probability(0);
    double[] conditional = solved.column(t -> t.conditional, 0);
    double[] deviation = solved.column(t -> t.deviation, 0);
    for (int i = 0; i < n; i++) {
      int steps = n - i;
      double p = steps <= horizon ? Math.pow(1 + odds, -steps) : 0;
      assertClose(p, probability[i], bound, 0, i);
      assertClose(p > 0 ? steps : Double.NaN, conditional[i], bound, 0, i);
      assertClose(p * steps + (1 - p) * horizon, solved.mean(0)[i], bound, 0, i);
      assertClose(Math.abs(horizon - steps) * Math.sqrt(p * (1 - p)), deviation[i], 1e-9, 0, i);
    }
    assertThat(solved.outcomes().get(0).sweeps).isLessThanOrEqualTo(n + 1);
  }

  @Test
  void aWalkThatCanArriveNeverHasProbabilityZero() {
    int n = 200;
    Solved solved = solve(leakingRow(n, 1023), 1, n, 1000);
    double[] conditional = solved.column(t -> t.conditional, 0);
    for (int i = 0; i < n; i++) {
      int steps = n - i;
      assertClose(
          Math.max(Math.scalb(1.0, -10 * steps), Double.MIN_VALUE),
          solved.probability(0)[i],
          1e-12,
          0,
          i);
      if (steps < 130 || !Double.isNaN(conditional[i])) {
        assertClose(steps, conditional[i], 1e-12, 0, i);
      }
    }
  }

  /** From 0, the walk stays with probability 0.9 and arrives with a tiny one, or else leaks. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-30, 1e-200})
  void aGeometricTailEndsEarlyAndLosesNothing(double rare) {
    TestGraph graph =
        new TestGraph(3, true, true).add(0, 0, 0.9).add(0, 1, rare).add(0, 2, 0.1 - rare);
    Solved solved = solve(graph, 1, 1, Long.MAX_VALUE);
    double bound = solved.outcomes().get(0).bound;
    assertClose(10 * rare, solved.probability(0)[0], bound, 0, rare);
    assertClose(10, solved.column(t -> t.conditional, 0)[0], bound, 0, rare);
    assertThat(solved.outcomes().get(0).sweeps).isLessThan(2000);
  }

  @Test
  void aTailFarBelowDoublesEndsToo() {
    TestGraph graph = leakingRow(20, 1e30).add(0, 0, 1e30);
    Solved solved = solve(graph, 1, 20, Long.MAX_VALUE);
    assertThat(solved.probability(0)[0]).isEqualTo(Double.MIN_VALUE);
    assertThat(solved.outcomes().get(0).sweeps).isLessThan(100);
  }

  @ParameterizedTest
  @ValueSource(longs = {1000, 1L << 32, 1L << 62, Long.MAX_VALUE - 1, Long.MAX_VALUE})
  void theLongestHorizonsHaveTheirDeviations(long horizon) {
    for (double odds : new double[] {1, 1e-3, 1e-25}) {
      Solved solved = solve(leakingRow(3, odds), 1, 3, horizon);
      double never = -Math.expm1(-3 * Math.log1p(odds));
      double truth = (horizon - 3) * Math.sqrt(never * (1 - never));
      assertClose(truth, solved.column(t -> t.deviation, 0)[0], 1e-9, 3e-7, odds);
    }
  }
}
