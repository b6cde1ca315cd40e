package io.github.sinkhorn4j.mirror;

/** The caller's gradient of an objective over tensors. It is called on the solving thread. */
@FunctionalInterface
public interface TensorGradient {
  /**
   * Writes the gradient, or an unbiased estimate of it, into every entry of {@code out}. Entries
   * must be finite, except where a marginal has no weight. Both arrays are flat, with the last
   * index changing fastest; they belong to the solver and are reused.
   */
  void write(double[] plan, double[] out);
}
