package io.github.sinkhorn4j.annealed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cases;
import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Progress;
import io.github.sinkhorn4j.Samples;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AnnealedSinkhornTest {
  private static final AnnealedSinkhorn SOLVER = AnnealedSinkhorn.withDefaults();
  private static final Problem SMALL = Samples.clouds(30, 20);

  private static double[] epsilons(Schedule schedule, int steps) {
    Problem oscillationTwo = Problem.of(Cost.of(new double[][] {{5, 7}, {6, 5}}));
    Annealing run = SOLVER.withSchedule(schedule).start(oscillationTwo);
    double[] epsilons = new double[steps + 1];
    for (int t = 0; t <= steps; t++) {
      epsilons[t] = run.epsilon();
      run.step();
    }
    return epsilons;
  }

  private static void assertRefused(ThrowingCallable call, String... words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
  }

  @Test
  void schedulesFollowTheirFormulas() {
    assertThat(epsilons(Schedule.polynomial(2), 2))
        .containsExactly(new double[] {0.2, 0.05, 0.2 / 9}, within(1e-16));
    assertThat(epsilons(Schedule.geometric(2, 16), 3)).containsExactly(0.2, 0.1, 0.0625, 0.0625);
    assertThat(epsilons(Schedule.constant(4), 1)).containsExactly(0.25, 0.25);
    assertThat(epsilons(Schedule.of(t -> 1.0 + t).withInitialBeta(2), 1))
        .containsExactly(0.5, 0.25);
    double[] plateaus = epsilons(Schedule.piecewiseConstant(1), 64);
    assertThat(new double[] {plateaus[15], plateaus[16], plateaus[63], plateaus[64]})
        .containsExactly(new double[] {0.2, 0.2 / 17, 0.2 / 17, 0.2 / 65}, within(1e-16));
  }

  @Test
  void refusesBadSchedulesAndProblems() {
    assertRefused(() -> Schedule.polynomial(-0.5), "must not decrease", "-0.5");
    assertRefused(() -> Schedule.piecewiseConstant(Double.NaN), "NaN");
    assertRefused(() -> Schedule.geometric(0.9, 10), "must not decrease", "0.9");
    assertRefused(() -> Schedule.constant(0), "positive");
    assertRefused(() -> Schedule.of(t -> (double) t), "positive", "step 0");
    assertRefused(() -> SOLVER.withGap(-1), "gap");
    assertRefused(() -> SOLVER.solve(SMALL.withRho(1)), "balanced");
    assertRefused(() -> RegularizationPath.withDefaults().solve(SMALL, 0), "step");
    List<Progress> heard = new ArrayList<>();
    AnnealedSinkhorn falling =
        SOLVER.withSchedule(Schedule.of(t -> t < 700 ? 3 : 2)).withProgress(heard::add);
    assertRefused(() -> falling.solve(SMALL), "must not decrease", "3.0 to 2.0", "step 700");
    assertThat(heard).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void boundsHoldTheExactCostOfEveryCase(Variant variant) {
    for (Cases.Case c : Cases.of("exact")) {
      Solution solution = SOLVER.withVariant(variant).solve(c.problem());
      assertThat(solution.status()).isEqualTo(Status.COMPLETED);
      assertThat(solution.iterations()).isEqualTo(1000);
      assertThat(c.child("expect").number("cost"))
          .as("%s", c)
          .isBetween(solution.bounds().lower(), solution.bounds().upper());
    }
  }

  @Test
  @Tag("slow")
  void coolingDownToAnEpsilonSolvesEveryEntropicCase() {
    for (Cases.Case c : Cases.of("entropic")) {
      Solution solution =
          SOLVER
              .withSchedule(Schedule.geometric(1.01, 1e300))
              .withEpsilon(c.number("epsilon"))
              .withMaxIterations(100_000)
              .solve(c.problem());
      c.check(solution, Precision.FLOAT64);
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void stopsAtACertifiedGapAndReportsTheBounds(Precision precision) {
    List<Progress> heard = new ArrayList<>();
    Solution solution =
        SOLVER
            .withExecution(Execution.defaults().withPrecision(precision))
            .withGap(0.003)
            .withProgress(heard::add)
            .solve(SMALL);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.bounds().relativeGap()).isLessThanOrEqualTo(0.003);
    assertThat(heard).hasSize((int) solution.iterations());
    assertThat(heard.get(20).bounds().orElseThrow().relativeGap()).isGreaterThan(0.003);
    assertThat(heard.get(heard.size() - 1).bounds()).contains(solution.bounds());
  }

  @Test
  void saysWhichLimitStoppedIt() {
    assertThat(SOLVER.withGap(1e-9).withMaxIterations(40).solve(SMALL).status())
        .isEqualTo(Status.ITERATION_LIMIT);
    Solution late = SOLVER.withTimeLimit(Duration.ofNanos(1)).solve(SMALL);
    assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(late.bounds().gap()).isPositive().isFinite();
    Solution interrupted =
        SOLVER.withProgress(step -> Thread.currentThread().interrupt()).solve(SMALL);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(interrupted.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(interrupted.iterations()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aStepReadsTheCostOnce(Variant variant) {
    AtomicLong reads = new AtomicLong();
    Cost counting =
        Cost.of(
            30,
            20,
            (i, j) -> {
              reads.incrementAndGet();
              return SMALL.cost().get(i, j);
            });
    Annealing run =
        SOLVER
            .withVariant(variant)
            .withExecution(Execution.defaults().withMemoryBudget(0))
            .start(Problem.of(counting));
    reads.set(0);
    for (int t = 0; t < 500; t++) {
      run.step();
    }
    assertThat(reads).hasValue(500L * 30 * 20);
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void everyKindOfCostPrecisionAndThreadCountAgrees(Variant variant) {
    AnnealedSinkhorn solver = SOLVER.withVariant(variant).withMaxIterations(40);
    Problem large = Samples.clouds(400, 300);
    Solution one = solver.withExecution(Execution.defaults().withThreads(1)).solve(large);
    Solution three = solver.withExecution(Execution.defaults().withThreads(3)).solve(large);
    Solution single =
        solver.withExecution(Execution.defaults().withPrecision(Precision.FLOAT32)).solve(large);
    assertThat(three.potentials().source()).isEqualTo(one.potentials().source());
    assertThat(single.cost()).isCloseTo(one.cost(), within(1e-6));

    Cost grid = Cost.grid(3, 4);
    double[] a = {1, 0, 2, 1, 0, 0, 3, 1, 1, 0, 2, 1};
    double[] b = {2, 2, 0, 1, 1, 1, 0, 0, 1, 2, 0, 2};
    Solution onGrid = solver.solve(Problem.of(grid).withWeights(a, b));
    Solution dense = solver.solve(Problem.of(Cost.of(12, 12, grid::get)).withWeights(a, b));
    assertThat(onGrid.objective()).isCloseTo(dense.objective(), within(1e-10));
    assertThat(onGrid.potentials().target())
        .containsExactly(dense.potentials().target(), within(1e-10));
  }

  @Test
  void aWarmStartAtItsOwnEpsilonStaysPut() {
    AnnealedSinkhorn fixed = SOLVER.withSchedule(Schedule.constant(20));
    Solution solved = fixed.solve(SMALL);
    for (Variant variant : Variant.values()) {
      Solution again =
          fixed
              .withVariant(variant)
              .withWarmStart(solved.potentials())
              .withMaxIterations(1)
              .solve(SMALL);
      assertThat(again.marginalError()).isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void thePotentialsGiveThePlan(Variant variant) {
    double[][] cost = {{0, 2, 1}, {3, 1, 4}, {2, 2, 0}};
    double[] a = {3, 0, 1};
    double[] b = {1, 2.5, 0.5};
    Solution solution =
        SOLVER
            .withVariant(variant)
            .withMaxIterations(3)
            .solve(Problem.of(Cost.of(cost)).withWeights(a, b));
    double[] f = solution.potentials().source();
    double[] g = solution.potentials().target();
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        double gibbs = a[i] * b[j] * Math.exp((f[i] + g[j] - cost[i][j]) / solution.epsilon());
        assertThat(solution.plan().get(i, j)).isCloseTo(gibbs, within(1e-12));
      }
    }
  }
}
