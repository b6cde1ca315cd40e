package io.github.sinkhorn4j;

/** The floating-point type of the passes over the cost. Inputs and results are always double. */
public enum Precision {
  /** About twice as fast, in half the memory. The default tolerance is 1e-4. */
  FLOAT32,
  /** The default. Its default tolerance is 1e-6. */
  FLOAT64
}
