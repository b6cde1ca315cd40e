package io.github.sinkhorn4j.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.exact.ExactTransport;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class ExactProperties {
  private static final ExactTransport EXACT = ExactTransport.withDefaults();

  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(40, true);
  }

  private static double[] map(double[] values, DoubleUnaryOperator change) {
    return Arrays.stream(values).map(change).toArray();
  }

  private static double[][] map(double[][] cost, DoubleUnaryOperator change) {
    return Arrays.stream(cost).map(row -> map(row, change)).toArray(double[][]::new);
  }

  /** Solves the problem, and checks its plan against the reference's optimum for a given cost. */
  private static void assertOptimalFor(double[][] cost, Instance p, Problem problem) {
    Solution solution = EXACT.solve(problem);
    double[][] plan = solution.plan().toDense();
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Reference.marginalError(plan, p.a(), p.b())).isLessThan(1e-13);
    assertThat(Reference.cost(plan, cost))
        .isCloseTo(Reference.exactCost(cost, p.a(), p.b()), within(1e-9));
  }

  @Property(seed = "1")
  void equalsAnIndependentSolver(@ForAll("instances") Instance p) {
    assertOptimalFor(p.cost(), p, p.cloudProblem());
  }

  @Property(seed = "2")
  void endsOnTies(@ForAll("instances") Instance p, @ForAll @IntRange(max = 6) int levels) {
    double[][] tied = map(p.cost(), value -> Math.rint(levels * value));
    assertOptimalFor(tied, p, p.problem(tied));
  }

  @Property(seed = "3")
  void isRightAtAnyScaleAndOffset(
      @ForAll("instances") Instance p,
      @ForAll @IntRange(min = -295, max = 295) int power,
      @ForAll @DoubleRange(min = -1e5, max = 1e5) double offset) {
    double scale = Math.pow(10, power);
    assertOptimalFor(p.cost(), p, p.problem(map(p.cost(), value -> (value + offset) * scale)));
  }

  @Property(seed = "4")
  void isRightAtAnyMass(
      @ForAll("instances") Instance p, @ForAll @IntRange(min = -300, max = 300) int power) {
    double mass = Math.pow(10, power);
    Problem heavy = p.problem().withWeights(map(p.a(), w -> mass * w), map(p.b(), w -> mass * w));
    assertThat(EXACT.solve(heavy).cost() / mass)
        .isCloseTo(Reference.exactCost(p.cost(), p.a(), p.b()), within(1e-9));
  }

  @Property(seed = "5", tries = 200)
  void avoidsForbiddenPairsOrReportsThemInfeasible(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = 0.1, max = 0.85) double share) {
    double[][] cost = replaced(p, share, Double.POSITIVE_INFINITY);
    if (Reference.exactCost(map(cost, value -> Double.isFinite(value) ? 0 : 1), p.a(), p.b()) > 0) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> EXACT.solve(p.problem(cost)))
          .withMessageContaining("infeasible");
    } else {
      assertOptimalFor(cost, p, p.problem(cost));
    }
  }

  @Property(seed = "6", tries = 300)
  void aStandInOfAnySizeHidesNoOtherCost(
      @ForAll("instances") Instance p,
      @ForAll @DoubleRange(min = 0.02, max = 0.95) double share,
      @ForAll @IntRange(min = 3, max = 300) int power) {
    // 100 outweighs any cycle of the other costs, so every larger value has the same optimal plans.
    assertOptimalFor(
        replaced(p, share, 100), p, p.problem(replaced(p, share, Math.pow(10, power))));
  }

  private static double[][] replaced(Instance p, double share, double replacement) {
    SplittableRandom random = new SplittableRandom(p.seed() + 1);
    return map(p.cost(), value -> random.nextDouble() < share ? replacement : value);
  }
}
