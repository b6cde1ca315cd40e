package io.github.sinkhorn4j.experiments.online;

import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.online.OnlineSinkhorn;
import io.github.sinkhorn4j.online.OnlineTransport;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** From N(0, I) to N(e₁, I/4), with the closed form of Janati et al. (2020). */
record Gaussians(String name, int dimension, double epsilon) {
  static final List<Gaussians> ALL =
      List.of(new Gaussians("A", 1, 1), new Gaussians("B", 1, 0.1), new Gaussians("C", 5, 1));

  static final String DESCRIPTION =
      """
      The problems go from N(0, I) to N(e₁, I/4), where the answer has a closed form. A has d = 1 \
      and ε = 1, B has d = 1 and ε = 0.1, and C has d = 5 and ε = 1. N counts the samples of one \
      side. The error is std(f − f\\*) + std(g − g\\*) over 200 quantiles of each side in one \
      dimension, or else over 1,000 fixed draws.\
      """;

  /** The seeds run side by side, so each run keeps to one thread. */
  static final Execution ONE_THREAD = Execution.defaults().withThreads(1);

  private static final double TARGET_DEVIATION = 0.5;
  private static final double TARGET_VARIANCE = 0.25;
  private static final double[] QUANTILES =
      IntStream.range(0, 200).mapToDouble(k -> normalQuantile((k + 0.5) / 200)).toArray();

  double[] source(RandomGenerator random) {
    double[] point = new double[dimension];
    Arrays.setAll(point, k -> random.nextGaussian());
    return point;
  }

  double[] target(RandomGenerator random) {
    return asTarget(source(random));
  }

  private static double[] asTarget(double[] standard) {
    double[] point = Arrays.stream(standard).map(z -> TARGET_DEVIATION * z).toArray();
    point[0] += 1;
    return point;
  }

  double[][] sources(int count, RandomGenerator random) {
    return Stream.generate(() -> source(random)).limit(count).toArray(double[][]::new);
  }

  double[][] targets(int count, RandomGenerator random) {
    return Stream.generate(() -> target(random)).limit(count).toArray(double[][]::new);
  }

  OnlineSinkhorn configure(OnlineSinkhorn solver, long seed) {
    return solver.withEpsilon(epsilon).withSeed(seed).withExecution(ONE_THREAD);
  }

  /** Runs on so many samples, in batches of the default 100. */
  OnlineTransport run(OnlineSinkhorn solver, int samples, long seed) {
    return configure(solver, seed)
        .withMaxIterations(samples / 100)
        .solve(this::source, this::target);
  }

  /** The covariance of x and y on each axis under the optimal plan. */
  private double covariance() {
    return (Math.sqrt(epsilon * epsilon + 16 * TARGET_VARIANCE) - epsilon) / 4;
  }

  private double constant() {
    double c = covariance();
    return 1 - dimension * epsilon / 2 * Math.log(1 - c * c / TARGET_VARIANCE);
  }

  double objective() {
    return constant() + dimension * (1 + TARGET_VARIANCE - 2 * covariance());
  }

  double sourcePotential(double[] x) {
    return (1 - covariance()) * square(x) - 2 * x[0] + constant();
  }

  double targetPotential(double[] y) {
    double[] centred = y.clone();
    centred[0] -= 1;
    return (1 - covariance() / TARGET_VARIANCE) * square(centred) + 2 * centred[0];
  }

  double error(OnlineTransport transport) {
    return error(transport::sourcePotential, transport::targetPotential);
  }

  double error(Function<double[][], double[]> f, Function<double[][], double[]> g) {
    double[][] x =
        dimension == 1
            ? Arrays.stream(QUANTILES).mapToObj(z -> new double[] {z}).toArray(double[][]::new)
            : sources(1000, new SplittableRandom(-1));
    double[][] y = Arrays.stream(x).map(Gaussians::asTarget).toArray(double[][]::new);
    double[] sourceErrors = f.apply(x);
    double[] targetErrors = g.apply(y);
    for (int i = 0; i < x.length; i++) {
      sourceErrors[i] -= sourcePotential(x[i]);
      targetErrors[i] -= targetPotential(y[i]);
    }
    return deviation(sourceErrors) + deviation(targetErrors);
  }

  static double square(double[] x) {
    return Arrays.stream(x).map(value -> value * value).sum();
  }

  private static double deviation(double[] x) {
    double mean = Arrays.stream(x).average().orElseThrow();
    return Math.sqrt(square(Arrays.stream(x).map(value -> value - mean).toArray()) / x.length);
  }

  /** Newton's method on Φ(z) = ½ + φ(z)·(z + z³/3 + z⁵/15 + …). */
  private static double normalQuantile(double probability) {
    double z = 0;
    for (int step = 0; step < 30; step++) {
      double series = 0;
      double term = z;
      for (int k = 3; k < 200; k += 2) {
        series += term;
        term *= z * z / k;
      }
      z -= series + (0.5 - probability) * Math.sqrt(2 * Math.PI) * Math.exp(z * z / 2);
    }
    return z;
  }
}
