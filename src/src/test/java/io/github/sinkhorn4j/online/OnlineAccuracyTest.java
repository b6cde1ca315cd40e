package io.github.sinkhorn4j.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * From N(0, I) to N(e₁, I/4), against the closed form of Janati et al. Each bound is twice the
 * median error of an independent NumPy implementation; the experiments run the whole table.
 */
class OnlineAccuracyTest {
  static Sampler gaussian(int dimension, double mean, double deviation) {
    return random -> {
      double[] point = new double[dimension];
      Arrays.setAll(point, k -> random.nextGaussian(k == 0 ? mean : 0, deviation));
      return point;
    };
  }

  static double[][] draw(Sampler sampler, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(() -> sampler.sample(random)).limit(count).toArray(double[][]::new);
  }

  private static OnlineTransport run(OnlineSinkhorn solver, int dimension, int samples, long seed) {
    return solver
        .withSeed(seed)
        .withMaxIterations(samples / 100)
        .solve(gaussian(dimension, 0, 1), gaussian(dimension, 1, 0.5));
  }

  /** The covariance of x and y under the optimal plan, on each axis. */
  private static double covariance(double epsilon) {
    return (Math.sqrt(epsilon * epsilon + 4) - epsilon) / 4;
  }

  private static double potentialError(OnlineTransport transport, int dimension) {
    double c = covariance(transport.epsilon());
    double[][] x = draw(gaussian(dimension, 0, 1), 1000, -1);
    double[][] y = draw(gaussian(dimension, 1, 0.5), 1000, -2);
    double[] f = transport.sourcePotential(x);
    double[] g = transport.targetPotential(y);
    for (int i = 0; i < x.length; i++) {
      y[i][0] -= 1;
      f[i] -= (1 - c) * square(x[i]) - 2 * x[i][0];
      g[i] -= (1 - 4 * c) * square(y[i]) + 2 * y[i][0];
    }
    return deviation(f) + deviation(g);
  }

  private static double square(double[] x) {
    return Arrays.stream(x).map(value -> value * value).sum();
  }

  private static double deviation(double[] x) {
    double mean = Arrays.stream(x).average().orElseThrow();
    return Math.sqrt(square(Arrays.stream(x).map(value -> value - mean).toArray()) / x.length);
  }

  private static double median(LongToDoubleFunction ofSeed) {
    return LongStream.range(0, 9).mapToDouble(ofSeed).sorted().toArray()[4];
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 1.8725719238, 0.087, 0.041, 0.039",
    "1, 0.1, 1.4163789944, 0.105, 0.086, 0.037",
    "5, 1, 5.3628596189, 0.27, 0.16, 0.051"
  })
  @Tag("slow")
  void twoThousandSamples(
      int dimension,
      double epsilon,
      double exact,
      double online,
      double refitted,
      double distance) {
    OnlineSinkhorn solver = OnlineSinkhorn.withDefaults().withEpsilon(epsilon);
    OnlineTransport[] runs = new OnlineTransport[9];
    Arrays.setAll(runs, seed -> run(solver, dimension, 2000, seed));
    assertThat(median(s -> potentialError(runs[(int) s], dimension))).isLessThan(2 * online);
    assertThat(median(s -> Math.abs(runs[(int) s].sampleObjective() - exact)))
        .isLessThan(2 * distance);
    assertThat(median(s -> potentialError(runs[(int) s].refit(5), dimension)))
        .isLessThan(2 * refitted);
  }

  @Test
  @Tag("slow")
  void compressionKeepsTheAccuracyInOneDimension() {
    OnlineSinkhorn solver = OnlineSinkhorn.withDefaults().withEpsilon(0.1).withCompression(100);
    OnlineTransport[] runs = new OnlineTransport[9];
    Arrays.setAll(runs, seed -> run(solver, 1, 10_000, seed));
    assertThat(median(s -> potentialError(runs[(int) s], 1))).isLessThan(2 * 0.048);
    assertThat(median(s -> Math.abs(runs[(int) s].objective() - 1.4163789944)))
        .isLessThan(2 * 0.018);
    assertThat(runs).allMatch(run -> run.sourceAtoms() < 200 && run.targetAtoms() < 200);
  }

  @ParameterizedTest
  @CsvSource({"1, 0.1", "1, 0.002", "1000, 0.1"})
  void theMapIsAffineWhereverTheTargetLies(double shift, double epsilon) {
    double[][] mapped =
        OnlineSinkhorn.withDefaults()
            .withEpsilon(epsilon)
            .withBatchSize(400)
            .withMaxIterations(20)
            .solve(gaussian(1, 0, 1), gaussian(1, shift, 0.5))
            .transportMap(new double[][] {{-1}, {0}, {1}});
    for (int i = 0; i < 3; i++) {
      assertThat(mapped[i][0]).isCloseTo(shift + covariance(epsilon) * (i - 1), within(0.08));
    }
  }

  @Test
  void theSubsampledFormSolvesADiscreteProblem() {
    double[][] grid =
        IntStream.range(0, 50).mapToObj(i -> new double[] {i / 49.0}).toArray(double[][]::new);
    Problem problem =
        Problem.of(Cost.squaredEuclidean(grid, grid))
            .withWeights(
                IntStream.range(0, 50).mapToDouble(i -> i + 1).toArray(),
                IntStream.range(0, 50).mapToDouble(i -> 50 - i).toArray())
            .normalized();
    Potentials exact = Sinkhorn.withDefaults().withEpsilon(0.05).solve(problem).potentials();
    OnlineSinkhorn solver =
        OnlineSinkhorn.withDefaults().withEpsilon(0.05).withBatchSize(10).withInitialRefits(0);
    LongToDoubleFunction error =
        seed -> {
          Solution solution = solver.withSeed(seed).solve(problem);
          assertThat(solution.status()).isEqualTo(Status.COMPLETED);
          assertThat(solution.iterations()).isEqualTo(1000);
          assertThat(solution.objective()).isCloseTo(0.1642348214, within(0.02));
          return range(solution.potentials().source(), exact.source())
              + range(solution.potentials().target(), exact.target());
        };
    assertThat(median(error)).isLessThan(2 * 0.012);
  }

  private static double range(double[] x, double[] y) {
    var gaps = IntStream.range(0, x.length).mapToDouble(i -> x[i] - y[i]).summaryStatistics();
    return gaps.getMax() - gaps.getMin();
  }

  @Test
  void theWarmStartSavesIterationsAndKeepsTheAnswer() {
    Problem problem =
        Problem.of(
            Cost.squaredEuclidean(
                draw(gaussian(1, 0, 1), 1000, 1), draw(gaussian(1, 1, 0.5), 850, 2)));
    Sinkhorn plain =
        Sinkhorn.withDefaults()
            .withEpsilon(0.1)
            .withMethod(Sinkhorn.Method.LOG)
            .withTolerance(1e-3);
    Potentials start = OnlineSinkhorn.withDefaults().withEpsilon(0.1).warmStart(problem);
    Solution cold = plain.solve(problem);
    Solution warm = plain.withWarmStart(start).solve(problem);
    assertThat(warm.iterations()).isLessThan(cold.iterations() - 10);
    assertThat(warm.objective()).isCloseTo(cold.objective(), within(5e-3));
  }
}
