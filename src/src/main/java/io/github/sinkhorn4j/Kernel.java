package io.github.sinkhorn4j;

/** Which implementation of the inner loops to use. */
public enum Kernel {
  /**
   * Vector kernels where this JVM runs them at full speed, and scalar ones elsewhere. The default.
   */
  AUTO,
  /** Vector kernels, or an error that says why they cannot run. */
  VECTOR,
  /** Scalar kernels. */
  SCALAR
}
