package io.github.sinkhorn4j.experiments;

import io.github.sinkhorn4j.Cost;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The estimator's SGD with the paper's steps c₀ε/√t, no clamp, a running normaliser and the average
 * of all iterates. The prior is uniform and η = 2ε.
 */
final class PublishedSgd {
  private final Cost cost;
  private final double[] cumulative;
  private final double epsilon;
  private final double firstRate;
  private final SplittableRandom random;
  private final double[] f;
  private final double[] g;
  private final double[] moments;
  private final double[] terms;
  private double shift;
  private double sum;
  private double peak;
  private long steps;

  PublishedSgd(Cost cost, double[] data, double epsilon, double firstRate, long seed) {
    this.cost = cost;
    this.epsilon = epsilon;
    this.firstRate = firstRate;
    cumulative = data.clone();
    Arrays.parallelPrefix(cumulative, Double::sum);
    random = new SplittableRandom(seed);
    f = new double[cost.rows()];
    g = new double[cost.columns()];
    moments = new double[g.length];
    terms = new double[g.length];
    rebuild();
  }

  /** The estimate after so many steps in all. It is NaN if the iterates have overflowed. */
  double[] estimateAfter(long total) {
    while (steps < total) {
      step();
    }
    double[] mean = new double[g.length];
    Arrays.setAll(mean, j -> g[j] - moments[j] / steps);
    double least = Arrays.stream(mean).min().orElseThrow();
    double[] weights =
        Arrays.stream(mean).map(value -> Math.exp((least - value) / epsilon)).toArray();
    double mass = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / mass).toArray();
  }

  private void step() {
    int found = Arrays.binarySearch(cumulative, random.nextDouble());
    int i = Math.min(f.length - 1, found < 0 ? -1 - found : found);
    int j = random.nextInt(g.length);
    double rate = firstRate * epsilon / Math.sqrt(steps + 1.0);
    double density = Math.exp((f[i] + g[j] - cost.get(i, j)) / epsilon);
    double change = rate * (g.length * terms[j] / sum - density);
    f[i] += rate * (1 - density);
    g[j] += change;
    moments[j] += steps++ * change;
    sum -= terms[j];
    terms[j] = Math.exp((shift - g[j]) / epsilon);
    sum += terms[j];
    peak = Math.max(peak, sum);
    // Without this, cancellation ruins the running sum.
    if (steps % (16L * g.length) == 0 || sum > 1e100 || sum < 1e-4 * peak) {
      rebuild();
    }
  }

  private void rebuild() {
    shift = Arrays.stream(g).min().orElseThrow();
    Arrays.setAll(terms, j -> Math.exp((shift - g[j]) / epsilon));
    sum = Arrays.stream(terms).sum();
    peak = sum;
  }
}
