package io.github.sinkhorn4j.properties;

import static io.github.sinkhorn4j.properties.AnnealingReference.entries;
import static io.github.sinkhorn4j.properties.AnnealingReference.isDebiased;
import static io.github.sinkhorn4j.properties.AnnealingReference.isSymmetric;
import static io.github.sinkhorn4j.properties.AnnealingReference.matrix;
import static io.github.sinkhorn4j.properties.AnnealingReference.oscillation;
import static io.github.sinkhorn4j.properties.Reference.columnSums;
import static io.github.sinkhorn4j.properties.Reference.distance;
import static io.github.sinkhorn4j.properties.Reference.rowSums;
import static io.github.sinkhorn4j.properties.Reference.transpose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.annealed.AnnealedSinkhorn;
import io.github.sinkhorn4j.annealed.Annealing;
import io.github.sinkhorn4j.annealed.RegularizationPath;
import io.github.sinkhorn4j.annealed.Schedule;
import io.github.sinkhorn4j.annealed.Variant;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** The lemmas and theorems are those of Chizat (2024). */
class AnnealedProperties {
  private static final AnnealedSinkhorn PLAIN =
      AnnealedSinkhorn.withDefaults().withVariant(Variant.ANNEALED);
  private static final RegularizationPath PATH =
      RegularizationPath.withDefaults().withTolerance(1e-12);
  private static final int STEPS = 25;

  @Provide
  Arbitrary<Instance> positive() {
    return Instance.upTo(15, false).filter(p -> p.a().length > 1 && p.b().length > 1);
  }

  @Provide
  Arbitrary<Instance> withZeros() {
    return Instance.upTo(15, true);
  }

  private static LongToDoubleFunction polynomial(Instance p, double exponent) {
    double initial = 10 / oscillation(p.cost());
    return t -> initial * Math.pow(1.0 + t, exponent);
  }

  private static double defaultExponent(Variant variant) {
    return isDebiased(variant) ? 2.0 / 3 : 0.5;
  }

  private static double[][] plan(Annealing run) {
    return run.solution().plan().toDense();
  }

  private static double[][] next(Annealing run) {
    run.step();
    return plan(run);
  }

  /** F(π) = α·⟨C, π⟩ + KL(π1 ‖ a). */
  private static double relaxed(Instance p, double alpha, double[][] plan) {
    return alpha * Reference.cost(plan, p.cost()) + Reference.kl(rowSums(plan), p.a());
  }

  private static double excess(Instance p, Solution solution) {
    return solution.plan().rounded().cost() - Reference.exactCost(p.cost(), p.a(), p.b());
  }

  private static double logSize(Instance p) {
    return Math.log((double) p.a().length * p.b().length);
  }

  @Property(seed = "1")
  void everyVariantFollowsItsFormula(
      @ForAll("positive") Instance p, @ForAll Variant variant, @ForAll boolean leaping) {
    LongToDoubleFunction beta =
        leaping ? t -> Math.pow(5, t / 5) : polynomial(p, defaultExponent(variant));
    AnnealedSinkhorn solver = PLAIN.withVariant(variant);
    Annealing run =
        (leaping ? solver.withSchedule(Schedule.of(beta)) : solver).start(p.cloudProblem());
    AnnealingReference reference = new AnnealingReference(p, variant, beta);
    for (int t = 1; t <= STEPS; t++) {
      reference.step();
      assertThat(distance(next(run), reference.plan())).isLessThan(1e-11);
    }
  }

  @Property(seed = "2")
  void aConstantScheduleIsSinkhorn(@ForAll("positive") Instance p, @ForAll boolean debiased) {
    double epsilon = 0.02;
    Annealing run =
        PLAIN
            .withVariant(debiased ? Variant.DEBIASED : Variant.ANNEALED)
            .withSchedule(Schedule.constant(1 / epsilon))
            .start(p.problem());
    double[] g = Arrays.stream(p.b()).map(weight -> -epsilon * Math.log(weight)).toArray();
    for (int t = 1; t <= STEPS; t++) {
      double[] f = Reference.softMin(p.cost(), g, p.b(), epsilon);
      double[] fitted = Reference.softMin(transpose(p.cost()), f, p.a(), epsilon);
      double[][] expected =
          matrix(
              p,
              (i, j) ->
                  p.a()[i] * p.b()[j] * Math.exp((f[i] + fitted[j] - p.cost()[i][j]) / epsilon));
      assertThat(distance(next(run), expected)).isLessThan(1e-13);
      g = fitted;
    }
  }

