package io.github.sinkhorn4j;

/** Why a solver stopped. Every status comes with a usable result that has no NaN. */
public enum Status {
  /** The result is within the tolerance. */
  CONVERGED,
  /** The solver ran the steps asked for: an anytime or stochastic method, or a tolerance of 0. */
  COMPLETED,
  /** The iteration limit came before the tolerance. */
  ITERATION_LIMIT,
  /** The time limit came before the tolerance. */
  TIME_LIMIT,
  /** Round-off keeps the solver from the tolerance. */
  STALLED,
  /** The calling thread was interrupted. Its interrupt flag is still set. */
  INTERRUPTED;

  /** Whether the solver did what was asked: {@link #CONVERGED} or {@link #COMPLETED}. */
  public boolean isSuccess() {
    return this == CONVERGED || this == COMPLETED;
  }
}
