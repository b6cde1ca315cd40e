package io.github.sinkhorn4j.internal.estimation;

import io.github.sinkhorn4j.internal.kernel.KernelSet;
import io.github.sinkhorn4j.internal.kernel.Kernels;

/** Gibbs weights in cost units, which no temperature can make overflow. */
final class Softmax {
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
    for (int j = 0; j < out.length; j++) {
      out[j] = energy[j] > least ? (energy[j] - least) * inverse : 0;
    }
    Kernels<double[]> doubles = kernels.doubles();
    double top = doubles.maxDifference(logPrior, out, 0, out.length);
    double sum = doubles.expDifference(logPrior, out, 0, top, 1, out, 0, out.length);
    doubles.narrow(out, 0, 0, 1 / sum, out, 0, out.length);
    return least - temperature * (top + Math.log(sum));
  }
}