  /** Lemma 2.2, and its symmetric form with step ½. */
  @Property(seed = "3")
  void eachStepIsOnlineMirrorDescent(
      @ForAll("positive") Instance p,
      @ForAll @DoubleRange(min = 0, max = 0.7) double exponent,
      @ForAll boolean symmetric) {
    LongToDoubleFunction beta = polynomial(p, exponent);
    Annealing run =
        PLAIN
            .withVariant(symmetric ? Variant.SYMMETRIC : Variant.ANNEALED)
            .withSchedule(Schedule.polynomial(exponent))
            .start(p.problem());
    for (int t = 1; t <= STEPS; t++) {
      double alpha = beta.applyAsDouble(t) - beta.applyAsDouble(t - 1);
      double[][] expected = mirrorStep(p, plan(run), alpha, symmetric);
      double[][] actual = next(run);
      double[][] errors = matrix(p, (i, j) -> Math.abs(actual[i][j] - expected[i][j]));
      // Round-off in an exponent of size β·C is a relative error of the entry.
      double roundOff = 1e-15 * beta.applyAsDouble(t) * entries(p.cost()).max().orElseThrow();
      assertThat(entries(errors).sum()).isLessThan(roundOff);
    }
  }

  private static double[][] mirrorStep(Instance p, double[][] last, double alpha, boolean both) {
    double[] rows = rowSums(last);
    double[] columns = columnSums(last);
    double[][] moved =
        matrix(
            p,
            (i, j) ->
                last[i][j]
                    * Math.exp(-alpha * p.cost()[i][j])
                    * (both
                        ? Math.sqrt(p.a()[i] / rows[i] * p.b()[j] / columns[j])
                        : p.a()[i] / rows[i]));
    double[] received = columnSums(moved);
    double mass = entries(moved).sum();
    return matrix(p, (i, j) -> moved[i][j] * (both ? 1 / mass : p.b()[j] / received[j]));
  }

  /** Lemma 2.2's descent, and its inequalities (5) and (6). */
  @Property(seed = "4")
  void theRegretIsBounded(
      @ForAll("positive") Instance p,
      @ForAll @DoubleRange(min = 0, max = 1) double exponent,
      @ForAll @IntRange(min = 1, max = 200) int rivalSteps) {
    LongToDoubleFunction beta = polynomial(p, exponent);
    double[] f = new double[p.a().length];
    double[] g = Reference.softMin(transpose(p.cost()), f, p.a(), 1 / beta.applyAsDouble(0));
    Annealing run =
        PLAIN
            .withSchedule(Schedule.polynomial(exponent))
            .withWarmStart(Potentials.of(f, g))
            .start(p.problem());
    double[][] last = plan(run);
    assertThat(distance(columnSums(last), p.b())).isLessThan(1e-13);
    double[][] rival =
        transpose(Reference.sinkhorn(transpose(p.cost()), p.b(), p.a(), 0.01, rivalSteps));
    double reach = Reference.kl(entries(rival).toArray(), entries(last).toArray());
    double regret = 0;
    for (int t = 1; t <= STEPS; t++) {
      double alpha = beta.applyAsDouble(t) - beta.applyAsDouble(t - 1);
      double meanAlpha = (beta.applyAsDouble(t) - beta.applyAsDouble(0)) / t;
      double[][] plan = next(run);
      double value = relaxed(p, alpha, plan);
      regret += value - relaxed(p, alpha, rival);
      assertThat(value).isLessThanOrEqualTo(relaxed(p, alpha, last) + 1e-12);
      assertThat(regret).isLessThanOrEqualTo(reach);
      assertThat(value).isLessThanOrEqualTo(relaxed(p, meanAlpha, rival) + reach / t);
      last = plan;
    }
  }

