package io.github.sinkhorn4j.mirror;

import io.github.sinkhorn4j.Bounds;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.internal.model.Run;
import io.github.sinkhorn4j.internal.model.Settings;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Steps until a limit, or until a certificate meets the tolerance if one was set. */
final class Loop {
  private static final long DEFAULT_STEPS = 10_000;

  // A certificate costs many steps, so each check waits this much longer than the last.
  private static final long FIRST_CHECK = 64;
  private static final double CHECK_GROWTH = 1.5;

  private final double tolerance;
  private final Run run;

  /** Starts the clock. */
  Loop(Settings settings) {
    Double asked = settings.tolerance();
    tolerance = asked == null ? 0 : asked;
    run = settings.start(DEFAULT_STEPS, tolerance == 0 ? Status.COMPLETED : Status.ITERATION_LIMIT);
  }

  /** Refuses a tolerance that no certificate could meet. */
  void requireCertifiable(Objective objective) {
    if (tolerance > 0 && !(objective.isConvex() && objective.hasValue())) {
      throw new IllegalArgumentException(
          "a tolerance needs a convex objective with a value function; set an iteration limit"
              + " instead");
    }
  }

  /** The measure that the tolerance bounds. */
  static double error(double marginalError, Bounds bounds) {
    return Math.max(marginalError, bounds.relativeGap());
  }

  <R> R solve(Runnable step, Function<Status, R> result, ToDoubleFunction<R> error) {
    long nextCheck = FIRST_CHECK;
    while (true) {
      Status stop = run.stopReason();
      if (stop != null) {
        return result.apply(stop);
      }
      step.run();
      long done = run.iterations() + 1;
      if (tolerance > 0 && (done == nextCheck || done == run.maxIterations())) {
        R candidate = result.apply(Status.CONVERGED);
        double measured = error.applyAsDouble(candidate);
        run.record(measured, 0);
        if (measured <= tolerance) {
          return candidate;
        }
        nextCheck = (long) (CHECK_GROWTH * (double) done);
      } else {
        run.record(Double.NaN, 0);
      }
    }
  }
}
