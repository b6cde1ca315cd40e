package io.github.sinkhorn4j.mirror;

/** The caller's gradient of an objective over plans. It is called on the solving thread. */
@FunctionalInterface
public interface PlanGradient {
  /**
   * Writes ∂f/∂P_ij, or an unbiased estimate of it, into every entry of {@code out}. Entries must
   * be finite, except at pairs that can hold no mass, which are ignored.
   *
   * <p>Both arrays have a row for each source. They belong to the solver and are reused, so {@code
   * out} holds what the last call left there. An entry of the plan may have underflowed to 0.
   */
  void write(double[][] plan, double[][] out);
}
