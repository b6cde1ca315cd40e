package io.github.sinkhorn4j.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Bounds;
import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.CostFunction;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class SinkhornProperties {
  private static final double EPSILON = 0.05;
  private static final Sinkhorn TIGHT =
      Sinkhorn.withDefaults().withEpsilon(EPSILON).withTolerance(1e-12);

  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(40, true);
  }

  private static Sinkhorn steps(int iterations, Sinkhorn.Method method) {
    return TIGHT.withMethod(method).withTolerance(0).withMaxIterations(iterations);
  }

  private static double[][] plan(Sinkhorn solver, Problem problem) {
    return solver.solve(problem).plan().toDense();
  }

  private static double[][] matrix(Instance instance, CostFunction entry) {
    return IntStream.range(0, instance.a().length)
        .mapToObj(
            i ->
                IntStream.range(0, instance.b().length)
                    .mapToDouble(j -> entry.cost(i, j))
                    .toArray())
        .toArray(double[][]::new);
  }

  @Property(seed = "1")
  void scalingLogAndMatrixFreeFollowTheTextbook(
      @ForAll("instances") Instance p,
      @ForAll @IntRange(min = 1, max = 20) int iterations,
      @ForAll boolean smallEpsilon) {
    double epsilon = smallEpsilon ? 1e-4 : EPSILON;
    double[][] expected = Reference.sinkhorn(p.cost(), p.a(), p.b(), epsilon, iterations);
    for (int i = 0; i < expected.length; i++) {
      for (int j = 0; j < expected[i].length; j++) {
        expected[i][j] = p.a()[i] * p.b()[j] == 0 ? 0 : expected[i][j];
      }
    }
    Sinkhorn log =
        steps(iterations, Sinkhorn.Method.LOG)
            .withEpsilon(epsilon)
            .withWarmStart(Potentials.of(new double[p.a().length], new double[p.b().length]));
    Sinkhorn matrixFree = log.withExecution(Execution.defaults().withMemoryBudget(0));
    Problem byFunction =
        Problem.of(Cost.of(p.a().length, p.b().length, (i, j) -> p.cost()[i][j]))
            .withWeights(p.a(), p.b());
    for (double[][] actual :
        List.of(
            plan(log, p.problem()),
            plan(log.withMethod(Sinkhorn.Method.SCALING), p.problem()),
            plan(matrixFree, p.cloudProblem()),
            plan(matrixFree, byFunction))) {
      assertThat(Reference.distance(actual, expected)).isLessThan(1e-10);
    }
  }

  @Property(seed = "2")
  void everyFigureDescribesThePlanReturned(
      @ForAll("instances") Instance p,
      @ForAll Sinkhorn.Method method,
      @ForAll Precision precision,
      @ForAll @IntRange(min = 1, max = 30) int iterations) {
    Solution solution =
        steps(iterations, method)
            .withExecution(Execution.defaults().withPrecision(precision))
            .solve(p.problem());
    double[][] plan = solution.plan().toDense();
    double[] f = solution.potentials().source();
    double[] g = solution.potentials().target();
    assertThat(solution.status()).isEqualTo(Status.COMPLETED);
    assertThat(solution.iterations()).isEqualTo(iterations);
    assertThat(Reference.distance(Reference.rowSums(plan), p.a())).isLessThan(1e-14);
    assertThat(solution.marginalError())
        .isCloseTo(Reference.marginalError(plan, p.a(), p.b()), within(1e-14));
    assertThat(solution.cost()).isCloseTo(Reference.cost(plan, p.cost()), within(1e-14));
    assertThat(solution.objective())
        .isCloseTo(solution.cost() + EPSILON * Reference.kl(plan, p.a(), p.b()), within(1e-13));
    assertThat(
            Reference.distance(
                plan,
                matrix(
                    p,
                    (i, j) ->
                        p.a()[i] * p.b()[j] * Math.exp((f[i] + g[j] - p.cost()[i][j]) / EPSILON))))
        .isLessThan(1e-13);
  }

  @Property(seed = "3")
  void autoFindsThePlainSolution(@ForAll("instances") Instance p) {
    Solution auto = TIGHT.solve(p.cloudProblem());
    assertThat(auto.status()).isEqualTo(Status.CONVERGED);
    assertThat(
            Reference.distance(
                auto.plan().toDense(), plan(TIGHT.withMethod(Sinkhorn.Method.LOG), p.problem())))
        .isLessThan(1e-9);
  }

  @Property(seed = "4")
  void shiftsOfRowsAndColumnsLeaveThePlan(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = -1e4, max = 1e4) double shift) {
    double[][] shifted =
        matrix(p, (i, j) -> p.cost()[i][j] + shift * (1 + i % 3) - shift * (j % 2));
    assertThat(
            Reference.distance(
                plan(TIGHT.withTolerance(1e-10), p.problem(shifted)), plan(TIGHT, p.problem())))
        .isLessThan(1e-8);
  }

  @Property(seed = "5")
  void scalingCostEpsilonAndMassScalesTheResult(
      @ForAll("instances") Instance p,
      @ForAll @IntRange(min = -200, max = 200) int costPower,
      @ForAll @IntRange(min = -50, max = 50) int massPower) {
    double scale = Math.pow(10, costPower);
    double mass = Math.pow(10, massPower);
    Problem scaled =
        Problem.of(Cost.of(matrix(p, (i, j) -> scale * p.cost()[i][j])))
            .withWeights(
                Arrays.stream(p.a()).map(w -> mass * w).toArray(),
                Arrays.stream(p.b()).map(w -> mass * w).toArray());
    Solution solution = TIGHT.withEpsilon(scale * EPSILON).solve(scaled);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.cost() / scale / mass)
        .isCloseTo(TIGHT.solve(p.problem()).cost(), within(1e-10));
  }

  @Property(seed = "6")
  void permutingAndTransposingPermuteAndTransposeThePlan(@ForAll("instances") Instance p) {
    int n = p.a().length;
    List<Integer> order = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(order, new java.util.Random(p.seed()));
    double[][] permuted = matrix(p, (i, j) -> p.cost()[order.get(i)][j]);
    Problem turned =
        Problem.of(Cost.of(Reference.transpose(permuted)))
            .withWeights(p.b(), order.stream().mapToDouble(i -> p.a()[i]).toArray());
    double[][] original = plan(TIGHT, p.problem());
    assertThat(
            Reference.distance(
                Reference.transpose(plan(TIGHT, turned)),
                matrix(p, (i, j) -> original[order.get(i)][j])))
        .isLessThan(1e-9);
  }

  @Property(seed = "7")
  void roundingIsFeasibleAndMovesLittle(
      @ForAll("instances") Instance p, @ForAll @IntRange(min = 1, max = 10) int iterations) {
    Solution solution = steps(iterations, Sinkhorn.Method.LOG).solve(p.problem());
    double[][] rounded = solution.plan().rounded().toDense();
    assertThat(Reference.marginalError(rounded, p.a(), p.b())).isLessThan(1e-14);
    assertThat(Reference.distance(rounded, solution.plan().toDense()))
        .isLessThanOrEqualTo(2 * solution.marginalError() + 1e-14);
    assertThat(solution.plan().rounded().cost())
        .isCloseTo(Reference.cost(rounded, p.cost()), within(1e-14));
  }

  @Property(seed = "8")
  void boundsEncloseTheExactOptimumWhereverTheSolverStops(
      @ForAll("instances") Instance p,
      @ForAll @IntRange(min = 1, max = 200) int iterations,
      @ForAll @IntRange(min = -5, max = 1) int power) {
    Bounds bounds =
        steps(iterations, Sinkhorn.Method.AUTO)
            .withEpsilon(Math.pow(10, power))
            .solve(p.cloudProblem())
            .bounds();
    assertThat(Reference.exactCost(p.cost(), p.a(), p.b()))
        .isBetween(bounds.lower() - 1e-9, bounds.upper() + 1e-9);
  }

  @Property(seed = "9", tries = 300)
  void forbiddenPairsAreRoundedAroundOrReportedInfeasible(
      @ForAll("instances") Instance p,
      @ForAll @DoubleRange(min = 0.1, max = 0.85) double share,
      @ForAll @IntRange(min = 1, max = 10) int iterations) {
    SplittableRandom random = new SplittableRandom(p.seed());
    double[][] cost =
        matrix(
            p, (i, j) -> random.nextDouble() < share ? Double.POSITIVE_INFINITY : p.cost()[i][j]);
    Sinkhorn solver = steps(iterations, Sinkhorn.Method.LOG);
    if (Reference.exactCost(matrix(p, (i, j) -> Double.isFinite(cost[i][j]) ? 0 : 1), p.a(), p.b())
        > 0) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> solver.solve(p.problem(cost)))
          .withMessageContaining("infeasible");
      return;
    }
    Solution solution = solver.solve(p.problem(cost));
    double[][] rounded = solution.plan().rounded().toDense();
    assertThat(Reference.marginalError(rounded, p.a(), p.b())).isLessThan(1e-13);
    assertThat(Reference.cost(rounded, cost)).isCloseTo(solution.bounds().upper(), within(1e-13));
    assertThat(Reference.exactCost(cost, p.a(), p.b()))
        .isBetween(solution.bounds().lower() - 1e-9, solution.bounds().upper() + 1e-9);
  }
}
