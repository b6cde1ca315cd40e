package io.github.sinkhorn4j.internal.iteration;

import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.internal.kernel.KernelSet;
import io.github.sinkhorn4j.internal.model.Run;

/** ε-scaling with safeguarded Anderson mixing. */
final class AcceleratedIteration implements Iteration {
  private final SemiDual dual;
  private final Run run;
  private final Passes passes;
  private final Anderson anderson;
  private final double span;

  AcceleratedIteration(SemiDual dual, Run run, KernelSet kernels, double span) {
    this.dual = dual;
    this.run = run;
    this.span = span;
    passes = new Passes(dual, run, kernels);
    anderson = new Anderson(dual.targetWeights(), 12, kernels);
  }

  @Override
  public Status solve(double[] g, double epsilon, double tolerance) {
    for (double stage = span / 30; run.iterations() == 0 || stage < span / 30; stage /= 3) {
      if (stage <= 1.5 * epsilon) {
        break;
      }
      Status status = converge(g, stage, Math.max(tolerance, 1e-3));
      if (status != Status.CONVERGED) {
        return status;
      }
    }
    return converge(g, epsilon, tolerance);
  }

  private Status converge(double[] g, double epsilon, double tolerance) {
    double[] fallback = g.clone();
    double accepted = Double.NEGATIVE_INFINITY;
    boolean mixed = false;
    anderson.reset();
    Status stop;
    while ((stop = run.stopReason()) == null) {
      passes.make(g, epsilon);
      if (passes.error <= tolerance && tolerance > 0) {
        passes.advance(g);
        return Status.CONVERGED;
      }
      if (mixed && !(passes.value >= accepted - dual.noise() * epsilon - 4 * Math.ulp(accepted))) {
        System.arraycopy(fallback, 0, g, 0, g.length);
        anderson.reset();
        mixed = false;
      } else {
        accepted = passes.value;
        passes.advance(fallback);
        mixed = anderson.step(g, passes.next, epsilon, 10);
      }
    }
    System.arraycopy(fallback, 0, g, 0, g.length);
    return stop;
  }
}