  /** Lemma 2.3. */
  @Property(seed = "5")
  void roundingCostsTheEntropicAndTheMarginalError(
      @ForAll("withZeros") Instance p,
      @ForAll Variant variant,
      @ForAll @IntRange(min = 1, max = 500) int steps) {
    Solution solution = PLAIN.withVariant(variant).withMaxIterations(steps).solve(p.problem());
    double error = Reference.marginalError(solution.plan().toDense(), p.a(), p.b());
    assertThat(solution.marginalError()).isCloseTo(error, within(1e-12));
    assertThat(excess(p, solution))
        .isBetween(
            -1e-9, solution.epsilon() * logSize(p) + 4 * error * oscillation(p.cost()) + 1e-9);
  }

  @Property(seed = "6", tries = 40)
  void aCertifiedGapHoldsTheExactCost(@ForAll("withZeros") Instance p, @ForAll Variant variant) {
    Solution solution = PLAIN.withVariant(variant).withGap(0.05).solve(p.cloudProblem());
    double exact = Reference.exactCost(p.cost(), p.a(), p.b());
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(exact).isBetween(solution.bounds().lower() - 1e-9, solution.bounds().upper() + 1e-9);
    assertThat(0.95 * solution.plan().rounded().cost()).isLessThanOrEqualTo(exact);
  }

  /** Theorem 2.1, certified by a dual value of the relaxed problem. */
  @Property(seed = "7", tries = 30)
  void aLinearScheduleSolvesTheRelaxedProblem(
      @ForAll("positive") Instance p, @ForAll @DoubleRange(min = 1, max = 5) double alpha) {
    AnnealedSinkhorn linear = PLAIN.withSchedule(Schedule.of(t -> 10 + alpha * t));
    Solution late = linear.withMaxIterations(4000).solve(p.problem());
    double[][] plan = late.plan().toDense();
    double[] sent = rowSums(plan);
    double[] f = new double[sent.length];
    Arrays.setAll(f, i -> Math.log(p.a()[i] / sent[i]) / alpha);
    // The rows' term of the dual, Σ a·(1 − exp(−α·f))/α, is 0 for this f.
    double dual = 0;
    for (int j = 0; j < p.b().length; j++) {
      double[] column = transpose(p.cost())[j];
      dual +=
          p.b()[j]
              * IntStream.range(0, f.length).mapToDouble(i -> column[i] - f[i]).min().orElseThrow();
    }
    assertThat(relaxed(p, alpha, plan) / alpha - dual).isBetween(-1e-12, 1e-3);
    // So the marginal error stays where it was, and does not tend to 0.
    assertThat(late.marginalError())
        .isGreaterThan(0.9 * linear.withMaxIterations(2000).solve(p.problem()).marginalError());
  }

  /** The gradient of the path's objective is constant wherever a constraint lets it be. */
  @Property(seed = "8")
  void thePathMeetsItsOptimalityConditions(
      @ForAll("positive") Instance p,
      @ForAll Variant variant,
      @ForAll @IntRange(min = 1, max = 30) int step) {
    LongToDoubleFunction schedule = polynomial(p, defaultExponent(variant));
    boolean symmetric = isSymmetric(variant);
    double beta = schedule.applyAsDouble(step);
    double alpha = (symmetric ? 2 : 1) * (beta - schedule.applyAsDouble(step - 1));
    AnnealingReference guide =
        new AnnealingReference(p, symmetric ? Variant.SYMMETRIC : Variant.ANNEALED, schedule);
    for (int t = 0; isDebiased(variant) && t < step; t++) {
      guide.step();
    }
    Solution point = PATH.withVariant(variant).solve(p.problem(), step);
    double[][] plan = point.plan().toDense();
    double[] sent = rowSums(plan);
    double[] received = columnSums(plan);
    double[][] gradient =
        matrix(
            p,
            (i, j) ->
                p.cost()[i][j]
                    + (Math.log(plan[i][j]) - guide.u[i] - guide.v[j]) / beta
                    + (Math.log(sent[i] / p.a()[i]) + Math.log(received[j] / p.b()[j])) / alpha);
    double[][] free = symmetric ? gradient : matrix(p, (i, j) -> gradient[i][j] - gradient[0][j]);
    assertThat(point.status()).isEqualTo(Status.COMPLETED);
    assertThat(oscillation(free)).isLessThan(1e-8);
    assertThat(symmetric ? Math.abs(entries(plan).sum() - 1) : distance(received, p.b()))
        .isLessThan(1e-11);
  }

