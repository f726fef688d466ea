package io.hitwalk.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WideSumTest {
  private static BigDecimal exactly(WideSum sum) {
    return new BigDecimal(sum.value())
        .add(new BigDecimal(sum.middle()))
        .add(new BigDecimal(sum.low()));
  }

  @Test
  void aSumThatCancelsIsWithinItsOwnSmallBound() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      WideSum sum = new WideSum();
      BigDecimal truth = BigDecimal.ZERO;
      double sizes = 0;
      for (int term = 0; term < 20; term++) {
        double head = Math.scalb(random.nextGaussian(), random.nextInt(-60, 60));
        WideSum value =
            new WideSum()
                .set(head, head * 1e-17 * random.nextDouble(), head * 1e-34 * random.nextDouble());
        // Every other term takes away the first double of the sum so far.
        double factor = term % 2 == 0 ? random.nextGaussian() : -sum.value() / head;
        sum.addProduct(factor, value);
        truth = truth.add(exactly(value).multiply(new BigDecimal(factor)));
        sizes += Math.abs(factor * head);
      }
      assertThat(exactly(sum).subtract(truth).abs().doubleValue()).isLessThanOrEqualTo(sum.error());
      assertThat(sum.error()).isLessThan(1e-42 * sizes);
    }
  }
}
