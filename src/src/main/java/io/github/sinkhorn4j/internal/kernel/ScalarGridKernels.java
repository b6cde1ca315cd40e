package io.github.sinkhorn4j.internal.kernel;

import java.util.Arrays;

/** The grid kernels in plain Java. */
final class ScalarGridKernels implements GridKernels {
  @Override
  public void maxima(double[] panel, int length, double[] costs, int from, double[] maxima) {
    Arrays.fill(maxima, Double.NEGATIVE_INFINITY);
    for (int j = 0; j < length; j++) {
      for (int p = 0; p < WIDTH; p++) {
        double value = panel[j * WIDTH + p] - costs[from + j];
        if (value > maxima[p]) {
          maxima[p] = value;
        }
      }
    }
  }

  @Override
  public int firstReaching(
      double[] panel, double[] costs, int from, double[] thresholds, int start, int end, int step) {
    for (int j = start; j != end; j += step) {
      for (int p = 0; p < WIDTH; p++) {
        if (panel[j * WIDTH + p] - costs[from + j] >= thresholds[p]) {
          return j;
        }
      }
    }
    return end;
  }

  @Override
  public void exponentiate(
      double[] panel,
      double[] costs,
      int from,
      double[] references,
      double scale,
      double[] terms,
      int low,
      int high) {
    double factor = Exp2.doubleFactor(scale);
    for (int j = low; j < high; j++) {
      for (int p = 0; p < WIDTH; p++) {
        terms[j * WIDTH + p] =
            Exp2.of((panel[j * WIDTH + p] - costs[from + j] - references[p]) * factor);
      }
    }
  }

  @Override
  public void combine(
      double[] weights, int from, double[] terms, int low, int high, double[] sums, int to) {
    for (int p = 0; p < WIDTH; p++) {
      double sum0 = FLOOR;
      double sum1 = FLOOR;
      double sum2 = FLOOR;
      double sum3 = FLOOR;
      for (int j = low; j < high; j++) {
        double term = terms[j * WIDTH + p];
        sum0 = Fma.of(weights[from + j * ROWS], term, sum0);
        sum1 = Fma.of(weights[from + j * ROWS + 1], term, sum1);
        sum2 = Fma.of(weights[from + j * ROWS + 2], term, sum2);
        sum3 = Fma.of(weights[from + j * ROWS + 3], term, sum3);
      }
      sums[to + p] = sum0;
      sums[to + WIDTH + p] = sum1;
      sums[to + 2 * WIDTH + p] = sum2;
      sums[to + 3 * WIDTH + p] = sum3;
    }
  }
}
