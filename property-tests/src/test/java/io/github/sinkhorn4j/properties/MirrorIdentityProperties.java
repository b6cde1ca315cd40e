package io.github.sinkhorn4j.properties;

import static io.github.sinkhorn4j.properties.PlainMirror.like;
import static io.github.sinkhorn4j.properties.PlainMirror.product;
import static io.github.sinkhorn4j.properties.Reference.transpose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Plan;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.mirror.MirrorSinkhorn;
import io.github.sinkhorn4j.mirror.MirrorSolution;
import io.github.sinkhorn4j.mirror.MirrorStepper;
import io.github.sinkhorn4j.mirror.Objective;
import io.github.sinkhorn4j.mirror.StepRule;
import io.github.sinkhorn4j.mirror.TensorMirrorSinkhorn;
import io.github.sinkhorn4j.mirror.TensorObjective;
import io.github.sinkhorn4j.mirror.TensorPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** What Mirror Sinkhorn's iterates satisfy to round-off. */
class MirrorIdentityProperties {
  private static final int STEPS = 8;
  private static final MirrorSinkhorn SOLVER =
      MirrorSinkhorn.withDefaults().withStepRule(StepRule.of(MirrorIdentityProperties::size));

  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(20, true);
  }

  @Provide
  Arbitrary<Instance> positive() {
    return Instance.upTo(10, false);
  }

  private static double size(long t) {
    return 2 / Math.sqrt((double) t);
  }

  private static double[][] random(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return PlainMirror.matrix(rows, columns, (i, j) -> random.nextDouble(-1, 1));
  }

  private static double[][] loss(Instance p, long t) {
    return random(p.a().length, p.b().length, p.seed() + t);
  }

  private static void assertSame(Plan plan, double[][] expected, double tolerance) {
    assertThat(Reference.distance(plan.toDense(), expected)).isLessThan(tolerance);
  }

  /** Compares every iterate and every average with the plain implementation's. */
  private static void assertFollows(
      MirrorSinkhorn solver,
      Instance p,
      Objective objective,
      UnaryOperator<double[][]> gradient,
      int scalings) {
    double tolerance = solver.execution().precision() == Precision.FLOAT32 ? 2e-5 : 1e-12;
    MirrorStepper stepper = solver.withScalings(scalings).start(objective, p.a(), p.b());
    List<double[][]> plans = new ArrayList<>();
    double[][] plan = PlainMirror.start(p);
    plans.add(plan);
    for (int t = 1; t <= STEPS; t++) {
      stepper.step();
      plan = PlainMirror.tilt(plan, gradient.apply(plan), size(t));
      for (int k = 1; k <= scalings; k++) {
        plan = PlainMirror.scale(plan, p, (t - 1L) * scalings + k);
      }
      plans.add(plan);
      assertSame(stepper.plan(), plan, tolerance);
      assertSame(
          stepper.averagePlan(),
          like(plan, (i, j) -> plans.stream().mapToDouble(x -> x[i][j]).sum() / plans.size()),
          tolerance);
    }
  }

  @Property(seed = "1", tries = 60)
  void everyFormPrecisionAndNestingFollowsThePlainIteration(
      @ForAll("instances") Instance p,
      @ForAll MirrorSinkhorn.Form form,
      @ForAll Precision precision,
      @ForAll @IntRange(min = 1, max = 3) int scalings) {
    double[][] target = loss(p, 0);
    assertFollows(
        SOLVER.withForm(form).withExecution(Execution.defaults().withPrecision(precision)),
        p,
        Objective.entropic(Cost.of(p.cost()), 0.3).plus(Objective.quadratic(target).times(0.5)),
        plan ->
            like(
                plan,
                (i, j) ->
                    p.cost()[i][j]
                        + 0.3 * Math.log(plan[i][j] / p.a()[i] / p.b()[j])
                        + 0.5 * (plan[i][j] - target[i][j])),
        scalings);
    assertFollows(
        SOLVER.withForm(form).withExecution(Execution.defaults().withPrecision(precision)),
        p,
        Objective.linear(Cost.of(p.cost())),
        plan -> p.cost(),
        scalings);
  }

  @Property(seed = "2", tries = 30)
  void procrustesFollowsItsGradient(@ForAll("positive") Instance p) {
    double[][] x = random(p.a().length, p.a().length, p.seed());
    double[][] y = random(p.b().length, p.b().length, p.seed() + 1);
    assertFollows(
        SOLVER,
        p,
        Objective.procrustes(x, y, 0.5).times(0.1),
        plan -> {
          double[][] left = product(x, plan);
          double[][] right = product(plan, y);
          double[][] residual = like(plan, (i, j) -> left[i][j] - right[i][j]);
          double[][] first = product(transpose(x), residual);
          double[][] second = product(residual, transpose(y));
          return like(plan, (i, j) -> 0.2 * (first[i][j] - second[i][j] - 0.5 * plan[i][j]));
        },
        1);
  }

  /** The library takes the weighted row and column means out of this gradient. */
  @Property(seed = "3", tries = 20)
  void gromovWassersteinFollowsItsCenteredGradient(
      @ForAll("positive") Instance p, @ForAll boolean symmetric) {
    double[][] rawX = random(p.a().length, p.a().length, p.seed());
    double[][] rawY = random(p.b().length, p.b().length, p.seed() + 1);
    double[][] x = like(rawX, (i, k) -> symmetric ? rawX[i][k] + rawX[k][i] : rawX[i][k]);
    double[][] y = like(rawY, (j, l) -> symmetric ? rawY[j][l] + rawY[l][j] : rawY[j][l]);
    assertFollows(
        SOLVER,
        p,
        Objective.gromovWasserstein(x, y, 0).times(0.1),
        plan -> centered(p, like(plan, (i, j) -> 0.1 * distortion(x, y, plan, i, j))),
        1);
    MirrorSolution solution =
        SOLVER.withMaxIterations(1).solve(Objective.gromovWasserstein(x, y, 0), p.a(), p.b());
    double[][] plan = solution.plan().toDense();
    double twice = Reference.cost(plan, like(plan, (i, j) -> distortion(x, y, plan, i, j)));
    assertThat(solution.objective()).isCloseTo(twice / 2, within(1e-12));
  }

  private static double distortion(double[][] x, double[][] y, double[][] plan, int i, int j) {
    return Reference.cost(
        plan,
        like(plan, (k, l) -> Math.pow(x[i][k] - y[j][l], 2) + Math.pow(x[k][i] - y[l][j], 2)));
  }

  private static double[][] centered(Instance p, double[][] g) {
    double[] rows = Reference.rowSums(like(g, (i, j) -> g[i][j] * p.b()[j]));
    double[] columns = Reference.columnSums(like(g, (i, j) -> g[i][j] * p.a()[i]));
    return like(g, (i, j) -> g[i][j] - rows[i] - columns[j]);
  }

  @Property(seed = "4", tries = 50)
  void aStepIsTheProximalStepUnderOneMarginal(@ForAll("positive") Instance p) {
    double[][] feasible = Reference.sinkhorn(p.cost(), p.a(), p.b(), 1, 100);
    MirrorStepper stepper = SOLVER.start(p.a(), p.b());
    for (int t = 1; t <= STEPS; t++) {
      double[][] before = stepper.plan().toDense();
      double[][] g = loss(p, t);
      stepper.step(g);
      double[][] after = stepper.plan().toDense();
      boolean columns = t % 2 == 1;
      double[] scaled = columns ? Reference.columnSums(after) : Reference.rowSums(after);
      assertThat(scaled).containsExactly(columns ? p.b() : p.a(), within(1e-14));
      assertThat(Arrays.stream(scaled).sum()).isCloseTo(1, within(1e-14));

      // Stationarity: this is the multiplier of the constraint, and so constant along each line.
      double size = size(t);
      double[][] slope = like(g, (i, j) -> size * g[i][j] + Math.log(after[i][j] / before[i][j]));
      double[][] multipliers = like(g, (i, j) -> columns ? slope[0][j] : slope[i][0]);
      assertThat(Reference.distance(slope, multipliers)).isLessThan(1e-11);

      // Lemma A.3.
      assertThat(PlainMirror.kl(feasible, before) - PlainMirror.kl(feasible, after))
          .isCloseTo(
              PlainMirror.kl(after, before)
                  + size * (Reference.cost(after, g) - Reference.cost(feasible, g)),
              within(1e-12));
    }
  }

  @Property(seed = "5", tries = 30)
  void withoutAGradientItIsSinkhorn(@ForAll("positive") Instance p) {
    // One step of size 1/ε gives the kernel, with its columns scaled.
    MirrorStepper stepper = SOLVER.withStepRule(StepRule.constant(10)).start(p.a(), p.b());
    stepper.step(p.cost());
    for (int t = 0; t < STEPS; t++) {
      assertSame(
          stepper.plan(),
          transpose(Reference.sinkhorn(transpose(p.cost()), p.b(), p.a(), 0.1, t)),
          1e-12);
      stepper.step();
      stepper.scale();
    }
  }

  @Property(seed = "6", tries = 15)
  void theEntropicLimitIsSinkhornsPlan(@ForAll("positive") Instance p) {
    double[][] expected = Reference.sinkhorn(p.cost(), p.a(), p.b(), 0.5, 200);
    MirrorSinkhorn solver = SOLVER.withStepRule(StepRule.stronglyConvex(0.5));
    for (int steps : new int[] {100, 10_000}) {
      Objective objective = Objective.entropic(Cost.of(p.cost()), 0.5);
      assertSame(
          solver.withMaxIterations(steps).solve(objective, p.a(), p.b()).plan(),
          expected,
          4.0 / steps);
    }
  }

  /** Proposition 2.1. */
  @Property(seed = "7", tries = 30)
  void penaltiesOnTheMarginalsChangeNoIterate(@ForAll("instances") Instance p) {
    Objective penalties =
        Objective.of(
            (plan, out) -> {
              double[] rows = Reference.rowSums(plan);
              double[] columns = Reference.columnSums(plan);
              for (int i = 0; i < rows.length; i++) {
                for (int j = 0; j < columns.length; j++) {
                  out[i][j] = 0.5 * (rows[i] - p.a()[i]) + Math.sinh(columns[j] - p.b()[j]);
                }
              }
            });
    assertFollows(
        SOLVER, p, Objective.linear(Cost.of(p.cost())).plus(penalties), plan -> p.cost(), 1);
  }

  @Property(seed = "8", tries = 60)
  void potentialsAloneGiveTheDenseIterate(
      @ForAll("instances") Instance p,
      @ForAll @IntRange(min = 1, max = 12) int steps,
      @ForAll @IntRange(min = 1, max = 3) int scalings) {
    MirrorSinkhorn solver = SOLVER.withMaxIterations(steps).withScalings(scalings);
    double[][] dense =
        solver.solve(Objective.linear(Cost.of(p.cost())), p.a(), p.b()).plan().toDense();
    assertSame(solver.solve(p.problem()).plan(), dense, 1e-12);
    assertSame(
        solver
            .withExecution(Execution.defaults().withMemoryBudget(0))
            .solve(p.cloudProblem())
            .plan(),
        dense,
        1e-12);
  }

  @Property(seed = "9", tries = 30)
  void costsAndPointsAreTheirGradients(@ForAll("instances") Instance p) {
    MirrorStepper stepper = SOLVER.start(p.a(), p.b());
    double[][] plan = PlainMirror.start(p);
    for (int t = 1; t <= STEPS; t++) {
      double[][] x = random(p.a().length, 3, p.seed() - t);
      double[][] y = random(p.b().length, 3, p.seed() + t);
      if (t % 3 == 0) {
        stepper.step(Cost.of(loss(p, t)));
        plan = PlainMirror.tilt(plan, loss(p, t), size(t));
      } else {
        stepper.stepOnPoints(x, y);
        plan = PlainMirror.tilt(plan, product(x, transpose(y)), -size(t));
      }
      plan = PlainMirror.scale(plan, p, t);
      assertSame(stepper.plan(), plan, 1e-12);
    }
  }

  @Property(seed = "10", tries = 30)
  void aSampledStepIsTheStepOnItsSparseGradient(
      @ForAll("positive") Instance p, @ForAll MirrorSinkhorn.Form form) {
    int sampleSize = 20;
    double[][] sparse = like(p.cost(), (i, j) -> 0);
    double dilution = (double) p.a().length * p.b().length / sampleSize;
    Objective objective =
        Objective.ofEntries(
            (i, j, masses) -> {
              double value = 0.1 * (p.cost()[i][j] + masses.get(i, j));
              sparse[i][j] += dilution * value;
              return value;
            });
    MirrorStepper stepper =
        SOLVER
            .withForm(form)
            .withSamplesPerScaling(1)
            .start(objective.subsampled(sampleSize), p.a(), p.b());
    double[][] plan = PlainMirror.start(p);
    for (int t = 1; t <= STEPS; t++) {
      Arrays.stream(sparse).forEach(row -> Arrays.fill(row, 0));
      stepper.step();
      plan = PlainMirror.scale(PlainMirror.tilt(plan, sparse, size(t)), p, t);
      assertSame(stepper.plan(), plan, 1e-12);
    }
  }

  @Property(seed = "11", tries = 50)
  void roundingIsFeasibleAndNear(@ForAll("instances") Instance p) {
    MirrorSolution solution =
        SOLVER.withMaxIterations(3).solve(Objective.linear(Cost.of(p.cost())), p.a(), p.b());
    for (Plan plan : List.of(solution.plan(), solution.averagePlan())) {
      double[][] raw = plan.toDense();
      assertThat(Reference.marginalError(plan.rounded().toDense(), p.a(), p.b())).isLessThan(1e-14);
      assertSame(plan.rounded(), raw, 2 * Reference.marginalError(raw, p.a(), p.b()) + 1e-14);
    }
  }

  @Property(seed = "12", tries = 30)
  void tensorsFollowThePlainIteration(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int axes) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] marginals = new double[axes][];
    Arrays.setAll(marginals, k -> MirrorBoundProperties.simplex(random, 2 + random.nextInt(3)));
    double[] tensor = PlainMirror.independent(marginals);
    double[] cost = random.doubles(tensor.length).toArray();
    for (int t = 1; t <= STEPS; t++) {
      tensor = PlainMirror.tensorStep(tensor, cost, size(t), marginals);
      TensorPlan plan =
          TensorMirrorSinkhorn.withDefaults()
              .withStepRule(StepRule.of(MirrorIdentityProperties::size))
              .withMaxIterations(t)
              .solve(TensorObjective.linear(cost), marginals)
              .plan();
      assertThat(plan.toArray()).containsExactly(tensor, within(1e-13));
      double[] rounded = plan.rounded().toArray();
      assertThat(Arrays.stream(rounded).min().orElseThrow()).isNotNegative();
      assertThat(PlainMirror.violation(rounded, marginals)).isLessThan(1e-14);
      assertThat(Reference.distance(rounded, tensor))
          .isLessThan(2 * PlainMirror.violation(tensor, marginals) + 1e-13);
    }
  }
}
