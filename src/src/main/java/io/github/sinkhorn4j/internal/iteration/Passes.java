package io.github.sinkhorn4j.internal.iteration;

import io.github.sinkhorn4j.internal.kernel.KernelSet;
import io.github.sinkhorn4j.internal.model.Run;
import io.github.sinkhorn4j.internal.sweep.Vectors;

/** Makes passes over a semi-dual, and measures, counts and reports each. */
final class Passes {
  private final SemiDual dual;
  private final Run run;
  private final KernelSet kernels;
  private final double[] b;
  private final double[] ratios;

  /** The plain iteration's successor to the last g. */
  final double[] next;

  /** The marginal error of the plan of the last g. */
  double error;

  /** The semi-dual objective at the last g. The iteration maximises it. */
  double value;

  Passes(SemiDual dual, Run run, KernelSet kernels) {
    this.dual = dual;
    this.run = run;
    this.kernels = kernels;
    b = dual.targetWeights();
    ratios = new double[b.length];
    next = new double[b.length];
  }

  void make(double[] g, double epsilon) {
    value = dual.pass(g, epsilon, next) + kernels.doubles().dot(b, 0, g, 0, b.length);
    for (int j = 0; j < b.length; j++) {
      // A column that no row can reach has no mass to speak of, and keeps its potential.
      if (next[j] == Double.POSITIVE_INFINITY) {
        next[j] = g[j];
      }
      ratios[j] = g[j] - next[j];
    }
    kernels.float64().exp(ratios, 1 / epsilon, ratios, b.length);
    double sum = 0;
    for (int j = 0; j < b.length; j++) {
      sum += b[j] == 0 ? 0 : b[j] * Math.abs(ratios[j] - 1);
    }
    error = sum < 2 ? sum : 2;
    run.record(error, epsilon);
  }

  /** Takes the plain step. */
  void advance(double[] g) {
    System.arraycopy(next, 0, g, 0, g.length);
  }

  /** The marginal error below which round-off, in the sums or in the potentials, decides. */
  double errorFloor(double[] g, double epsilon) {
    return 4 * dual.noise() + Math.ulp(Vectors.maxAbs(g)) / epsilon;
  }
}
