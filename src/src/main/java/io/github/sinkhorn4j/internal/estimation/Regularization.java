package io.github.sinkhorn4j.internal.estimation;

/** The weights ε of the plans' entropy and η of the estimate's. */
public record Regularization(double epsilon, double eta) {
  /** η − ε. The dual is concave unless this is negative. */
  double tau() {
    return eta - epsilon;
  }

  /** A smoother problem on the way to this one. */
  Regularization at(double larger) {
    if (larger == epsilon) {
      return this;
    }
    return new Regularization(larger, eta < epsilon ? larger * (eta / epsilon) : larger + tau());
  }

  /** Refuses η ≤ ε. */
  void requirePositiveTau(String who, String advice) {
    if (eta <= epsilon) {
      throw new IllegalArgumentException(
          who
              + " needs eta > epsilon, but eta is "
              + eta
              + " and epsilon is "
              + epsilon
              + "; "
              + advice);
    }
  }
}
