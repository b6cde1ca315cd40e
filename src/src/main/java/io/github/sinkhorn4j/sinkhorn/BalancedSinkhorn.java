package io.github.sinkhorn4j.sinkhorn;

import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.internal.iteration.Confirmation;
import io.github.sinkhorn4j.internal.iteration.Iteration;
import io.github.sinkhorn4j.internal.iteration.LocalSemiDual;
import io.github.sinkhorn4j.internal.model.Prepared;
import io.github.sinkhorn4j.internal.model.Result;
import io.github.sinkhorn4j.internal.model.Run;
import io.github.sinkhorn4j.internal.model.Settings;
import io.github.sinkhorn4j.internal.sweep.Engine;
import io.github.sinkhorn4j.internal.sweep.Sweep;
import org.jspecify.annotations.Nullable;

/** Chooses the sweep and the iteration for a balanced problem. */
final class BalancedSinkhorn {
  static final long DEFAULT_MAX_ITERATIONS = Confirmation.DEFAULT_MAX_ITERATIONS;

  // Each refinement of the sparse kernel drops this much less; the last one drops nothing.
  private static final double TRUNCATION_STEP = 1e-3;
  private static final int TRUNCATIONS = 3;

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
            ? Iteration.accelerated(dual, run, engine.kernels(), dual.span(epsilon))
            : Iteration.plain(dual, run, engine.kernels());
    Confirmation.Outcome<Result> outcome =
        Confirmation.solve(
            iteration,
            dual,
            g,
            epsilon,
            tolerance,
            () -> dual.result(g, epsilon, Status.STALLED, run.iterations()),
            Result::marginalError);
    return outcome.measurement().withStatus(outcome.status());
  }

  private static LocalSemiDual fastest(Prepared problem, double epsilon, double tolerance) {
    Engine engine = problem.engine();
    int rows = problem.cost().rows();
    int columns = problem.cost().columns();
    int truncations = Confirmation.isLarge(rows, columns) ? TRUNCATIONS : 0;
    double truncation = Math.max(Math.min(tolerance, 1e-4), 1e-14) * 1e-2;
    LocalSemiDual.Sweeps sweeps =
        (cost, own, logB, refinement) ->
            refinement == truncations
                ? Sweep.fastestExact(cost, own, epsilon)
                : Sweep.truncating(
                    cost, own, logB, truncation * Math.pow(TRUNCATION_STEP, refinement));
    return new LocalSemiDual(
        problem,
        epsilon,
        engine.withFloat32(
            engine.float32() || Confirmation.startsInFloat32(rows, columns, tolerance)),
        sweeps,
        truncations);
  }
}
