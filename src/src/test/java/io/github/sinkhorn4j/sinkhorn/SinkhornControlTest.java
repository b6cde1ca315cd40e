package io.github.sinkhorn4j.sinkhorn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Progress;
import io.github.sinkhorn4j.Samples;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Limits, progress, warm starts and threads. */
class SinkhornControlTest {
  private static final Problem PROBLEM = Samples.clouds(60, 50);
  private static final Sinkhorn SOLVER = Sinkhorn.withDefaults().withEpsilon(3e-3);

  @ParameterizedTest
  @EnumSource
  void aSolveCutShortSaysSo(Sinkhorn.Method method) {
    Sinkhorn solver = SOLVER.withMethod(method);
    Solution limited = solver.withMaxIterations(3).solve(PROBLEM);
    assertThat(limited.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(limited.status().isSuccess()).isFalse();
    assertThat(limited.iterations()).isEqualTo(3);
    assertThat(limited.epsilon()).isEqualTo(3e-3);
    assertThat(limited.marginalError()).isGreaterThan(1e-6);
    assertThat(solver.withTimeLimit(Duration.ofNanos(1)).solve(PROBLEM).status())
        .isEqualTo(Status.TIME_LIMIT);
    assertThat(solver.withTimeLimit(Duration.ofSeconds(Long.MAX_VALUE)).solve(PROBLEM).status())
        .isEqualTo(Status.CONVERGED);
    Solution interrupted =
        solver
            .withProgress(
                progress -> {
                  if (progress.iteration() == 5) {
                    Thread.currentThread().interrupt();
                  }
                })
            .solve(PROBLEM);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(interrupted.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(interrupted.iterations()).isEqualTo(5);
  }

  @ParameterizedTest
  @EnumSource
  void anUnreachableToleranceStalls(Sinkhorn.Method method) {
    Solution solution =
        SOLVER.withEpsilon(0.05).withMethod(method).withTolerance(1e-30).solve(PROBLEM);
    assertThat(solution.status()).isEqualTo(Status.STALLED);
    assertThat(solution.marginalError()).isLessThan(1e-13);
  }

  @ParameterizedTest
  @EnumSource
  void aWarmStartAtTheAnswerNeedsOnePass(Sinkhorn.Method method) {
    Potentials answer = SOLVER.withTolerance(1e-9).solve(PROBLEM).potentials();
    assertThat(SOLVER.withMethod(method).withWarmStart(answer).solve(PROBLEM).iterations())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void progressCountsEveryPass() {
    List<Progress> heard = new ArrayList<>();
    Solution solution = SOLVER.withProgress(heard::add).solve(PROBLEM);
    assertThat(heard).hasSize((int) solution.iterations());
    Progress last = heard.get(heard.size() - 1);
    assertThat(last.iteration()).isEqualTo(solution.iterations());
    assertThat(last.epsilon()).isEqualTo(3e-3);
    assertThat(last.error().orElseThrow()).isBetween(solution.marginalError(), 1e-6);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void theBitsDoNotDependOnTheThreads(Sinkhorn.Method method) {
    Problem large = Samples.clouds(530, 260);
    ForkJoinPool pool = new ForkJoinPool(3);
    for (Precision precision : Precision.values()) {
      Execution base = Execution.defaults().withPrecision(precision);
      List<Solution> solutions =
          Stream.of(
                  base.withThreads(1),
                  base.withThreads(2),
                  base.withThreads(7),
                  base.withPool(pool))
              .map(
                  execution ->
                      SOLVER
                          .withMethod(method)
                          .withMaxIterations(40)
                          .withExecution(execution)
                          .solve(large))
              .toList();
      for (Solution solution : solutions) {
        assertThat(solution.potentials().target())
            .isEqualTo(solutions.get(0).potentials().target());
        assertThat(solution.cost()).isEqualTo(solutions.get(0).cost());
        assertThat(solution.bounds()).isEqualTo(solutions.get(0).bounds());
      }
    }
    pool.shutdown();
    assertThat(SOLVER.withExecution(Execution.defaults().withPool(pool)).solve(large).status())
        .isEqualTo(Status.CONVERGED);
  }

  @Test
  void theDefaultEpsilonFollowsTheCosts() {
    Sinkhorn solver = Sinkhorn.withDefaults();
    assertThat(
            solver
                .solve(Problem.of(Cost.of(new double[][] {{1e9 + 1, 1e9 + 5}, {1e9 + 5, 1e9 + 1}})))
                .epsilon())
        .isCloseTo(0.1, within(1e-15));
    assertThat(
            solver
                .solve(
                    Problem.of(Cost.of(new double[][] {{3, Double.POSITIVE_INFINITY}, {3, 3}}))
                        .withSourceWeights(new double[] {0.2, 0.8}))
                .epsilon())
        .isEqualTo(1);
    assertThat(solver.solve(Problem.of(Cost.of(Samples.uniform(300, 300, 1)))).epsilon())
        .isCloseTo(0.05 / Math.sqrt(12), withinPercentage(1));
  }
}
