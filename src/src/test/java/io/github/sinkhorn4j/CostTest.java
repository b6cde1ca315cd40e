package io.github.sinkhorn4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CostTest {
  private static double plain(Metric metric, double[] x, double[] y) {
    return switch (metric) {
      case SQUARED_EUCLIDEAN ->
          IntStream.range(0, x.length).mapToDouble(k -> Math.pow(x[k] - y[k], 2)).sum();
      case EUCLIDEAN -> Math.sqrt(plain(Metric.SQUARED_EUCLIDEAN, x, y));
      case MANHATTAN -> IntStream.range(0, x.length).mapToDouble(k -> Math.abs(x[k] - y[k])).sum();
      case COSINE ->
          1
              - IntStream.range(0, x.length).mapToDouble(k -> x[k] * y[k]).sum()
                  / plain(Metric.EUCLIDEAN, x, new double[x.length])
                  / plain(Metric.EUCLIDEAN, y, new double[x.length]);
    };
  }

  static Stream<Arguments> metrics() {
    return Stream.of(Metric.values())
        .flatMap(
            metric ->
                Stream.of(1, 3, 4, 11)
                    .flatMap(d -> Stream.of(0.0, 300.0).map(gap -> Arguments.of(metric, d, gap))));
  }

  @ParameterizedTest
  @MethodSource("metrics")
  void cloudsSolveAsTheirMatricesDo(Metric metric, int dimension, double gap) {
    double[][] x = Samples.map(Samples.uniform(13, dimension, 1), t -> t - 0.4);
    double[][] y =
        Samples.map(
            Samples.uniform(37, dimension, 2), t -> t - 0.4 + (dimension == 3 ? -gap : gap));
    double[][] matrix =
        Arrays.stream(x)
            .map(p -> Arrays.stream(y).mapToDouble(q -> plain(metric, p, q)).toArray())
            .toArray(double[][]::new);
    Cost cost = Cost.between(x, y, metric);
    assertThat(cost.get(12, 36)).isCloseTo(matrix[12][36], within(1e-14 * (1 + matrix[12][36])));
    Sinkhorn solver = Sinkhorn.withDefaults().withEpsilon(0.2).withMethod(Sinkhorn.Method.LOG);
    Solution expected = solver.withTolerance(1e-10).solve(Problem.of(Cost.of(matrix)));
    for (long budget : new long[] {0, 1 << 20}) {
      Execution execution = Execution.defaults().withMemoryBudget(budget);
      Solution exact = solver.withExecution(execution).withTolerance(1e-10).solve(Problem.of(cost));
      assertThat(Samples.distance(exact.plan(), expected.plan())).isLessThan(1e-8);
      assertThat(exact.objective())
          .isCloseTo(expected.objective(), within(1e-8 * (1 + expected.objective())));
      assertThat(
              Samples.distance(
                  solver
                      .withExecution(execution.withPrecision(Precision.FLOAT32))
                      .solve(Problem.of(cost))
                      .plan(),
                  expected.plan()))
          .isLessThan(1e-3);
    }
  }

  @Test
  void everyStoredFormGivesTheSameAnswer() {
    List<Cost> forms =
        List.of(
            Cost.of(new double[][] {{1, 2, 4}, {3, 0, 1}}),
            Cost.of(new float[][] {{1, 2, 4}, {3, 0, 1}}),
            Cost.of(2, 3, new double[] {1, 2, 4, 3, 0, 1}),
            Cost.of(2, 3, new float[] {1, 2, 4, 3, 0, 1}));
    for (Cost cost : forms) {
      assertThat(cost.get(1, 0)).isEqualTo(3);
      // A third each on costs 1 and 1, and a sixth each on costs 2 and 0.
      assertThat(
              Sinkhorn.withDefaults()
                  .withEpsilon(0.01)
                  .withTolerance(1e-12)
                  .solve(Problem.of(cost))
                  .cost())
          .isCloseTo(1, within(1e-10));
      assertThatThrownBy(() -> cost.get(0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    }
  }

  @Test
  void pointsAreCopied() {
    double[][] x = {{1}};
    Cost cost = Cost.squaredEuclidean(x, new double[][] {{3}});
    x[0][0] = 7;
    assertThat(cost.get(0, 0)).isEqualTo(4);
  }

  @ParameterizedTest
  @EnumSource(names = {"SQUARED_EUCLIDEAN", "EUCLIDEAN", "MANHATTAN"})
  void aGridCountsItsLastAxisFastest(Metric metric) {
    Cost grid = Cost.grid(new int[] {2, 3, 4}, new double[] {5, 0.5, 2}, metric);
    // Cell 23 is (1, 2, 3), and cell 6 is (0, 1, 2).
    assertThat(grid.get(23, 6))
        .isCloseTo(plain(metric, new double[] {5, 1, 6}, new double[] {0, 0.5, 4}), within(1e-13));
  }
}
