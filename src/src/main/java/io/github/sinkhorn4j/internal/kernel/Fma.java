package io.github.sinkhorn4j.internal.kernel;

/**
 * Multiply-add, fused only where the hardware does it: {@link Math#fma} otherwise falls back to
 * BigDecimal.
 */
public final class Fma {
  static final boolean FAST = VmOptions.get("UseFMA").equals("true");

  private Fma() {}

  static float of(float a, float b, float c) {
    return FAST ? Math.fma(a, b, c) : a * b + c;
  }

  /** Returns a·b + c, rounded as the kernels round it. */
  public static double of(double a, double b, double c) {
    return FAST ? Math.fma(a, b, c) : a * b + c;
  }
}
