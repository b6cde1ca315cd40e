package io.github.sinkhorn4j;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The state of a running solver. Not for implementing outside this library: later versions may add
 * methods.
 */
public interface Progress {
  /** The iterations done so far. */
  long iteration();

  /**
   * The measure that the solver compares with its tolerance, usually the marginal error; empty if
   * it has none at this step.
   */
  OptionalDouble error();

  /**
   * The ε of this iteration, which may still be above the one asked for; 0 for a solver without
   * one.
   */
  double epsilon();

  /** The time since the solver began. */
  Duration elapsed();

  /** The latest bounds on the exact cost, from solvers that keep them. */
  Optional<Bounds> bounds();
}
