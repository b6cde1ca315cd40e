package io.github.sinkhorn4j.jmh;

import java.util.Arrays;

/**
 * The library's one-pass log-domain iteration as one would write it without vectors: one {@link
 * Math#exp} for each entry.
 */
final class MathExpIteration implements Runnable {
  private final double[][] cost;
  private final float[][] narrowCost;
  private final double epsilon;
  private final double[] v;
  private final double[] terms;
  private final double[] sums;

  MathExpIteration(double[][] cost, double epsilon, boolean float32) {
    this.cost = cost;
    this.epsilon = epsilon;
    int n = cost.length;
    narrowCost = new float[float32 ? n : 0][n];
    for (int i = 0; i < narrowCost.length; i++) {
      for (int j = 0; j < n; j++) {
        narrowCost[i][j] = (float) cost[i][j];
      }
    }
    v = new double[n];
    terms = new double[n];
    sums = new double[n];
  }

  @Override
  public void run() {
    int n = v.length;
    double inverse = 1 / epsilon;
    Arrays.fill(sums, 0);
    for (int i = 0; i < n; i++) {
      double max = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < n; j++) {
        terms[j] = v[j] - (narrowCost.length > 0 ? narrowCost[i][j] : cost[i][j]);
        if (terms[j] > max) {
          max = terms[j];
        }
      }
      double sum = 0;
      for (int j = 0; j < n; j++) {
        terms[j] = Math.exp((terms[j] - max) * inverse);
        sum += terms[j];
      }
      double weight = 1 / sum;
      for (int j = 0; j < n; j++) {
        sums[j] += weight * terms[j];
      }
    }
    for (int j = 0; j < n; j++) {
      v[j] -= epsilon * Math.log(sums[j]);
    }
  }
}
