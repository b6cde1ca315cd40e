package io.github.sinkhorn4j.properties;

import io.github.sinkhorn4j.CostFunction;
import io.github.sinkhorn4j.annealed.Variant;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The paper's four iterations on u and v, with two separate passes a step. */
final class AnnealingReference {
  private final Instance instance;
  private final boolean symmetric;
  private final boolean debiased;
  private final LongToDoubleFunction beta;
  private int time;

  double[] u;
  double[] v;

  /** The weights must be positive. */
  AnnealingReference(Instance instance, Variant variant, LongToDoubleFunction beta) {
    this.instance = instance;
    this.beta = beta;
    symmetric = isSymmetric(variant);
    debiased = isDebiased(variant);
    u = new double[instance.a().length];
    v = new double[instance.b().length];
  }

  static boolean isSymmetric(Variant variant) {
    return variant == Variant.SYMMETRIC || variant == Variant.SYMMETRIC_DEBIASED;
  }

  static boolean isDebiased(Variant variant) {
    return variant == Variant.DEBIASED || variant == Variant.SYMMETRIC_DEBIASED;
  }

  void step() {
    time++;
    double old = beta.applyAsDouble(time - 1);
    double w = debiased ? 1 - beta.applyAsDouble(Math.max(time - 2, 0)) / old : 0;
    double[][] transposed = Reference.transpose(instance.cost());
    double[] rows = fit(instance.cost(), instance.a(), v, old);
    if (symmetric) {
      v = mix(0.5 + w, v, 0.5, fit(transposed, instance.b(), u, old));
      u = mix(0.5 + w, u, 0.5, rows);
    } else {
      u = mix(w, u, 1, rows);
      v = fit(transposed, instance.b(), u, beta.applyAsDouble(time));
    }
  }

  /** exp(u_i + v_j − β_t·C_ij), scaled to mass 1. */
  double[][] plan() {
    double now = beta.applyAsDouble(time);
    double[][] logs = matrix(instance, (i, j) -> u[i] + v[j] - now * instance.cost()[i][j]);
    double total = Reference.logSumExp(entries(logs).toArray());
    return matrix(instance, (i, j) -> Math.exp(logs[i][j] - total));
  }

  private static double[] fit(double[][] cost, double[] weights, double[] other, double beta) {
    double[] fitted = new double[weights.length];
    Arrays.setAll(
        fitted, i -> Math.log(weights[i]) - Reference.logSumExp(mix(1, other, -beta, cost[i])));
    return fitted;
  }

  private static double[] mix(double s, double[] x, double t, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(k -> s * x[k] + t * y[k]).toArray();
  }

  /** A matrix of the instance's shape. */
  static double[][] matrix(Instance instance, CostFunction entry) {
    double[][] matrix = new double[instance.a().length][instance.b().length];
    for (int i = 0; i < matrix.length; i++) {
      int row = i;
      Arrays.setAll(matrix[i], j -> entry.cost(row, j));
    }
    return matrix;
  }

  static DoubleStream entries(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream);
  }

  /** The largest entry less the smallest. */
  static double oscillation(double[][] matrix) {
    return entries(matrix).max().orElseThrow() - entries(matrix).min().orElseThrow();
  }
}
