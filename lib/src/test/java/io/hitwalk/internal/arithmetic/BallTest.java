package io.hitwalk.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BallTest {
  private static final MathContext DIGITS = new MathContext(80);

  /** A ball, and a number that it must hold. */
  private record Known(Ball ball, BigDecimal truth) {
    Known {
      BigDecimal off = truth.subtract(new BigDecimal(ball.value())).abs();
      assertThat(off.doubleValue()).isLessThanOrEqualTo(ball.radius());
    }
  }

  /** The number is at one end of the ball, where a radius that is too small shows. */
  private static Known random(Random random) {
    double value = random.nextGaussian();
    double radius = random.nextBoolean() ? 0 : Math.pow(10, -random.nextDouble(1, 17));
    BigDecimal end = new BigDecimal(random.nextBoolean() ? radius : -radius);
    return new Known(new Ball(value, radius), new BigDecimal(value).add(end));
  }

  @Test
  void everyOperationHoldsItsExactResult() {
    Random random = new Random(1);
    Ball.Sum sum = new Ball.Sum();
    BigDecimal total = BigDecimal.ZERO;
    for (int trial = 0; trial < 3000; trial++) {
      Known a = random(random);
      Known b = random(random);
      List<Known> results =
          List.of(
              new Known(a.ball.plus(b.ball), a.truth.add(b.truth)),
              new Known(a.ball.minus(b.ball), a.truth.subtract(b.truth)),
              new Known(a.ball.times(b.ball), a.truth.multiply(b.truth)),
              new Known(a.ball.over(b.ball), a.truth.divide(b.truth, DIGITS)));
      for (Known result : results) {
        BigDecimal ratio = new BigDecimal(result.ball.value()).divide(result.truth, DIGITS);
        assertThat(ratio.subtract(BigDecimal.ONE).abs().doubleValue())
            .isLessThanOrEqualTo(result.ball.relativeError());
      }
      sum.add(Ball.exact(a.ball.value()));
      total = total.add(new BigDecimal(a.ball.value()));
    }
    assertThat(new Known(sum.total(), total).ball.radius()).isLessThan(1e-12);
  }

  @Test
  void whatMayBeZeroOrIsNoNumberHasNoRelativeBound() {
    assertThat(
            List.of(
                Ball.ZERO, new Ball(1, 1), Ball.exact(Double.NaN), Ball.ONE.over(new Ball(1, 2))))
        .allMatch(ball -> ball.relativeError() == Double.POSITIVE_INFINITY);
  }
}
