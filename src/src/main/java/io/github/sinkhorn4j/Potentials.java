package io.github.sinkhorn4j;

import io.github.sinkhorn4j.internal.model.Checks;

/**
 * The dual variables f and g, in cost units. An entropic plan is P_ij = a_i·b_j·exp((f_i + g_j −
 * C_ij)/ε). In a balanced problem, a constant may move from one to the other.
 */
public final class Potentials {
  private final double[] source;
  private final double[] target;

  private Potentials(double[] source, double[] target) {
    this.source = source;
    this.target = target;
  }

  /**
   * Copies f and g.
   *
   * @throws IllegalArgumentException if either is empty or has an entry that is not finite
   */
  public static Potentials of(double[] source, double[] target) {
    return new Potentials(
        Checks.finite("source potentials", source).clone(),
        Checks.finite("target potentials", target).clone());
  }

  /** A copy of f, with an entry for each row of the cost. */
  public double[] source() {
    return source.clone();
  }

  /** A copy of g, with an entry for each column of the cost. */
  public double[] target() {
    return target.clone();
  }
}
