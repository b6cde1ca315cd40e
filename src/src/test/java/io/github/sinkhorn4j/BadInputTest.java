package io.github.sinkhorn4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.time.Duration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class BadInputTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final Problem PROBLEM = Problem.of(Cost.of(new double[][] {{0, 1}, {1, 0}}));
  private static final Sinkhorn SOLVER = Sinkhorn.withDefaults();

  private static void refused(ThrowingCallable call, String... words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
  }

  @Test
  void costs() {
    refused(() -> Cost.of(new double[0][]), "empty");
    refused(() -> Cost.of(new double[][] {{}}), "row 0", "empty");
    refused(() -> Cost.of(new double[][] {{1}, null}), "row 1", "empty");
    refused(() -> Cost.of(new float[][] {{1, 2}, {3}}), "ragged", "row 1");
    refused(() -> Cost.of(new double[][] {{1, 2}, {3, -INF}}), "-Infinity", "row 1, column 1");
    refused(() -> Cost.of(new double[][] {{1, Double.MAX_VALUE}}), "E308", "row 0, column 1");
    refused(() -> Cost.of(1, 2, new float[] {Float.NaN, 1}), "NaN", "row 0, column 0");
    refused(() -> Cost.of(2, 2, new double[3]), "4 values", "3");
    refused(() -> Cost.of(0, 2, (i, j) -> 0), "rows", "0");
    refused(() -> Cost.of(2, 0, new double[0]), "columns", "0");
    refused(
        () ->
            SOLVER
                .withEpsilon(1)
                .solve(
                    Problem.of(Cost.of(400, 400, (i, j) -> i == 390 && j == 7 ? Double.NaN : 1))),
        "NaN",
        "row 390, column 7");
  }

  @Test
  void points() {
    double[][] good = {{1, 2}};
    refused(() -> Cost.squaredEuclidean(good, new double[][] {{1}}), "dimension 2", "dimension 1");
    refused(
        () -> Cost.squaredEuclidean(good, new double[][] {{1, INF}}),
        "target",
        "Infinity",
        "row 0, column 1");
    refused(() -> Cost.squaredEuclidean(new double[][] {{1e200, 0}}, good), "overflow");
    refused(
        () -> Cost.between(new double[][] {{0, 0}}, good, Metric.COSINE),
        "source point 0",
        "origin");
  }

  @Test
  void weights() {
    refused(() -> PROBLEM.withSourceWeights(new double[] {1}), "1 source weights", "2");
    refused(() -> PROBLEM.withTargetWeights(new double[] {2, -1}), "target", "-1.0", "index 1");
    refused(() -> PROBLEM.withTargetWeights(new double[] {Double.NaN, 1}), "NaN", "index 0");
    refused(() -> PROBLEM.withTargetWeights(new double[2]), "no mass");
    refused(() -> PROBLEM.withTargetWeights(new double[] {1e308, 1e308}), "more than");
    refused(
        () -> SOLVER.solve(PROBLEM.withTargetWeights(new double[] {0.5, 0.500002})),
        "masses differ");
    assertThat(SOLVER.solve(PROBLEM.withTargetWeights(new double[] {0.5, 0.5000005})).status())
        .isEqualTo(Status.CONVERGED);
    refused(() -> PROBLEM.withRho(1, 0), "rho", "0.0");
    refused(() -> PROBLEM.withRho(-2, 1), "rho", "-2.0");
  }

  @Test
  void options() {
    for (double bad : new double[] {0, -1, Double.NaN, INF, Double.MIN_VALUE}) {
      refused(() -> SOLVER.withEpsilon(bad), "epsilon", "" + bad);
    }
    refused(() -> SOLVER.withTolerance(-1), "tolerance");
    refused(() -> SOLVER.withMaxIterations(0), "iteration limit");
    refused(() -> SOLVER.withTimeLimit(Duration.ZERO), "time limit");
    refused(() -> Execution.defaults().withThreads(0), "threads");
    refused(() -> Execution.defaults().withMemoryBudget(-1), "budget");
    refused(
        () -> Potentials.of(new double[] {INF}, new double[1]), "source potentials", "Infinity");
    refused(
        () -> SOLVER.withWarmStart(Potentials.of(new double[2], new double[3])).solve(PROBLEM),
        "3 target potentials");
    refused(
        () -> SOLVER.withWarmStart(Potentials.of(new double[3], new double[2])).solve(PROBLEM),
        "3 source potentials");
  }

  @Test
  void tooLargeForTheHeap() {
    double[][] points = new double[400_000][1];
    refused(
        () ->
            SOLVER
                .withEpsilon(1)
                .withMethod(Sinkhorn.Method.SCALING)
                .solve(Problem.of(Cost.squaredEuclidean(points, points))),
        "1220704 MB");
  }

  @Test
  void aRowWithoutAnyAllowedPair() {
    refused(
        () -> SOLVER.solve(Problem.of(Cost.of(new double[][] {{1, 2}, {INF, INF}}))),
        "infeasible",
        "rows [1]");
  }
}
