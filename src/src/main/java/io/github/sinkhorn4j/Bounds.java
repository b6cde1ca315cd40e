package io.github.sinkhorn4j;

/**
 * Bounds on the cost of exact, unregularised transport. They hold, up to round-off, wherever the
 * solver stopped.
 *
 * @param lower the value of feasible dual potentials
 * @param upper the cost of a feasible plan
 */
public record Bounds(double lower, double upper) {
  /** upper − lower, in cost units. */
  public double gap() {
    return upper - lower;
  }

  /** The gap over the larger of |lower| and |upper|, or 0 if there is no gap. */
  public double relativeGap() {
    return gap() == 0 ? 0 : gap() / Math.max(Math.abs(lower), Math.abs(upper));
  }
}