  /** Lemma 3.3, Theorem 3.2 and Proposition 4.1. */
  @Property(seed = "9", tries = 40)
  void thePathIsBoundedTracksTheIteratesAndCanBeDebiased(@ForAll("positive") Instance p) {
    int step = 2000;
    LongToDoubleFunction schedule = polynomial(p, 0.5);
    double beta = schedule.applyAsDouble(step);
    double alpha = beta - schedule.applyAsDouble(step - 1);
    double largestLog = -Math.log(Arrays.stream(p.a()).min().orElseThrow());
    double oscillation = oscillation(p.cost());
    double relaxation = 2 * alpha * beta / (alpha + beta) * (4 * largestLog / beta + oscillation);
    RegularizationPath path = PATH.withSchedule(Schedule.polynomial(0.5));
    Solution point = path.withVariant(Variant.ANNEALED).solve(p.problem(), step);
    assertThat(point.marginalError()).isLessThanOrEqualTo(relaxation);
    assertThat(excess(p, point))
        .isLessThanOrEqualTo(logSize(p) / beta + 4 * relaxation * oscillation);

    Solution iterate = PLAIN.withMaxIterations(step).solve(p.problem());
    assertThat(distance(iterate.plan().sourceMarginal(), point.plan().sourceMarginal()))
        .isLessThan(point.marginalError() / 2);
    assertThat(path.withVariant(Variant.DEBIASED).solve(p.problem(), step).marginalError())
        .isLessThan(point.marginalError() / 2);
  }

  @Property(seed = "10")
  void aConstantAScaleAndATotalMassChangeNoPlan(
      @ForAll("withZeros") Instance p,
      @ForAll Variant variant,
      @ForAll @IntRange(min = -1_000_000_000, max = 1_000_000_000) int constant,
      @ForAll @IntRange(min = -200, max = 200) int power) {
    // On this grid of costs, adding the constant rounds nothing.
    double[][] cost = matrix(p, (i, j) -> Math.rint(4096 * p.cost()[i][j]) / 4096);
    AnnealedSinkhorn solver = PLAIN.withVariant(variant).withMaxIterations(STEPS);
    Problem changed =
        Problem.of(Cost.of(matrix(p, (i, j) -> Math.scalb(cost[i][j] + constant, power))))
            .withWeights(
                Arrays.stream(p.a()).map(weight -> 1000 * weight).toArray(),
                Arrays.stream(p.b()).map(weight -> 1000 * weight).toArray());
    double[][] heavy = solver.solve(changed).plan().toDense();
    double[][] expected = solver.solve(p.problem(cost)).plan().toDense();
    assertThat(distance(matrix(p, (i, j) -> heavy[i][j] / 1000), expected)).isLessThan(1e-10);
  }

  @Property(seed = "11")
  void swappingTheSidesTransposesASymmetricPlan(
      @ForAll("withZeros") Instance p, @ForAll boolean debiased) {
    AnnealedSinkhorn solver =
        PLAIN
            .withVariant(debiased ? Variant.SYMMETRIC_DEBIASED : Variant.SYMMETRIC)
            .withMaxIterations(STEPS);
    Problem swapped = Problem.of(Cost.of(transpose(p.cost()))).withWeights(p.b(), p.a());
    double[][] expected = transpose(solver.solve(p.problem()).plan().toDense());
    assertThat(distance(solver.solve(swapped).plan().toDense(), expected)).isLessThan(1e-12);
  }
}
