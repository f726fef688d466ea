package io.hitwalk.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CompensatedSumTest {
  @Test
  void theSumOfTheOtherTermsSurvivesOneThatDwarfsThem() {
    double[] others = new double[4];
    CompensatedSum.others(new double[] {1, 1e300, 2}, 3, others);
    assertThat(others).containsExactly(1e300, 3, 1e300, 1e300);
  }
}
