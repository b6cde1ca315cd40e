package io.github.sinkhorn4j.internal.estimation;

import io.github.sinkhorn4j.internal.kernel.KernelSet;
import io.github.sinkhorn4j.internal.kernel.Kernels;

/** Gibbs weights in cost units, which no temperature can make overflow. */
final class Softmax {
  private static final double NEARLY_FLAT = 1e-4;

  private Softmax() {}

  /**
   * Writes out_j ∝ exp(logPrior_j − energy_j/temperature), of total 1, and returns the soft minimum
   * −temperature·log Σ_j exp(…). The energies are finite. The output may be the energies.
   */
  static double of(
      double[] logPrior, double[] energy, double temperature, double[] out, KernelSet kernels) {
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < out.length; j++) {
      if (energy[j] < least && logPrior[j] > Double.NEGATIVE_INFINITY) {
        least = energy[j];
      }
    }
    double inverse = Math.min(1 / temperature, Double.MAX_VALUE);
    double largest = 0;
    for (int j = 0; j < out.length; j++) {
      out[j] = energy[j] > least ? (energy[j] - least) * inverse : 0;
      if (out[j] > largest && logPrior[j] > Double.NEGATIVE_INFINITY) {
        largest = out[j];
      }
    }
    double flatLogSum = largest < NEARLY_FLAT ? logOfNearlyFlatSum(logPrior, out) : 0;
    Kernels<double[]> doubles = kernels.doubles();
    double top = doubles.maxDifference(logPrior, out, 0, out.length);
    double sum = doubles.expDifference(logPrior, out, 0, top, 1, out, 0, out.length);
    doubles.narrow(out, 0, 0, 1 / sum, out, 0, out.length);
    return least - temperature * (largest < NEARLY_FLAT ? flatLogSum : top + Math.log(sum));
  }

  /** log Σ exp(logPrior − x) for tiny x, whose digits a huge temperature is about to magnify. */
  private static double logOfNearlyFlatSum(double[] logPrior, double[] x) {
    double mass = 0;
    double change = 0;
    for (int j = 0; j < x.length; j++) {
      double prior = Math.exp(logPrior[j]);
      mass += prior;
      change += prior * Math.expm1(-x[j]);
    }
    // A prior totals 1, unless some of its bins are closed.
    return (Math.abs(mass - 1) < 1e-10 ? 0 : Math.log(mass)) + Math.log1p(change / mass);
  }
}
