package io.github.sinkhorn4j.properties;

import static io.github.sinkhorn4j.properties.PlainMirror.like;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Bounds;
import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Plan;
import io.github.sinkhorn4j.mirror.MirrorSinkhorn;
import io.github.sinkhorn4j.mirror.MirrorSolution;
import io.github.sinkhorn4j.mirror.MirrorStepper;
import io.github.sinkhorn4j.mirror.Objective;
import io.github.sinkhorn4j.mirror.StepRule;
import io.github.sinkhorn4j.mirror.TensorMirrorSinkhorn;
import io.github.sinkhorn4j.mirror.TensorObjective;
import io.github.sinkhorn4j.mirror.TensorSolution;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** The convergence theorems of Mirror Sinkhorn, and its certificates. */
class MirrorBoundProperties {
  private static final int STEPS = 1000;
  private static final double LOG_STEPS = Math.log(STEPS);
  private static final MirrorSinkhorn SOLVER = MirrorSinkhorn.withDefaults();

  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(8, false).filter(p -> p.a().length > 1 && p.b().length > 1);
  }

  static double[] simplex(SplittableRandom random, int size) {
    double[] weights = random.doubles(size, 0.05, 1).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /** Costs within [0, 1]. */
  private static double[][] unitCost(Instance p) {
    return like(p.cost(), (i, j) -> p.cost()[i][j] / 2);
  }

  /** The mean of γ₁ … γ_T, which takes T − 1 steps. */
  private static Plan average(StepRule rule, Objective objective, Instance p, long seed) {
    return SOLVER
        .withStepRule(rule)
        .withSeed(seed)
        .withMaxIterations(STEPS - 1)
        .solve(objective, p.a(), p.b())
        .averagePlan();
  }

  /** Theorem 3.1. */
  @Property(seed = "1", tries = 20)
  void regretAndViolationAreBounded(@ForAll("instances") Instance p) {
    SplittableRandom random = new SplittableRandom(p.seed());
    MirrorStepper stepper = SOLVER.withStepRule(StepRule.anytime(1, 0)).start(p.a(), p.b());
    double[][] mean = like(p.cost(), (i, j) -> 0);
    double paid = 0;
    double violation = 0;
    for (int t = 1; t <= STEPS; t++) {
      double[][] loss = like(mean, (i, j) -> p.cost()[i][j] / 2 - random.nextDouble());
      double[][] plan = stepper.plan().toDense();
      paid += Reference.cost(plan, loss);
      violation += Reference.marginalError(plan, p.a(), p.b());
      double[][] past = mean;
      mean = like(mean, (i, j) -> past[i][j] + loss[i][j] / STEPS);
      stepper.step(loss);
    }
    double[][] losses = mean;
    double best = Reference.exactCost(like(mean, (i, j) -> losses[i][j] + 1), p.a(), p.b()) - 1;
    double unit = Math.sqrt(PlainMirror.delta(p.a(), p.b()) * STEPS) * (2 + LOG_STEPS);
    assertThat(paid - STEPS * best).isLessThan(9.0 / 8 * unit);
    assertThat(violation).isLessThan(1.5 * unit);
  }

  /** Theorems 3.2 and 3.3, with the mean over a few seeds for the expectation. */
  @Property(seed = "2", tries = 20)
  void stochasticErrorsAreBounded(@ForAll("instances") Instance p, @ForAll boolean noisy) {
    double[][] cost = unitCost(p);
    double deviation = noisy ? 0.3 : 0;
    // The mean of the largest of N squared standard normals is at most 2 + 2·log N.
    double sigma = deviation * Math.sqrt(2 + 2 * Math.log(p.a().length * p.b().length));
    Objective objective = Objective.linear(Cost.of(cost)).withNoise(deviation);
    double optimum = Reference.exactCost(cost, p.a(), p.b());
    ToDoubleFunction<StepRule> error =
        rule ->
            IntStream.range(0, 4)
                .mapToDouble(seed -> average(rule, objective, p, seed).rounded().cost() - optimum)
                .average()
                .orElseThrow();
    double unit = Math.hypot(1, sigma) * Math.sqrt(PlainMirror.delta(p.a(), p.b()) / STEPS);
    assertThat(error.applyAsDouble(StepRule.anytime(1, sigma)))
        .isLessThan(unit / 2 * (1 + LOG_STEPS))
        .isLessThan(9.0 / 8 * unit * (2 + LOG_STEPS));
    assertThat(error.applyAsDouble(StepRule.horizon(STEPS, 1, sigma)))
        .isLessThan(Math.sqrt(2) * unit);
  }

  /** Theorem 3.5, with 2ℓT where the paper has 8ℓT. Here ℓ = L = ε. */
  @Property(seed = "3", tries = 30)
  void stronglyConvexErrorsAreBounded(@ForAll("instances") Instance p) {
    double epsilon = 0.3;
    double[][] cost = unitCost(p);
    double[][] best = Reference.sinkhorn(cost, p.a(), p.b(), epsilon, 200);
    double[][] gradient =
        like(cost, (i, j) -> cost[i][j] + epsilon * Math.log(best[i][j] / p.a()[i] / p.b()[j]));
    double bound = Arrays.stream(PlainMirror.flat(gradient)).map(Math::abs).max().orElseThrow();
    ToDoubleFunction<double[][]> f =
        plan -> Reference.cost(plan, cost) + epsilon * Reference.kl(plan, p.a(), p.b());
    double[][] mean =
        average(StepRule.stronglyConvex(epsilon), Objective.entropic(Cost.of(cost), epsilon), p, 0)
            .toDense();
    assertThat(
            f.applyAsDouble(mean)
                - f.applyAsDouble(best)
                + 2 * bound * Reference.marginalError(mean, p.a(), p.b()))
        .isLessThan(Math.pow(2 * bound + epsilon, 2) * (1 + LOG_STEPS) / (2 * epsilon * STEPS));
  }

  /** Theorem 3.6. With equal marginals and a zero diagonal, the optimum is 0. */
  @Property(seed = "4", tries = 20)
  void tensorErrorsAreBounded(@ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int axes) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] marginals = new double[axes][];
    Arrays.fill(marginals, simplex(random, 3));
    double[] cost = random.doubles(PlainMirror.independent(marginals).length).toArray();
    cost[0] = 0;
    cost[cost.length / 2] = 0;
    cost[cost.length - 1] = 0;
    TensorSolution solution =
        TensorMirrorSinkhorn.withDefaults()
            .withStepRule(StepRule.anytime(1, 0))
            .withMaxIterations(STEPS - 1)
            .solve(TensorObjective.linear(cost), marginals);
    double[] mean = solution.averagePlan().toArray();
    double unit = Math.sqrt(PlainMirror.delta(marginals) / STEPS) * (2 + LOG_STEPS);
    assertThat(Reference.cost(new double[][] {mean}, new double[][] {cost}))
        .isLessThan(9.0 / 8 * unit);
    assertThat(PlainMirror.violation(mean, marginals)).isLessThan(1.5 * unit);
    assertThat(solution.bounds().lower()).isLessThan(1e-12);
    assertThat(solution.bounds().upper()).isBetween(0.0, unit);
  }

  @Property(seed = "5", tries = 40)
  void certificatesHoldWhereverTheSolverStops(
      @ForAll("instances") Instance p, @ForAll @IntRange(min = 1, max = 200) int steps) {
    MirrorSinkhorn solver = SOLVER.withMaxIterations(steps);
    Cost cost = Cost.of(p.cost());
    double exact = Reference.exactCost(p.cost(), p.a(), p.b());
    assertBrackets(solver.solve(p.problem()).bounds(), exact);
    Bounds linear = solver.solve(Objective.linear(cost), p.a(), p.b()).bounds();
    assertBrackets(linear, exact);
    assertThat(linear.lower()).isCloseTo(exact, within(1e-9));

    double[][] best = Reference.sinkhorn(p.cost(), p.a(), p.b(), 0.3, 300);
    assertBrackets(
        solver.solve(Objective.entropic(cost, 0.3), p.a(), p.b()).bounds(),
        Reference.cost(best, p.cost()) + 0.3 * Reference.kl(best, p.a(), p.b()));

    MirrorSolution nearest = solver.solve(Objective.quadratic(best), p.a(), p.b());
    assertBrackets(nearest.bounds(), 0);
    Plan mean = nearest.averagePlan();
    assertThat(nearest.gapAt(mean)).isGreaterThanOrEqualTo(nearest.objectiveAt(mean.rounded()));
  }

  private static void assertBrackets(Bounds bounds, double optimum) {
    assertThat(optimum).isBetween(bounds.lower() - 1e-9, bounds.upper() + 1e-9);
  }
}
