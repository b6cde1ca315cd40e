package io.github.sinkhorn4j.internal.kernel;

/**
 * Natural logarithm by a series: the scalar definition that the vector kernel follows bit for bit.
 *
 * <p>With x = 2^k·m, √½ ≤ m &lt; √2 and s = (m − 1)/(m + 1), log x = k·log 2 + 2(s + s³/3 + …). The
 * relative error is below 5e-16.
 */
final class Log {
  static final double LN_2 = 0.6931471805599453;
  static final long SQRT_HALF_BITS = 0x3fe6a09e667f3bcdL;
  static final long RECENTRE = 0x3ff0000000000000L - SQRT_HALF_BITS;
  static final long MANTISSA = (1L << 52) - 1;
  static final long TWO_52_BITS = 0x4330000000000000L;
  static final double EXPONENT_OFFSET = 0x1p52 + 1023;

  private Log() {}

  static double of(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x) + RECENTRE;
    double k = Double.longBitsToDouble(bits >>> 52 | TWO_52_BITS) - EXPONENT_OFFSET;
    double m = Double.longBitsToDouble((bits & MANTISSA) + SQRT_HALF_BITS);
    double s = (m - 1) / (m + 1);
    double q = s * s;
    double p = 2.0 / 19;
    p = Fma.of(p, q, 2.0 / 17);
    p = Fma.of(p, q, 2.0 / 15);
    p = Fma.of(p, q, 2.0 / 13);
    p = Fma.of(p, q, 2.0 / 11);
    p = Fma.of(p, q, 2.0 / 9);
    p = Fma.of(p, q, 2.0 / 7);
    p = Fma.of(p, q, 2.0 / 5);
    p = Fma.of(p, q, 2.0 / 3);
    return Fma.of(k, LN_2, Fma.of(p * q, s, s + s));
  }
}
