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
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnbalancedTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final Sinkhorn TIGHT =
      Sinkhorn.withDefaults().withEpsilon(0.05).withTolerance(1e-11);

  @ParameterizedTest
  @EnumSource(Sinkhorn.Method.class)
  void solvesTheCases(Sinkhorn.Method method) {
    assertThat(Cases.of("unbalanced")).hasSize(2);
    for (Cases.Case c : Cases.of("unbalanced")) {
      Sinkhorn solver = Sinkhorn.withDefaults().withMethod(method).withEpsilon(c.number("epsilon"));
      Solution solution = solver.withTolerance(1e-9).solve(c.problem());
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      c.check(solution, Precision.FLOAT64);
      Solution single =
          solver
              .withExecution(Execution.defaults().withPrecision(Precision.FLOAT32))
              .solve(c.problem());
      assertThat(single.status()).isEqualTo(Status.CONVERGED);
      if (c.has("rtol32")) {
        c.check(single, Precision.FLOAT32);
      }
    }
  }

  /** For one pair, setting the derivative to 0 gives the mass in closed form. */
  @ParameterizedTest
  @CsvSource({
    "1, 2, 3, 0.5, 4",
    "-3, 1e-9, 1e7, 1, 1",
    "1e9, 1, 5, 1e9, 3e9",
    "0.3, 1, 1, 1e-9, 1e-12",
    "500, 1e150, 1e150, 1, 1"
  })
  void onePairHasItsClosedForm(double c, double a, double b, double rho1, double rho2) {
    double epsilon = 0.05;
    double logMass =
        ((rho1 + epsilon) * Math.log(a) + (rho2 + epsilon) * Math.log(b) - c)
            / (rho1 + rho2 + epsilon);
    Solution solution =
        TIGHT.solve(
            Problem.of(Cost.of(new double[][] {{c}}))
                .withWeights(new double[] {a}, new double[] {b})
                .withRho(rho1, rho2));
    double mass = Math.exp(logMass);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.plan().get(0, 0)).isCloseTo(mass, withinPercentage(1e-9));
    assertThat(solution.objective())
        .isCloseTo(
            rho1 * (a - mass) + rho2 * (b - mass) + epsilon * (a * b - mass),
            withinPercentage(1e-9));
  }

  @ParameterizedTest
  @EnumSource(Sinkhorn.Method.class)
  void outliersSendNothingAndChangeNothing(Sinkhorn.Method method) {
    double[][] x = Samples.uniform(12, 2, 1);
    double[][] y = Samples.uniform(9, 2, 2);
    double[] a = new double[12];
    double[] b = new double[9];
    Arrays.fill(a, 0.1);
    Arrays.fill(b, 0.2);
    x[11] = new double[] {1e6, 0};
    y[8] = new double[] {0, -300};
    Sinkhorn solver = TIGHT.withMethod(method).withEpsilon(0.01).withTolerance(1e-10);
    Problem problem = Problem.of(Cost.squaredEuclidean(x, y)).withWeights(a, b).withRho(0.5);
    Solution with = solver.solve(problem);
    Solution without =
        solver.solve(
            Problem.of(Cost.squaredEuclidean(Arrays.copyOf(x, 11), Arrays.copyOf(y, 8)))
                .withWeights(Arrays.copyOf(a, 11), Arrays.copyOf(b, 8))
                .withRho(0.5));
    assertThat(with.status()).isEqualTo(Status.CONVERGED);
    assertThat(with.plan().sourceMarginal()[11]).isZero();
    assertThat(with.plan().targetMarginal()[8]).isZero();
    assertThat(with.cost()).isCloseTo(without.cost(), within(1e-9));
    double lostMassPrice = 0.5 * (0.1 + 0.2) + 0.01 * (1.2 * 1.8 - 1.1 * 1.6);
    assertThat(with.objective()).isCloseTo(without.objective() + lostMassPrice, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e9, 1e15, 1e300})
  void aLargeRhoTakesNoMorePlainIterationsThanABalancedProblem(double rho) {
    Problem balanced =
        Problem.of(Cost.squaredEuclidean(Samples.uniform(30, 2, 3), Samples.uniform(20, 2, 4)));
    double[] doubled = Arrays.stream(balanced.targetWeights()).map(w -> 2 * w).toArray();
    Sinkhorn plain = TIGHT.withMethod(Sinkhorn.Method.LOG);
    Solution solution = plain.solve(balanced.withTargetWeights(doubled).withRho(rho));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.iterations()).isLessThanOrEqualTo(plain.solve(balanced).iterations() + 2);
    assertThat(Arrays.stream(solution.plan().sourceMarginal()).sum())
        .isCloseTo(Math.sqrt(2), within(1 / rho + 1e-14));
  }

  @Test
  void pointsWithoutAPartnerKeepTheirMass() {
    Problem problem = Problem.of(Cost.of(new double[][] {{0, INF}, {INF, INF}}));
    Solution solution = TIGHT.solve(problem.withRho(2));
    double mass = Math.exp(2 * 2.05 * Math.log(0.5) / 4.05);
    assertThat(solution.plan().toDense()[0]).containsExactly(new double[] {mass, 0}, within(1e-14));
    assertThat(solution.objective()).isCloseTo(4.05 * (1 - mass), within(1e-13));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TIGHT.solve(problem.withRho(2, INF)))
        .withMessageContainingAll("infeasible", "target 1");

    Solution nothing = TIGHT.solve(Problem.of(Cost.of(new double[][] {{INF}})).withRho(2, 3));
    assertThat(nothing.status()).isEqualTo(Status.CONVERGED);
    assertThat(nothing.cost()).isZero();
    assertThat(nothing.objective()).isCloseTo(5.05, within(1e-14));
  }

  @Test
  void aMassThatUnderflowsGivesTheEmptyPlanAndOneThatOverflowsAnError() {
    Solution empty =
        TIGHT.solve(Problem.of(Cost.of(new double[][] {{1e7, 1e7 + 1}, {1e7, 1e7}})).withRho(1));
    assertThat(empty.status()).isEqualTo(Status.CONVERGED);
    assertThat(empty.cost()).isZero();
    assertThat(empty.objective()).isCloseTo(2.05, within(1e-14));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TIGHT.solve(Problem.of(Cost.of(new double[][] {{-1e7}})).withRho(1)))
        .withMessageContainingAll("mass", "negative costs");
  }

  @Test
  void aGridAgreesWithItsMatrix() {
    Cost grid = Cost.grid(4, 5);
    SplittableRandom random = new SplittableRandom(5);
    double[] a = random.doubles(20).map(w -> w < 0.3 ? 0 : w).toArray();
    double[] b = random.doubles(20).map(w -> w < 0.3 ? 0 : w).toArray();
    Sinkhorn solver = TIGHT.withEpsilon(0.3);
    Solution fast = solver.solve(Problem.of(grid).withWeights(a, b).withRho(3));
    Solution dense =
        solver.solve(Problem.of(Cost.of(20, 20, grid::get)).withWeights(a, b).withRho(3));
    assertThat(fast.status()).isEqualTo(Status.CONVERGED);
    assertThat(fast.objective()).isCloseTo(dense.objective(), within(1e-9));
    assertThat(fast.potentials().source())
        .containsExactly(dense.potentials().source(), within(1e-8));
    assertThat(fast.potentials().target())
        .containsExactly(dense.potentials().target(), within(1e-8));
  }

  @Test
  void aLargeProblemAtSmallEpsilonIsQuickAndTheSameOnAnyThreadCount() {
    Problem problem =
        Problem.of(Cost.squaredEuclidean(Samples.uniform(400, 2, 6), Samples.uniform(300, 2, 7)))
            .withRho(1);
    Sinkhorn solver = Sinkhorn.withDefaults().withEpsilon(3e-4);
    Solution one = solver.withExecution(Execution.defaults().withThreads(1)).solve(problem);
    Solution three = solver.withExecution(Execution.defaults().withThreads(3)).solve(problem);
    assertThat(one.status()).isEqualTo(Status.CONVERGED);
    assertThat(one.iterations()).isLessThan(1000);
    assertThat(three.potentials().target()).isEqualTo(one.potentials().target());
    assertThat(solver.withWarmStart(one.potentials()).solve(problem).cost())
        .isCloseTo(one.cost(), withinPercentage(1e-3));
  }

  @Test
  void limitsAndRefusals() {
    Problem problem =
        Problem.of(Cost.squaredEuclidean(Samples.uniform(9, 2, 8), Samples.uniform(7, 2, 9)));
    Solution stopped = TIGHT.withMaxIterations(2).solve(problem.withRho(1));
    assertThat(stopped.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(stopped.marginalError()).isGreaterThan(1e-11);
    assertThatIllegalStateException().isThrownBy(stopped::bounds);
    for (double rho : new double[] {0, -1, Double.NaN}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> problem.withRho(1, rho))
          .withMessageContainingAll("rho must be positive", String.valueOf(rho));
    }
  }

  @Test
  void aPartnerWithoutWeightIsNoPartner() {
    Cost cost = Cost.of(new double[][] {{1, 2}, {INF, 0}});
    double[] b = {1, 0};
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> TIGHT.solve(Problem.of(cost).withWeights(new double[] {1, 1}, b).withRho(INF, 1)))
        .withMessageContainingAll("infeasible", "source 1");
    // Without weight of its own, that source needs none.
    Solution solution =
        TIGHT.solve(Problem.of(cost).withWeights(new double[] {1, 0}, b).withRho(INF, 1));
    assertThat(solution.cost()).isCloseTo(1, within(1e-10));
  }
}
