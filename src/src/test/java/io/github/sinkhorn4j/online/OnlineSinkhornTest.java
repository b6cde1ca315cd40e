package io.github.sinkhorn4j.online;

import static io.github.sinkhorn4j.online.OnlineAccuracyTest.draw;
import static io.github.sinkhorn4j.online.OnlineAccuracyTest.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Kernel;
import io.github.sinkhorn4j.Metric;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OnlineSinkhornTest {
  private static final OnlineSinkhorn SOLVER =
      OnlineSinkhorn.withDefaults().withEpsilon(0.5).withMaxIterations(8);
  private static final Sampler SOURCE = gaussian(2, 0, 1);
  private static final Sampler TARGET = gaussian(2, 1, 0.5);
  private static final double[][] X = draw(SOURCE, 30, 1);
  private static final double[][] Y = draw(TARGET, 20, 2);

  @Test
  void aRefusedBatchLeavesTheStateAsItWas() {
    OnlineSinkhorn solver = SOLVER.withCompression(10);
    OnlineTransport transport = solver.start();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transport.update(new double[][] {{1}}, Y))
        .withMessageContaining("dimension");
    transport.update(X, Y);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transport.update(X, new double[][] {{0, 0}, {1, Double.NaN}}))
        .withMessageContaining("the target batch has NaN at row 1, column 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transport.update(new double[][] {{1}}, new double[][] {{1}}))
        .withMessageContaining("dimension 1, but the earlier batches have dimension 2");
    for (double[][] bad : new double[][][] {{}, {{1, 2}, {3}}, {{1, 1e200}}, {{1, 2}, null}}) {
      assertThatIllegalArgumentException().isThrownBy(() -> transport.update(X, bad));
      assertThatIllegalArgumentException().isThrownBy(() -> transport.sourcePotential(bad));
    }
    OnlineTransport undisturbed = solver.start().update(X, Y).update(Y, X);
    assertThat(transport.update(Y, X).objective()).isEqualTo(undisturbed.objective());
    assertThat(transport.sourcePotential(X)).isEqualTo(undisturbed.sourcePotential(X));
    assertThat(transport.sourceSamples()).isEqualTo(50);
    assertThat(transport.iterations()).isEqualTo(2);
  }

  @Test
  void schedulesAreCheckedAtTheirStep() {
    OnlineTransport transport = SOLVER.withStepSizes(t -> 1.5).start().update(X, Y);
    double[] before = transport.sourcePotential(X);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transport.update(X, Y))
        .withMessageContaining("step 1 is 1.5");
    assertThat(transport.sourcePotential(X)).isEqualTo(before);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SOLVER.withBatchSizes(t -> 3 - (int) t).solve(SOURCE, TARGET))
        .withMessageContaining("step 3 is 0");
    assertThat(SOLVER.withBatchSizes(t -> 10 + (int) t).solve(SOURCE, TARGET).targetSamples())
        .isEqualTo(108);
  }

  @Test
  void invalidCombinationsAreRefusedWithTheReason() {
    OnlineTransport compressed = SOLVER.withCompression(10).start().update(X, Y);
    assertThatIllegalStateException()
        .isThrownBy(() -> compressed.refit(1))
        .withMessageContaining("unequal mass");
    assertThatIllegalStateException().isThrownBy(compressed::sampleObjective);
    assertThatIllegalStateException().isThrownBy(() -> SOLVER.start().objective());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SOLVER.withAveraging().withCompression(5).start())
        .withMessageContaining("averaging");
    Problem problem = Problem.of(Cost.squaredEuclidean(X, Y));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SOLVER.withCompression(5).start(problem))
        .withMessageContaining("discrete");
    assertThatIllegalArgumentException().isThrownBy(() -> SOLVER.start(problem.withRho(1)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SOLVER.start(problem).update(new int[] {0}, new int[] {20}))
        .withMessageContaining("index 20");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SOLVER.start(problem).update(new int[] {-1}, new int[] {0}))
        .withMessageContainingAll("source", "index -1");
    double[][] forbidding = {{0, Double.POSITIVE_INFINITY}, {1, 0}};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SOLVER.start(Problem.of(Cost.of(forbidding))))
        .withMessageContaining("forbidden");
  }

  @Test
  void batchesAreCopiedAndQueriesChangeNothing() {
    double[][] reused = draw(SOURCE, 30, 1);
    OnlineTransport transport = SOLVER.start().update(reused, Y);
    Arrays.stream(reused).forEach(point -> Arrays.fill(point, 9));
    transport.transportMap(X);
    transport.targetPotential(Y);
    transport.sampleObjective();
    assertThat(transport.update(Y, X).targetPotential(Y))
        .isEqualTo(SOLVER.start().update(X, Y).update(Y, X).targetPotential(Y));
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void threadsDoNotChangeTheBits(Precision precision) {
    Execution execution = Execution.defaults().withPrecision(precision);
    OnlineSinkhorn large = SOLVER.withBatchSize(301).withInitialRefits(3);
    for (OnlineSinkhorn solver : List.of(large.withAveraging(), large.withCompression(250))) {
      OnlineTransport one = solver.withExecution(execution.withThreads(1)).solve(SOURCE, TARGET);
      OnlineTransport five = solver.withExecution(execution.withThreads(5)).solve(SOURCE, TARGET);
      assertThat(five.objective()).isEqualTo(one.objective());
      assertThat(five.sourcePotential(X)).isEqualTo(one.sourcePotential(X));
    }
  }

  /** One step from g = 0 makes f the plain soft minimum, here over several chunks of atoms. */
  @ParameterizedTest
  @EnumSource(Metric.class)
  void everyMetricKernelAndPrecisionGivesTheSoftMinimum(Metric metric) {
    Execution usual = Execution.defaults();
    List<Execution> executions =
        List.of(usual, usual.withKernel(Kernel.SCALAR), usual.withPrecision(Precision.FLOAT32));
    for (int dimension : new int[] {2, 7}) {
      double[][] x = draw(gaussian(dimension, 3, 1), 9, 3);
      double[][] y = draw(gaussian(dimension, 4, 1), 1301, 4);
      // Far atoms first, so that later chunks outgrow the running reference.
      Arrays.sort(y, (p, q) -> Double.compare(q[0], p[0]));
      Cost cost = Cost.between(x, y, metric);
      for (double epsilon : new double[] {1e-5, 0.02, 3}) {
        double[] expected = new double[x.length];
        Arrays.setAll(expected, i -> softMinimum(cost, i, epsilon));
        for (Execution execution : executions) {
          OnlineSinkhorn solver = SOLVER.withExecution(execution).withEpsilon(epsilon);
          double error = execution.precision() == Precision.FLOAT32 ? 1e-3 * epsilon : 1e-12;
          assertThat(
                  solver
                      .withMetric(metric)
                      .withInitialRefits(0)
                      .start()
                      .update(x, y)
                      .sourcePotential(x))
              .containsExactly(expected, within(error));
        }
      }
    }
  }

  private static double softMinimum(Cost cost, int row, double epsilon) {
    double[] costs =
        IntStream.range(0, cost.columns()).mapToDouble(j -> cost.get(row, j)).toArray();
    double least = Arrays.stream(costs).min().orElseThrow();
    double sum = Arrays.stream(costs).map(c -> Math.exp((least - c) / epsilon)).sum();
    return least - epsilon * Math.log(sum / costs.length);
  }

  @Test
  void theCosineMapIsAMeanOfUnitVectors() {
    OnlineTransport transport =
        SOLVER.withMetric(Metric.COSINE).start().update(X, new double[][] {{30, 40}});
    assertThat(transport.transportMap(X)[0])
        .containsExactly(new double[] {0.6, 0.8}, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-9, 1e9, 1e300})
  void extremeEpsilonGivesNumbers(double epsilon) {
    OnlineSinkhorn solver = SOLVER.withEpsilon(epsilon).withBatchSize(20);
    for (OnlineSinkhorn variant : List.of(solver.withAveraging(), solver.withCompression(15))) {
      OnlineTransport transport = variant.solve(SOURCE, TARGET);
      assertThat(transport.objective()).isFinite();
      assertThat(Arrays.stream(transport.sourcePotential(X))).allMatch(Double::isFinite);
      assertThat(transport.transportMap(X)[0][0]).isFinite();
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void movingOrScalingBothSidesChangesOnlyTheUnits(Precision precision) {
    OnlineSinkhorn solver =
        OnlineSinkhorn.withDefaults()
            .withMaxIterations(8)
            .withExecution(Execution.defaults().withPrecision(precision));
    double expected = solver.solve(SOURCE, TARGET).objective();
    for (double scale : new double[] {1e-100, 1, 1e100}) {
      double objective = solver.solve(moved(SOURCE, scale), moved(TARGET, scale)).objective();
      assertThat(objective / scale / scale).isCloseTo(expected, within(1e-4));
    }
  }

  private static Sampler moved(Sampler sampler, double scale) {
    return random -> Arrays.stream(sampler.sample(random)).map(x -> (x + 1e8) * scale).toArray();
  }

  @Test
  void repeatedPointsCompressToOneAtom() {
    OnlineTransport transport =
        OnlineSinkhorn.withDefaults()
            .withCompression(5)
            .solve(random -> new double[] {1, 2}, random -> new double[] {4, 6});
    assertThat(transport.objective()).isCloseTo(25, within(1e-12));
    assertThat(transport.sourceAtoms()).isEqualTo(1);
    assertThat(transport.transportMap(X)[0]).containsExactly(4, 6);
  }

  @Test
  void randomizedSinkhornStoresOneBatch() {
    OnlineSinkhorn solver = OnlineSinkhorn.randomized().withMaxIterations(5);
    assertThat(solver.solve(SOURCE, TARGET).sourceAtoms()).isEqualTo(100);
    assertThat(solver.withAveraging().solve(SOURCE, TARGET).sourceAtoms()).isEqualTo(500);
  }

  @Test
  void limitsProgressAndInterruption() {
    List<Long> heard = new ArrayList<>();
    assertThat(SOLVER.withProgress(p -> heard.add(p.iteration())).solve(SOURCE, TARGET).status())
        .isEqualTo(Status.COMPLETED);
    assertThat(heard).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L);
    assertThat(SOLVER.withTimeLimit(Duration.ofNanos(1)).solve(SOURCE, TARGET).status())
        .isEqualTo(Status.TIME_LIMIT);
    Thread.currentThread().interrupt();
    OnlineTransport interrupted = SOLVER.solve(SOURCE, TARGET);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(interrupted.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(interrupted.objective()).isFinite();
  }

  @Test
  void theSubsampledFormTakesAnyMassZeroWeightsAndOffsets() {
    Cost cost = Cost.of(3, 3, (i, j) -> -1e6 + (i - j) * (i - j));
    Problem problem = Problem.of(cost).withWeights(new double[] {5, 0, 2}, new double[] {0, 3, 4});
    Solution exact = Sinkhorn.withDefaults().withEpsilon(2).withTolerance(1e-12).solve(problem);
    OnlineSinkhorn solver = SOLVER.withEpsilon(2).withMaxIterations(300);
    Solution solution = solver.solve(problem);
    assertThat(solution.plan().toDense()[0])
        .containsExactly(exact.plan().toDense()[0], within(0.1));
    assertThat(solution.plan().toDense()[1]).containsOnly(0);

    SubsampledTransport whole =
        solver
            .start(problem)
            .update(new int[] {0, 0, 0, 0, 0, 2, 2}, new int[] {1, 1, 1, 2, 2, 2, 2});
    assertThat(whole.objective()).isCloseTo(exact.objective(), within(1e-6));
    assertThat(whole.potentials().source()[0] + whole.potentials().target()[1])
        .isCloseTo(exact.potentials().source()[0] + exact.potentials().target()[1], within(1e-6));
  }

  @Test
  void aPassOverUniformWeightsIsAPermutation() {
    double[] weights = new double[997];
    Arrays.fill(weights, 0.1);
    int[] pass = new IndexSampler(weights).shuffledPass(997, new SplittableRandom(1));
    int[] sorted = IntStream.range(0, 997).toArray();
    assertThat(pass).isNotEqualTo(sorted).containsExactlyInAnyOrder(sorted);
  }
}
