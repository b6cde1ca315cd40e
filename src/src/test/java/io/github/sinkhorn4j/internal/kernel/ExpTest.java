package io.github.sinkhorn4j.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * The polynomials against 40-digit series. The vector kernels have the same bits: see {@link
 * RowKernelsTest}.
 */
class ExpTest {
  private static final MathContext DIGITS = new MathContext(40);
  private static final BigDecimal LN_2 =
      new BigDecimal("0.6931471805599453094172321214581765680755");

  private static double relativeError(double actual, double z) {
    double whole = Math.rint(z);
    BigDecimal x = new BigDecimal(z - whole).multiply(LN_2, DIGITS);
    BigDecimal sum = BigDecimal.ONE;
    for (int k = 24; k > 0; k--) {
      sum = sum.multiply(x).divide(BigDecimal.valueOf(k), DIGITS).add(BigDecimal.ONE);
    }
    return Math.abs(
        new BigDecimal(Math.scalb(actual, (int) -whole))
            .subtract(sum)
            .divide(sum, DIGITS)
            .doubleValue());
  }

  @Test
  void doubleErrorIsBelowTheStatedBound() {
    assertThat(
            new SplittableRandom(1)
                .doubles(10_000, -1000, 1023)
                .map(z -> relativeError(Exp2.of(z), z))
                .max()
                .orElseThrow())
        .isLessThan(2.3e-16);
  }

  @Test
  void floatErrorIsBelowTheStatedBound() {
    assertThat(
            new SplittableRandom(2)
                .doubles(10_000, -1, 1)
                .map(z -> (float) (z * z * z * 100))
                .map(z -> relativeError(Exp2.of((float) z), z))
                .max()
                .orElseThrow())
        .isLessThan(1.2e-7);
  }

  @Test
  void edgesAreExact() {
    assertThat(
            new double[] {
              Exp2.of(0.0),
              Exp2.of(-1000.0),
              Exp2.of(-1000.1),
              Exp2.of(Double.NEGATIVE_INFINITY),
              Exp2.of(1e300)
            })
        .containsExactly(1, 0x1p-1000, 0, 0, Double.POSITIVE_INFINITY);
    assertThat(
            new float[] {
              Exp2.of(0f),
              Exp2.of(-100f),
              Exp2.of(-100.1f),
              Exp2.of(Float.NEGATIVE_INFINITY),
              Exp2.of(1e30f)
            })
        .containsExactly(1, 0x1p-100f, 0, 0, Float.POSITIVE_INFINITY);
  }

  @Test
  void logAgreesWithStrictMath() {
    new SplittableRandom(3)
        .doubles(20_000, -1, 1)
        .map(t -> Math.exp(700 * Math.pow(t, 7)))
        .forEach(
            x ->
                assertThat(Log.of(x))
                    .isCloseTo(StrictMath.log(x), within(5e-16 * Math.abs(StrictMath.log(x)))));
    assertThat(Log.of(0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(Log.of(Double.MIN_VALUE)).isEqualTo(StrictMath.log(Double.MIN_VALUE));
  }
}
