package io.github.sinkhorn4j.internal.kernel;

/**
 * Base-2 exponential by a polynomial: the scalar definition that the vector kernels follow bit for
 * bit.
 *
 * <p>With z = k + r and |r| ≤ ½, adding a magic constant leaves k plus the exponent bias in the low
 * bits of the sum, and a shift turns those into 2^k. No float-to-integer cast is needed, which JDK
 * 17 does not vectorise. The polynomial interpolates (2^r − 1)/r at Chebyshev nodes, so 2^0 is
 * exactly 1.
 *
 * <p>The relative error is below 1.2e-7 in float and 2.3e-16 in double. Small results are flushed
 * to zero, well above the subnormal range, where arithmetic is slow; forbidden pairs then get exact
 * zeros.
 */
final class Exp2 {
  static final double LOG2_E = 1.4426950408889634;

  static final float FLOAT_MIN = -100;
  static final float FLOAT_MAX = 127;
  static final float FLOAT_MAGIC = 0x1.8p23f + 127;
  static final float F1 = 0.6931472f;
  static final float F2 = 0.2402265f;
  static final float F3 = 0.05550357f;
  static final float F4 = 0.009618083f;
  static final float F5 = 0.0013390863f;
  static final float F6 = 0.00015453163f;

  static final double DOUBLE_MIN = -1000;
  static final double DOUBLE_MAX = 1023;
  static final double DOUBLE_MAGIC = 0x1.8p52 + 1023;
  static final double D1 = 0.6931471805599453;
  static final double D2 = 0.24022650695910097;
  static final double D3 = 0.0555041086648216;
  static final double D4 = 0.009618129107606888;
  static final double D5 = 0.0013333558146416936;
  static final double D6 = 0.0001540353044173605;
  static final double D7 = 1.525273382983612e-05;
  static final double D8 = 1.321544258792169e-06;
  static final double D9 = 1.0178062445845774e-07;
  static final double D10 = 7.072585949269223e-09;
  static final double D11 = 4.4549605981865186e-10;

  private Exp2() {}

  static float of(float z) {
    if (z < FLOAT_MIN) {
      return 0;
    }
    if (z > FLOAT_MAX) {
      return Float.POSITIVE_INFINITY;
    }
    float shifted = z + FLOAT_MAGIC;
    float r = z - (shifted - FLOAT_MAGIC);
    float p = F6;
    p = Fma.of(p, r, F5);
    p = Fma.of(p, r, F4);
    p = Fma.of(p, r, F3);
    p = Fma.of(p, r, F2);
    p = Fma.of(p, r, F1);
    return Fma.of(p, r, 1f) * Float.intBitsToFloat(Float.floatToRawIntBits(shifted) << 23);
  }

  static double of(double z) {
    if (z < DOUBLE_MIN) {
      return 0;
    }
    if (z > DOUBLE_MAX) {
      return Double.POSITIVE_INFINITY;
    }
    double shifted = z + DOUBLE_MAGIC;
    double r = z - (shifted - DOUBLE_MAGIC);
    double p = D11;
    p = Fma.of(p, r, D10);
    p = Fma.of(p, r, D9);
    p = Fma.of(p, r, D8);
    p = Fma.of(p, r, D7);
    p = Fma.of(p, r, D6);
    p = Fma.of(p, r, D5);
    p = Fma.of(p, r, D4);
    p = Fma.of(p, r, D3);
    p = Fma.of(p, r, D2);
    p = Fma.of(p, r, D1);
    return Fma.of(p, r, 1.0) * Double.longBitsToDouble(Double.doubleToRawLongBits(shifted) << 52);
  }

  /**
   * The base-2 factor for exp(x·scale), kept finite and positive so that it turns neither 0 nor ∞
   * into NaN.
   */
  static float floatFactor(double scale) {
    return (float) Math.max(Float.MIN_NORMAL, Math.min(scale * LOG2_E, Float.MAX_VALUE));
  }

  /** As {@link #floatFactor}. */
  static double doubleFactor(double scale) {
    return Math.max(Double.MIN_VALUE, Math.min(scale * LOG2_E, Double.MAX_VALUE));
  }
}
