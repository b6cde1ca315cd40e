package io.github.sinkhorn4j.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Metric;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.sinkhorn.Divergence;
import io.github.sinkhorn4j.sinkhorn.EntropicMap;
import io.github.sinkhorn4j.sinkhorn.Gradient;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import io.github.sinkhorn4j.sinkhorn.SinkhornDivergence;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class DivergenceProperties {
  private static final double EPSILON = 0.1;
  private static final double STEP = 1e-6;
  private static final Sinkhorn SINKHORN =
      Sinkhorn.withDefaults().withEpsilon(EPSILON).withTolerance(1e-13);
  private static final SinkhornDivergence DIVERGENCE =
      SinkhornDivergence.withDefaults().withEpsilon(EPSILON).withTolerance(1e-13);

  /** Two weighted clouds, with all else that defines their problem. */
  record Pair(double[][] x, double[][] y, double[] a, double[] b, Metric metric, double rho) {
    Problem problem() {
      return Problem.of(Cost.between(x, y, metric)).withWeights(a, b).withRho(rho);
    }

    Pair sources() {
      return new Pair(x, x, a, a, metric, rho);
    }

    Pair swapped() {
      return new Pair(y, x, b, a, metric, rho);
    }

    Pair moved(double step, Pair by) {
      return new Pair(
          plus(x, step, by.x),
          plus(y, step, by.y),
          plus(a, step, by.a),
          plus(b, step, by.b),
          metric,
          rho);
    }

    /** A random change of everything, which keeps a balanced problem balanced. */
    Pair direction(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      double[] da = Arrays.stream(a).map(weight -> weight * random.nextDouble(-1, 1)).toArray();
      double[] db = Arrays.stream(b).map(weight -> weight * random.nextDouble(-1, 1)).toArray();
      double surplus = Double.isInfinite(rho) ? (sum(da) - sum(db)) / sum(b) : 0;
      return new Pair(noise(x, random), noise(y, random), da, plus(db, surplus, b), metric, rho);
    }

    private static double[][] noise(double[][] like, SplittableRandom random) {
      return Arrays.stream(like)
          .map(point -> random.doubles(point.length, -1, 1).toArray())
          .toArray(double[][]::new);
    }
  }

  @Provide
  Arbitrary<Pair> pairs() {
    return Instance.upTo(10, true)
        .flatMap(
            p ->
                Arbitraries.of(Metric.class)
                    .flatMap(
                        metric ->
                            Arbitraries.of(0.3, 20.0, Double.POSITIVE_INFINITY)
                                .map(rho -> pair(p, metric, rho))));
  }

  /** The total masses are not 1, and differ if they may. */
  private static Pair pair(Instance p, Metric metric, double rho) {
    double[] b = plus(p.b(), Double.isInfinite(rho) ? 1 : -0.2, p.b());
    return new Pair(p.x(), p.y(), plus(p.a(), 1, p.a()), b, metric, rho);
  }

  private static double sum(double[] x) {
    return Arrays.stream(x).sum();
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(k -> x[k] + factor * y[k]).toArray();
  }

  private static double[][] plus(double[][] x, double factor, double[][] y) {
    return IntStream.range(0, x.length)
        .mapToObj(i -> plus(x[i], factor, y[i]))
        .toArray(double[][]::new);
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(k -> x[k] * y[k]).sum();
  }

  private static double dot(double[][] x, double[][] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> dot(x[i], y[i])).sum();
  }

  private static double objective(Pair pair) {
    return SINKHORN.solve(pair.problem()).objective();
  }

  private static void assertDerivative(
      Gradient gradient, ToDoubleFunction<Pair> function, Pair at, long seed) {
    Pair direction = at.direction(seed);
    DoubleUnaryOperator along = step -> function.applyAsDouble(at.moved(step, direction));
    double difference = (along.applyAsDouble(STEP) - along.applyAsDouble(-STEP)) / (2 * STEP);
    assertThat(
            dot(gradient.sourcePoints(), direction.x)
                + dot(gradient.targetPoints(), direction.y)
                + dot(gradient.sourceWeights(), direction.a)
                + dot(gradient.targetWeights(), direction.b))
        .isCloseTo(difference, within(1e-6));
  }

  @Property(seed = "1")
  void isMadeOfThreeObjectivesAndIsSymmetric(@ForAll("pairs") Pair pair) {
    Divergence divergence = DIVERGENCE.solve(pair.problem());
    double source = objective(pair.sources());
    double target = objective(pair.swapped().sources());
    double masses = EPSILON / 2 * Math.pow(sum(pair.a) - sum(pair.b), 2);
    assertThat(divergence.status()).isEqualTo(Status.CONVERGED);
    assertThat(divergence.sourceObjective()).isCloseTo(source, within(1e-10));
    assertThat(divergence.targetObjective()).isCloseTo(target, within(1e-10));
    assertThat(divergence.value())
        .isPositive()
        .isCloseTo(objective(pair) - source / 2 - target / 2 + masses, within(1e-10))
        .isCloseTo(DIVERGENCE.solve(pair.swapped().problem()).value(), within(1e-10));
  }

  @Property(seed = "2")
  void isZeroOnEqualInputsInAnyOrder(
      @ForAll("pairs") Pair pair, @ForAll @IntRange(min = -5, max = 2) int power) {
    SinkhornDivergence solver = SinkhornDivergence.withDefaults().withEpsilon(Math.pow(10, power));
    Divergence same = solver.solve(pair.sources().problem());
    assertThat(same.status()).isEqualTo(Status.CONVERGED);
    assertThat(same.value()).isZero();
    assertThat(AnnealingReference.entries(same.gradient().sourcePoints())).containsOnly(0.0);

    int n = pair.a.length;
    double[][] y = IntStream.range(0, n).mapToObj(i -> pair.x[n - 1 - i]).toArray(double[][]::new);
    double[] b = IntStream.range(0, n).mapToDouble(i -> pair.a[n - 1 - i]).toArray();
    Divergence reversed =
        solver.solve(new Pair(pair.x, y, pair.a, b, pair.metric, pair.rho).problem());
    assertThat(reversed.status()).isEqualTo(Status.CONVERGED);
    assertThat(reversed.value()).isBetween(0.0, 1e-9);
  }

  /** The three objectives are taken apart, since the value itself is kept from falling below 0. */
  @Property(seed = "3")
  void isNotNegativeNearEqualInputs(
      @ForAll("pairs") Pair pair, @ForAll @IntRange(min = -8, max = -1) int power) {
    Pair same = pair.sources();
    Pair near = same.moved(Math.pow(10, power), same.direction(power));
    Divergence divergence = DIVERGENCE.solve(near.problem());
    double masses = EPSILON / 2 * Math.pow(sum(near.a) - sum(near.b), 2);
    double selves = (divergence.sourceObjective() + divergence.targetObjective()) / 2;
    assertThat(divergence.objective() - selves + masses).isGreaterThan(-1e-13);
    assertThat(divergence.value()).isNotNegative();
  }

  @Property(seed = "4")
  void theObjectivesGradientMatchesFiniteDifferences(
      @ForAll("pairs") Pair pair, @ForAll long seed) {
    Gradient gradient = Gradient.of(SINKHORN.solve(pair.problem()));
    assertDerivative(gradient, DivergenceProperties::objective, pair, seed);
  }

  @Property(seed = "5")
  void theDivergencesGradientMatchesFiniteDifferences(
      @ForAll("pairs") Pair pair, @ForAll long seed) {
    Gradient gradient = DIVERGENCE.solve(pair.problem()).gradient();
    assertDerivative(gradient, moved -> DIVERGENCE.solve(moved.problem()).value(), pair, seed);
  }

  /** A new point is treated as a point of the problem whose weight is too small to matter. */
  @Property(seed = "6")
  void theMapAtANewPointIsThatOfAFaintOne(@ForAll("pairs") Pair pair) {
    double[] a = Arrays.copyOf(pair.a, pair.a.length + 1);
    double[][] x = Arrays.copyOf(pair.x, a.length);
    a[pair.a.length] = 1e-15;
    x[pair.a.length] = new double[] {1.2, 0.3};
    Solution solution = SINKHORN.solve(pair.problem());
    Solution wider =
        SINKHORN.solve(new Pair(x, pair.y, a, pair.b, pair.metric, pair.rho).problem());
    EntropicMap map = EntropicMap.of(solution);

    double[] f = map.sourcePotential(x);
    double[] expected = wider.potentials().source();
    assertThat(Arrays.copyOf(f, pair.a.length))
        .containsExactly(solution.potentials().source(), within(1e-9));
    assertThat(f[pair.a.length] - f[0])
        .isCloseTo(expected[pair.a.length] - expected[0], within(1e-9));
    assertThat(map.targetPotential(pair.y))
        .containsExactly(solution.potentials().target(), within(1e-9));
    assertThat(map.transportMap(x)[pair.a.length])
        .containsExactly(wider.plan().barycentricMap(pair.y)[pair.a.length], within(1e-9));
    double[][] back = EntropicMap.of(SINKHORN.solve(pair.swapped().problem())).transportMap(pair.y);
    assertThat(Reference.distance(map.reverseMap(pair.y), back)).isLessThan(1e-8);
  }
}
