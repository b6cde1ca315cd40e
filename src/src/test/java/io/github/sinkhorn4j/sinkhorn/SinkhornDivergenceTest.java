package io.github.sinkhorn4j.sinkhorn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.sinkhorn4j.Cases;
import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Samples;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SinkhornDivergenceTest {
  private static final SinkhornDivergence TIGHT =
      SinkhornDivergence.withDefaults().withEpsilon(0.1).withTolerance(1e-10);
  private static final Problem SMALL =
      Problem.of(Cost.squaredEuclidean(Samples.uniform(6, 2, 1), Samples.uniform(4, 2, 2)));

  private static double[][] moved(double[][] points, double right, double up) {
    return Arrays.stream(points)
        .map(point -> new double[] {point[0] + right, point[1] + up})
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void solvesTheCases(Precision precision) {
    assertThat(Cases.of("divergence")).hasSize(2);
    SinkhornDivergence solver =
        precision == Precision.FLOAT64
            ? TIGHT.withTolerance(1e-9)
            : SinkhornDivergence.withDefaults()
                .withExecution(Execution.defaults().withPrecision(precision));
    for (Cases.Case c : Cases.of("divergence")) {
      Divergence divergence = solver.withEpsilon(c.number("epsilon")).solve(c.problem());
      assertThat(divergence.status()).isEqualTo(Status.CONVERGED);
      c.check("divergence", precision, divergence.value());
    }
  }

  /** Under the squared cost, a translation by t has divergence |t|² at every ε. */
  @ParameterizedTest
  @CsvSource({"20, 0.1, 0.5", "300, 0.01, 0.1", "20, 1e-3, 1e5", "20, 100, 0.01"})
  void aTranslationCostsItsSquaredLength(int size, double epsilon, double length) {
    double[][] x = Samples.uniform(size, 2, 3);
    Problem problem = Problem.of(Cost.squaredEuclidean(x, moved(x, 0.6 * length, 0.8 * length)));
    Divergence divergence = SinkhornDivergence.withDefaults().withEpsilon(epsilon).solve(problem);
    assertThat(divergence.status()).isEqualTo(Status.CONVERGED);
    assertThat(divergence.value()).isCloseTo(length * length, withinPercentage(1e-4));
    assertThat(divergence.gradient().sourcePoints()[0][1] * size)
        .isCloseTo(-1.6 * length, withinPercentage(0.1));
  }

  @Test
  void aGridAgreesWithThreeExplicitCosts() {
    Cost grid = Cost.grid(5, 4);
    Cost matrix = Cost.of(20, 20, grid::get);
    SplittableRandom random = new SplittableRandom(4);
    double[] a = random.doubles(20).map(w -> w < 0.3 ? 0 : w).toArray();
    double[] b = random.doubles(20).map(w -> w < 0.3 ? 0 : w).toArray();
    SinkhornDivergence solver = TIGHT.withEpsilon(0.7);
    Divergence fast = solver.solve(Problem.of(grid).withWeights(a, b).normalized());
    Divergence dense =
        solver.solve(Problem.of(matrix).withWeights(a, b).normalized(), matrix, matrix);
    assertThat(fast.value()).isPositive().isCloseTo(dense.value(), within(1e-10));
    assertThat(fast.gradient().sourceWeights())
        .containsExactly(dense.gradient().sourceWeights(), within(1e-7));
    assertThatIllegalStateException().isThrownBy(() -> fast.gradient().sourcePoints());
  }

  @Test
  void selfCostsNeedNotBeSymmetricOrSmall() {
    Cost skew = Cost.of(6, 6, (i, j) -> Math.max(i - j, 0.3 * (j - i)));
    Cost lifted = Cost.of(4, 4, (i, j) -> 1e9 + Math.abs(i - j) / 8.0);
    Sinkhorn sinkhorn = Sinkhorn.withDefaults().withEpsilon(0.1).withTolerance(1e-10);
    Divergence divergence = TIGHT.solve(SMALL, skew, lifted);
    assertThat(divergence.status()).isEqualTo(Status.CONVERGED);
    assertThat(divergence.sourceObjective())
        .isCloseTo(sinkhorn.solve(Problem.of(skew)).objective(), within(1e-9));
    assertThat(divergence.value())
        .isCloseTo(
            sinkhorn.solve(SMALL).objective()
                - divergence.sourceObjective() / 2
                - sinkhorn.solve(Problem.of(lifted)).objective() / 2,
            within(1e-5));
  }

  @Test
  void countsAndLimitsCoverAllThreeProblems() {
    List<Long> heard = new ArrayList<>();
    Divergence whole = TIGHT.withProgress(step -> heard.add(step.iteration())).solve(SMALL);
    assertThat(heard).isEqualTo(LongStream.rangeClosed(1, whole.iterations()).boxed().toList());
    assertThat(TIGHT.withMaxIterations(2).solve(SMALL).status()).isEqualTo(Status.ITERATION_LIMIT);
    Divergence completed = TIGHT.withMaxIterations(5).withTolerance(0).solve(SMALL);
    assertThat(completed.status()).isEqualTo(Status.COMPLETED);
    assertThat(completed.iterations()).isEqualTo(15);
    Divergence late = TIGHT.withTimeLimit(Duration.ofNanos(1)).solve(SMALL);
    assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(late.value()).isFinite();
  }

  @Test
  void refusesWhatItCannotCompare() {
    Cost matrix = Cost.of(new double[][] {{0, 1}, {1, 0}});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TIGHT.solve(Problem.of(matrix)))
        .withMessageContaining("solve(problem, sourceCost, targetCost)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TIGHT.solve(SMALL, matrix, matrix))
        .withMessageContainingAll("2 x 2", "6 sources");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TIGHT.solve(SMALL.withRho(1, 2)))
        .withMessageContaining("same rho");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TIGHT.solve(SMALL.withTargetWeights(new double[] {1, 1, 1, 1})))
        .withMessageContaining("total masses differ");
    Solution overMatrix = Sinkhorn.withDefaults().solve(Problem.of(matrix));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EntropicMap.of(overMatrix))
        .withMessageContaining("Cost.between");
  }

  @Test
  void equalWeightsDoNotShareASelfTerm() {
    double[][] x = Samples.uniform(5, 2, 3);
    double[][] y = Samples.map(Samples.uniform(5, 2, 4), value -> 3 * value);
    Divergence divergence = TIGHT.solve(Problem.of(Cost.squaredEuclidean(x, y)));
    Sinkhorn alone = Sinkhorn.withDefaults().withEpsilon(0.1).withTolerance(1e-10);
    assertThat(divergence.targetObjective())
        .isCloseTo(alone.solve(Problem.of(Cost.squaredEuclidean(y, y))).objective(), within(1e-8));
  }

  @Test
  void aLimitOnAnyTermShowsInTheStatus() {
    for (int limit = 1; limit < 80; limit++) {
      Divergence divergence = TIGHT.withMaxIterations(limit).solve(SMALL);
      assertThat(divergence.status())
          .isEqualTo(
              divergence.marginalError() <= 1e-10 ? Status.CONVERGED : Status.ITERATION_LIMIT);
    }
  }
}
