package io.github.sinkhorn4j;

/** Anything that solves a {@link Problem}. Those of this library are immutable and thread-safe. */
@FunctionalInterface
public interface TransportSolver {
  /**
   * Solves the problem.
   *
   * @throws IllegalArgumentException if the problem has no solution, or is of a kind that this
   *     solver does not handle
   */
  Solution solve(Problem problem);
}
