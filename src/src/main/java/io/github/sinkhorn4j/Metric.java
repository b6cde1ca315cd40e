package io.github.sinkhorn4j;

/** The cost between two points. */
public enum Metric {
  /** |x − y|², with no factor ½. The default. */
  SQUARED_EUCLIDEAN,
  /** |x − y|. */
  EUCLIDEAN,
  /** Σ |x_k − y_k|. */
  MANHATTAN,
  /** 1 − ⟨x, y⟩/(|x|·|y|). No point may be the origin. */
  COSINE
}
