package io.github.sinkhorn4j.internal.iteration;

import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.internal.kernel.KernelSet;
import io.github.sinkhorn4j.internal.model.Run;

/**
 * ε-scaling: solves a ladder of problems, each with a third of the last one's ε and started from
 * its answer. Each is solved by an {@link Ascent}, whose fixed point is the plain iteration's.
 */
final class AcceleratedIteration implements Iteration {
  private static final double STAGE_RATIO = 3;

  // The first stage's ε, as a share of the cost's span. It converges in a few passes.
  private static final double FIRST_STAGE = 1.0 / 30;

  // A start this close to the answer, by luck or from the caller, gains nothing from a ladder.
  private static final double EASY_ERROR = 0.5;

  private static final double STAGE_TOLERANCE = 3e-3;

  // Mass that a stage leaves misplaced is ever dearer to move later, so a long ladder is climbed
  // with care.
  private static final int LONG_LADDER = 7;

  private final SemiDual dual;
  private final Run run;
  private final Passes passes;
  private final Ascent ascent;
  private final double span;

  AcceleratedIteration(SemiDual dual, Run run, KernelSet kernels, double span) {
    this.dual = dual;
    this.run = run;
    this.span = span;
    passes = new Passes(dual, run, kernels);
    ascent = new Ascent(dual, run, passes, kernels);
  }

  @Override
  public Status solve(double[] g, double epsilon, double tolerance) {
    int stages =
        (int)
            Math.max(
                0,
                Math.round(
                    (Math.log(FIRST_STAGE * span) - Math.log(epsilon)) / Math.log(STAGE_RATIO)));
    double tightest = tolerance > 0 ? tolerance : STAGE_TOLERANCE;
    double stageTolerance = stages > LONG_LADDER ? tightest : Math.max(tightest, STAGE_TOLERANCE);
    boolean direct =
        stages == 0
            || run.iterations() > 0
            || isEasy(g, epsilon, stages > LONG_LADDER ? STAGE_TOLERANCE : EASY_ERROR);
    while (true) {
      // Where the ascent is stuck, mass has further to go than this ε lets it. A stricter ladder
      // moves it earlier.
      boolean mayRetry = stages > 0 && tolerance > 0 && (direct || stageTolerance > tolerance);
      Status status =
          direct ? Status.CONVERGED : descend(g, epsilon, stages, stageTolerance, tightest);
      if (status == Status.CONVERGED) {
        status = ascent.climb(g, epsilon, tolerance, mayRetry);
      }
      if (status != Status.STALLED || !mayRetry) {
        return status;
      }
      stageTolerance = Math.max(tolerance, Math.min(stageTolerance, ascent.bestError()) / 30);
      direct = false;
    }
  }

  private boolean isEasy(double[] g, double epsilon, double easyError) {
    if (run.stopReason() != null) {
      return true;
    }
    passes.make(g, epsilon);
    if (passes.error >= easyError) {
      return false;
    }
    passes.advance(g);
    return true;
  }

  /** Runs the stages above the final ε. */
  private Status descend(
      double[] g, double epsilon, int stages, double stageTolerance, double tolerance) {
    double[] previous = null;
    for (int left = stages; left > 0; left--) {
      double stage = Math.exp(Math.log(epsilon) + left * Math.log(STAGE_RATIO));
      Status status = ascent.climb(g, stage, stageTolerance, true);
      if (status != Status.CONVERGED && status != Status.STALLED) {
        return status;
      }

      if (passes.resolution(g) > 1e-2 * Math.max(tolerance, 1e-12) * stage
          && passes.isResolved(g, stage)
          && dual.absorb(g)) {
        previous = null;
        continue;
      }
      passes.centre(g);
      double[] reached = g.clone();
      if (previous != null) {
        // Potentials are close to linear in ε.
        for (int j = 0; j < g.length; j++) {
          g[j] += (reached[j] - previous[j]) / STAGE_RATIO;
        }
      }
      previous = reached;
    }
    return Status.CONVERGED;
  }
}
