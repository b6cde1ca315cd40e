package io.github.sinkhorn4j.sinkhorn;

import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.internal.iteration.Iteration;
import io.github.sinkhorn4j.internal.iteration.LocalSemiDual;
import io.github.sinkhorn4j.internal.model.Prepared;
import io.github.sinkhorn4j.internal.model.Result;
import io.github.sinkhorn4j.internal.model.Run;
import io.github.sinkhorn4j.internal.model.Settings;
import io.github.sinkhorn4j.internal.sweep.Engine;
import io.github.sinkhorn4j.internal.sweep.Sweep;
import org.jspecify.annotations.Nullable;

/** Chooses the sweep and the iteration for a balanced problem, and confirms what they find. */
final class BalancedSinkhorn {
  static final long DEFAULT_MAX_ITERATIONS = 100_000;

  // Float32 sums are good to about 1e-7, so they can do all the work for this tolerance.
  private static final double FLOAT32_TOLERANCE = 5e-7;

  // Below this, halving the kernel's bytes gains nothing.
  private static final long FLOAT32_ENTRIES = 1 << 16;

  // Each refinement of the sparse kernel drops this much less; the last one drops nothing.
  private static final double TRUNCATION_STEP = 1e-3;
  private static final int TRUNCATIONS = 3;
  private static final int MAX_CONFIRMATIONS = 8;

  private BalancedSinkhorn() {}

  static Solution solve(
      Problem problem, Settings settings, Sinkhorn.Method method, @Nullable Potentials warmStart) {
    Run run = settings.start(DEFAULT_MAX_ITERATIONS);
    Engine engine = settings.engine();
    Prepared prepared = Prepared.balanced(problem, engine, "Sinkhorn");
    double epsilon = settings.epsilonFor(prepared.cost());
    double tolerance = settings.toleranceOrDefault();
    LocalSemiDual dual =
        switch (method) {
          case SCALING ->
              new LocalSemiDual(
                  prepared,
                  epsilon,
                  engine,
                  (cost, own, logB, refinement) -> Sweep.scaling(cost, own),
                  0);
          case LOG ->
              new LocalSemiDual(
                  prepared,
                  epsilon,
                  engine,
                  (cost, own, logB, refinement) -> cost.logSweep(own, epsilon),
                  0);
          case AUTO -> fastest(prepared, epsilon, tolerance);
        };
    double[] g = dual.start(warmStart);
    Iteration iteration =
        method == Sinkhorn.Method.AUTO
            ? Iteration.accelerated(dual, run, engine.kernels(), prepared.cost().span(engine))
            : Iteration.plain(dual, run, engine.kernels());
    for (int attempt = 1; ; attempt++) {
      Status status = iteration.solve(g, epsilon, tolerance);
      Result result = dual.result(g, epsilon, status, run.iterations());
      if (tolerance > 0 && result.marginalError() <= tolerance) {
        return result.withStatus(Status.CONVERGED);
      }
      if (status != Status.CONVERGED) {
        return result;
      }
      if (attempt == MAX_CONFIRMATIONS) {
        return result.withStatus(Status.STALLED);
      }
      dual.refine();
    }
  }

  private static LocalSemiDual fastest(Prepared problem, double epsilon, double tolerance) {
    Engine engine = problem.engine();
    boolean large = (long) problem.cost().rows() * problem.cost().columns() >= FLOAT32_ENTRIES;
    boolean float32 = engine.float32() || (large && tolerance >= FLOAT32_TOLERANCE);
    double truncation = Math.max(Math.min(tolerance, 1e-4), 1e-14) * 1e-2;
    LocalSemiDual.Sweeps sweeps =
        (cost, own, logB, refinement) ->
            refinement == TRUNCATIONS || !large
                ? Sweep.fastestExact(cost, own, epsilon)
                : Sweep.truncating(
                    cost, own, logB, truncation * Math.pow(TRUNCATION_STEP, refinement));
    return new LocalSemiDual(
        problem, epsilon, engine.withFloat32(float32), sweeps, large ? TRUNCATIONS : 0);
  }
}
