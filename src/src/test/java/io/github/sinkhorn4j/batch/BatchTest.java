package io.github.sinkhorn4j.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Samples;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.TransportSolver;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BatchTest {
  private static final Sinkhorn SINKHORN = Sinkhorn.withDefaults().withEpsilon(0.05);

  // The last is large enough for a solve to use several threads.
  private static final List<Problem> PROBLEMS =
      Stream.concat(
              IntStream.range(0, 12).mapToObj(k -> Samples.clouds(1 + 3 * k, 40 - 3 * k)),
              Stream.of(Samples.clouds(260, 260)))
          .toList();

  static Stream<TransportSolver> solvers() {
    return Stream.of(SINKHORN, ExactTransport.withDefaults());
  }

  /** Different doubles never print alike. */
  private static String bits(Solution solution) {
    return solution
        + Arrays.toString(solution.potentials().source())
        + Arrays.toString(solution.potentials().target());
  }

  private static List<String> oneByOne(TransportSolver solver) {
    return PROBLEMS.stream().map(solver::solve).map(BatchTest::bits).toList();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void outcomesAreInOrderWithTheBitsOfSingleSolves(TransportSolver solver) {
    Batch batch = Batch.of(solver).withExecution(Execution.defaults().withThreads(5));
    assertThat(batch.solve(PROBLEMS).stream().map(outcome -> bits(outcome.orElseThrow())))
        .containsExactlyElementsOf(oneByOne(solver));
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void sixteenThreadsOnOneSolverGetTheSingleThreadedResults(TransportSolver solver)
      throws Exception {
    List<String> expected = oneByOne(solver);
    CyclicBarrier together = new CyclicBarrier(16);
    Callable<List<String>> caller =
        () -> {
          together.await();
          return oneByOne(solver);
        };
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try {
      for (Future<List<String>> found : threads.invokeAll(Collections.nCopies(16, caller))) {
        assertThat(found.get()).isEqualTo(expected);
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aBadProblemLosesNoOther() {
    double[] costs = {1, Double.NaN, 3, Double.POSITIVE_INFINITY, 5};
    List<Outcome> outcomes =
        Batch.of(SINKHORN).solve(5, k -> Problem.of(Cost.of(new double[][] {{costs[k]}})));
    for (int k : new int[] {0, 2, 4}) {
      assertThat(outcomes.get(k).failure()).isEmpty();
      assertThat(outcomes.get(k).solution().orElseThrow().cost()).isEqualTo(costs[k]);
    }
    assertThat(outcomes.get(1).solution()).isEmpty();
    assertThat(outcomes.get(1).failure().orElseThrow()).hasMessageContaining("NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(outcomes.get(3)::orElseThrow)
        .withMessageContaining("infeasible");
  }

  @Test
  void largeProblemsKeepTheirPlacesAndTheirFailures() {
    Problem large = Problem.of(Cost.grid(new int[] {48, 48}));
    Problem unequal = large.withSourceWeights(Samples.uniform(1, 48 * 48, 1)[0]);
    List<Problem> problems = List.of(large, PROBLEMS.get(1), unequal, PROBLEMS.get(2));
    List<Outcome> outcomes = Batch.of(Sinkhorn.withDefaults()).solve(problems);
    for (int k : new int[] {0, 1, 3}) {
      assertThat(outcomes.get(k).orElseThrow().problem()).isSameAs(problems.get(k));
    }
    assertThat(outcomes.get(2).failure().orElseThrow()).hasMessageContaining("masses differ");
  }

  @Test
  void aLimitAppliesToEachProblem() {
    List<Outcome> outcomes = Batch.of(SINKHORN.withMaxIterations(2)).solve(PROBLEMS.subList(0, 2));
    assertThat(outcomes.stream().map(outcome -> outcome.orElseThrow().status()))
        .containsExactly(Status.CONVERGED, Status.ITERATION_LIMIT);
  }

  @Test
  void anInterruptCancelsWhatHasNotBegun() {
    TransportSolver interrupting =
        problem -> {
          Solution solution = SINKHORN.solve(problem);
          Thread.currentThread().interrupt();
          return solution;
        };
    List<Outcome> outcomes =
        Batch.of(interrupting).withExecution(Execution.defaults().withThreads(1)).solve(PROBLEMS);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(outcomes.get(0).orElseThrow().status()).isEqualTo(Status.CONVERGED);
    assertThat(outcomes.subList(1, PROBLEMS.size()))
        .allMatch(outcome -> outcome.failure().orElseThrow() instanceof CancellationException);
  }

  @Test
  void anEmptyBatchIsEmptyAndANegativeOneRefused() {
    assertThat(Batch.of(SINKHORN).solve(List.of())).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Batch.of(SINKHORN).solve(-1, PROBLEMS::get))
        .withMessageContaining("-1");
  }

  @Test
  void solvesInABatchQueueNoTasksBehindIt() {
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      Execution two = Execution.defaults().withPool(pool).withThreads(2);
      Batch.of(
              SINKHORN
                  .withExecution(two)
                  .withProgress(
                      progress ->
                          assertThat(pool.getQueuedSubmissionCount() + pool.getQueuedTaskCount())
                              .isLessThan(2)))
          .solve(Collections.nCopies(6, PROBLEMS.get(PROBLEMS.size() - 1)));
    } finally {
      pool.shutdown();
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void nothingOutlivesItsBatch(TransportSolver solver) {
    Batch batch = Batch.of(solver);
    List<WeakReference<Cost>> costs =
        batch.solve(200, k -> Samples.clouds(6, 6)).stream()
            .map(outcome -> new WeakReference<>(outcome.orElseThrow().problem().cost()))
            .toList();
    System.gc();
    // A helper may still be leaving its last job.
    if (costs.stream().anyMatch(cost -> !cost.refersTo(null))) {
      ForkJoinPool.commonPool().awaitQuiescence(5, TimeUnit.SECONDS);
      System.gc();
    }
    assertThat(costs).allMatch(cost -> cost.refersTo(null));
  }
}
