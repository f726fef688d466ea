package io.hitwalk.internal.hitting.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.testing.Reference;
import io.hitwalk.testing.TestGraph;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * The walk on the explicit line graph, solved in so many digits that a bound of a few roundings can
 * be checked against it. Only which times are infinite is taken from the dense reference.
 */
public final class Exact {
  private final MathContext digits;
  private final double[][] w;
  private final BigDecimal alpha;
  private final int[][] states;

  /** The times by node and by state; null where infinite. */
  private final BigDecimal[] nodeTimes;

  private final BigDecimal[] stateTimes;

  public Exact(TestGraph graph, double alpha, int precision, long... members) {
    digits = new MathContext(precision);
    w = graph.matrix();
    this.alpha = new BigDecimal(alpha);
    int[] targets = Arrays.stream(members).mapToInt(Math::toIntExact).toArray();
    TestGraph shape = TestGraph.of(graph.n);
    graph.edges.forEach(edge -> shape.add(edge.source(), edge.target()));
    Reference reference = new Reference(shape.matrix(), Reference.downweighted(alpha), false);
    Reference.Answer answer = reference.hit(targets);
    states = reference.states;
    stateTimes = solve(answer.states());
    nodeTimes = new BigDecimal[graph.n];
    for (int i = 0; i < graph.n; i++) {
      nodeTimes[i] = Double.isFinite(answer.time()[i]) ? lift(i) : null;
    }
  }

  private BigDecimal simple(int j, int k) {
    BigDecimal all =
        Arrays.stream(w[j]).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    return new BigDecimal(w[j][k]).divide(all, digits);
  }

  private BigDecimal step(int i, int j, int k) {
    long others = Arrays.stream(w[j]).filter(weight -> weight > 0).count() - 1;
    BigDecimal ahead =
        others == 0
            ? BigDecimal.ONE
            : BigDecimal.valueOf(k == i ? 0 : 1).divide(BigDecimal.valueOf(others), digits);
    return alpha.multiply(simple(j, k)).add(BigDecimal.ONE.subtract(alpha).multiply(ahead), digits);
  }

  private BigDecimal[] solve(double[] rough) {
    int m = states.length;
    BigDecimal[][] a = new BigDecimal[m][m + 1];
    for (int s = 0; s < m; s++) {
      boolean open = rough[s] != 0 && Double.isFinite(rough[s]);
      for (int t = 0; t < m; t++) {
        a[s][t] = s == t ? BigDecimal.ONE : BigDecimal.ZERO;
        if (open && states[t][0] == states[s][1]) {
          a[s][t] = a[s][t].subtract(step(states[s][0], states[s][1], states[t][1]));
        }
      }
      a[s][m] = open ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    for (int column = 0; column < m; column++) {
      for (int row = 0; row < m; row++) {
        if (row != column && a[row][column].signum() != 0) {
          BigDecimal factor = a[row][column].divide(a[column][column], digits);
          for (int k = column + 1; k <= m; k++) {
            a[row][k] = a[row][k].subtract(factor.multiply(a[column][k]), digits);
          }
        }
      }
    }
    BigDecimal[] times = new BigDecimal[m];
    Arrays.setAll(times, s -> Double.isFinite(rough[s]) ? a[s][m].divide(a[s][s], digits) : null);
    return times;
  }

  private BigDecimal lift(int i) {
    BigDecimal time = BigDecimal.ONE;
    for (int s = 0; s < states.length; s++) {
      if (states[s][0] == i) {
        time = time.add(simple(i, states[s][1]).multiply(stateTimes[s]), digits);
      }
    }
    return time;
  }

  /** The largest finite time. */
  public double longest() {
    return Arrays.stream(nodeTimes)
        .mapToDouble(t -> t == null ? 0 : t.doubleValue())
        .max()
        .orElse(0);
  }

  /** Checks that a column is infinite where it should be, and elsewhere within a bound. */
  public void check(
      double[] mean, double[] steps, int width, int column, double bound, String what) {
    check(nodeTimes, mean, width, column, bound, what + ", node ");
    check(stateTimes, steps, width, column, bound, what + ", state ");
  }

  private void check(
      BigDecimal[] truth, double[] values, int width, int column, double bound, String what) {
    assertThat(values).hasSize(truth.length * width);
    for (int i = 0; i < truth.length; i++) {
      double value = values[i * width + column];
      if (truth[i] == null || truth[i].signum() == 0) {
        assertThat(value).as(what + i).isEqualTo(truth[i] == null ? Double.POSITIVE_INFINITY : 0);
      } else {
        assertThat(value).as(what + i).isFinite();
        BigDecimal error = new BigDecimal(value).subtract(truth[i]).abs().divide(truth[i], digits);
        assertThat(error.doubleValue()).as(what + i).isLessThanOrEqualTo(bound);
      }
    }
  }
}
