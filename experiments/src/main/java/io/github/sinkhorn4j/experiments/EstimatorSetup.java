package io.github.sinkhorn4j.experiments;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Estimate;
import io.github.sinkhorn4j.ProgressListener;
import io.github.sinkhorn4j.barycenter.Barycenter;
import io.github.sinkhorn4j.estimator.Estimator;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The problems on which SGD is measured, on equally spaced points from 0 to 1. */
public enum EstimatorSetup {
  A("estimator", 50, 0.01),
  B("ε = 0.001", 50, 0.001),
  C("1,000 points", 1000, 0.01),
  D("mixture of 3", 50, 0.01),
  E("barycenter of 3", 50, 0.01),
  F("100,000 points", 100_000, 0.01);

  public static final String DESCRIPTION =
      "Unless a row says otherwise there are 50 equally spaced points from 0 to 1, C = (x − y)², a uniform prior, ε = 0.01 and η = 2ε. With B(m, s) a Gaussian on those points, μ = 0.6·B(0.3, 0.05) + 0.4·B(0.7, 0.1). The mixture's components are B(0.25, 0.1), B(0.5, 0.1) and B(0.75, 0.1). The barycenter is that of B(0.2, 0.05), B(0.5, 0.05) and B(0.8, 0.05), with weights 0.5, 0.2 and 0.3.";

  private final String title;
  private final int points;
  private final double epsilon;

  EstimatorSetup(String title, int points, double epsilon) {
    this.title = title;
    this.points = points;
    this.epsilon = epsilon;
  }

  public String title() {
    return title;
  }

  static double[] line(int points) {
    return IntStream.range(0, points).mapToDouble(i -> i / (points - 1.0)).toArray();
  }

  static double[] bump(int points, double mean, double deviation) {
    double[] heights =
        Arrays.stream(line(points))
            .map(x -> Math.exp(-Math.pow((x - mean) / deviation, 2) / 2))
            .toArray();
    double total = Arrays.stream(heights).sum();
    return Arrays.stream(heights).map(height -> height / total).toArray();
  }

  static double[] data(int points) {
    double[] narrow = bump(points, 0.3, 0.05);
    double[] wide = bump(points, 0.7, 0.1);
    return IntStream.range(0, points).mapToDouble(i -> 0.6 * narrow[i] + 0.4 * wide[i]).toArray();
  }

  private double[][] bumps(double deviation, double... means) {
    return Arrays.stream(means)
        .mapToObj(mean -> bump(points, mean, deviation))
        .toArray(double[][]::new);
  }

  /** Solves from a cost function, with no matrix. The batch method goes to a residual of 1e-11. */
  public Estimate solve(
      Estimate.Method method, long iterations, long seed, ProgressListener listener) {
    double[] x = line(points);
    Cost cost = Cost.of(points, points, (i, j) -> (x[i] - x[j]) * (x[i] - x[j]));
    if (this == E) {
      return Barycenter.withDefaults()
          .withEpsilon(epsilon)
          .withEta(2 * epsilon)
          .withTolerance(1e-11)
          .withMethod(method)
          .withMaxIterations(iterations)
          .withSeed(seed)
          .withProgress(listener)
          .solve(cost, bumps(0.05, 0.2, 0.5, 0.8), new double[] {0.5, 0.2, 0.3});
    }
    Estimator free = Estimator.withDefaults().withEpsilon(epsilon).withTolerance(1e-11);
    Estimator solver = this == D ? free.withComponents(bumps(0.1, 0.25, 0.5, 0.75)) : free;
    return solver
        .withSeed(seed)
        .withMethod(method)
        .withProgress(listener)
        .withMaxIterations(iterations)
        .solve(cost, data(points));
  }
}
