package io.github.sinkhorn4j.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Estimate;
import io.github.sinkhorn4j.Metric;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.barycenter.Barycenter;
import io.github.sinkhorn4j.estimator.Deconvolution;
import io.github.sinkhorn4j.estimator.Estimator;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** An instance's a is the data μ, and its b the prior β. Potentials are relative to μ⊗β. */
@PropertyDefaults(tries = 40)
class EstimatorProperties {
  private static final double EPSILON = 0.1;
  private static final double SLACK = 1e-9;
  private static final Barycenter BARYCENTER =
      Barycenter.withDefaults().withEpsilon(EPSILON).withTolerance(1e-11);

  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(8, false);
  }

  private static double[] vector(int length, IntToDoubleFunction entry) {
    return IntStream.range(0, length).mapToDouble(entry).toArray();
  }

  private static double dot(double[] x, double[] y) {
    return Arrays.stream(vector(x.length, k -> x[k] * y[k])).sum();
  }

  /** The weights times exp(−energy/temperature), scaled to total 1. */
  private static double[] gibbs(double[] weights, double[] energy, double temperature) {
    double[] logs = vector(weights.length, j -> Math.log(weights[j]) - energy[j] / temperature);
    double total = Reference.logSumExp(logs);
    return vector(logs.length, j -> Math.exp(logs[j] - total));
  }

  private static double[][] histograms(Instance p, int count, int bins) {
    SplittableRandom random = new SplittableRandom(p.seed() + 1);
    return Stream.generate(() -> gibbs(vector(bins, j -> 1), random.doubles(bins).toArray(), 0.4))
        .limit(count)
        .toArray(double[][]::new);
  }

  private static Estimator estimator(double eta) {
    return Estimator.withDefaults().withEpsilon(EPSILON).withEta(eta).withTolerance(1e-12);
  }

  private static Estimate estimate(Instance p, double eta) {
    Estimate estimate = estimator(eta).withPrior(p.b()).solve(Cost.of(p.cost()), p.a());
    assertThat(estimate.status()).isEqualTo(Status.CONVERGED);
    return estimate;
  }

  /** OT_ε(μ, ν). */
  private static double transport(Instance p, double[] nu) {
    double[][] plan = Reference.sinkhorn(p.cost(), p.a(), nu, EPSILON, 1500);
    return Reference.cost(plan, p.cost()) + EPSILON * Reference.kl(plan, p.a(), nu);
  }

  private static double dual(Instance p, double[] f, double[] g, double tau) {
    double[] fitted = Reference.softMin(p.cost(), g, p.b(), EPSILON);
    double mass = dot(p.a(), vector(f.length, i -> Math.exp((f[i] - fitted[i]) / EPSILON)));
    double logS = Reference.logSumExp(vector(g.length, j -> Math.log(p.b()[j]) - g[j] / tau));
    return dot(p.a(), f) - EPSILON * mass + EPSILON - tau * logS;
  }

  private static double[] potential(Instance p, double[] nu, double tau) {
    return vector(nu.length, j -> -tau * Math.log(nu[j] / p.b()[j]));
  }

  @Property(seed = "1")
  void primalAndDualMeetAtTheEstimate(
      @ForAll("instances") Instance p,
      @ForAll @DoubleRange(min = 0.02, max = 2) double tau,
      @ForAll @DoubleRange(min = -5, max = 5) double shift) {
    Estimate estimate = estimate(p, EPSILON + tau);
    double[] nu = estimate.weights();
    double[] g = Arrays.stream(potential(p, nu, tau)).map(value -> value + shift).toArray();
    assertThat(estimate.objective().orElseThrow())
        .isCloseTo(dual(p, Reference.softMin(p.cost(), g, p.b(), EPSILON), g, tau), within(SLACK))
        .isCloseTo(transport(p, nu) + estimate.eta() * Reference.kl(nu, p.b()), within(SLACK));
  }

  @Property(seed = "2")
  void optimalPotentialsAreBounded(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = 0.02, max = 2) double tau) {
    double[] g = potential(p, estimate(p, EPSILON + tau).weights(), tau);
    double[] f = Reference.softMin(p.cost(), g, p.b(), EPSILON);
    DoubleSummaryStatistics costs =
        Arrays.stream(p.cost()).flatMapToDouble(Arrays::stream).summaryStatistics();
    double largestLogRatio = Arrays.stream(g).map(Math::abs).max().orElseThrow() / tau;
    double bound = EPSILON * largestLogRatio + 2 * (costs.getMax() - costs.getMin());
    for (int i = 0; i < f.length; i++) {
      for (int j = 0; j < g.length; j++) {
        assertThat(Math.abs(f[i] + g[j] - p.cost()[i][j])).isLessThan(bound + SLACK);
      }
    }
  }

  @Property(seed = "3")
  void theDualGapBoundsTheDivergence(
      @ForAll("instances") Instance p,
      @ForAll @DoubleRange(min = 0.02, max = 2) double tau,
      @ForAll @IntRange(max = 3) int closeness) {
    Estimate best = estimate(p, EPSILON + tau);
    SplittableRandom random = new SplittableRandom(p.seed());
    double noise = Math.pow(10, -closeness);
    double[] g =
        Arrays.stream(potential(p, best.weights(), tau))
            .map(value -> value + noise * random.nextDouble())
            .toArray();
    double[] f =
        Arrays.stream(Reference.softMin(p.cost(), g, p.b(), EPSILON))
            .map(value -> value - noise * random.nextDouble(0.01))
            .toArray();
    assertThat(tau * Reference.kl(best.weights(), gibbs(p.b(), g, tau)))
        .isLessThan(best.objective().orElseThrow() - dual(p, f, g, tau) + SLACK);
  }

  @Property(seed = "4")
  void theObjectiveIsStronglyConvex(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = 0.02, max = 0.5) double eta) {
    Estimate best = estimate(p, eta);
    double[] other = histograms(p, 1, p.b().length)[0];
    assertThat(
            transport(p, other) + eta * Reference.kl(other, p.b()) - best.objective().orElseThrow())
        .isGreaterThan(eta * Reference.kl(other, best.weights()) - SLACK);
  }

  @Property(seed = "5")
  void sinkhornsPotentialBalancesThePrior(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = 0.05, max = 2) double eta) {
    double[] nu = estimate(p, eta).weights();
    double[] g =
        Sinkhorn.withDefaults()
            .withEpsilon(EPSILON)
            .withTolerance(1e-12)
            .solve(Problem.of(Cost.of(p.cost())).withWeights(p.a(), nu))
            .potentials()
            .target();
    assertThat(gibbs(p.b(), g, eta)).containsExactly(nu, within(1e-8));
  }

  @Property(seed = "6")
  void deconvolutionMinimizesBothLikelihoodAndTransport(@ForAll("instances") Instance p) {
    Estimate best =
        Deconvolution.withDefaults()
            .withEpsilon(EPSILON)
            .withTolerance(1e-10)
            .solve(Cost.of(p.cost()), p.a());
    assertThat(best.status()).isEqualTo(Status.CONVERGED);
    double least = best.objective().orElseThrow();
    assertThat(least).isCloseTo(likelihood(p, best.weights()), within(SLACK));

    double[] nu = p.b();
    double[] q = Reference.columnSums(Reference.sinkhorn(p.cost(), p.a(), nu, EPSILON, 0));
    assertThat(likelihood(p, nu))
        .isCloseTo(transport(p, q) + EPSILON * Reference.kl(q, nu), within(SLACK))
        .isBetween(least - SLACK, transport(p, nu) + SLACK);

    // At the maximum no bin can raise the likelihood: the ratio of EM is at most 1.
    double[] f = Reference.softMin(p.cost(), new double[nu.length], best.weights(), EPSILON);
    assertThat(
            Arrays.stream(Reference.softMin(Reference.transpose(p.cost()), f, p.a(), EPSILON))
                .min()
                .orElseThrow())
        .isGreaterThan(-SLACK);
  }

  private static double likelihood(Instance p, double[] nu) {
    return dot(p.a(), Reference.softMin(p.cost(), new double[nu.length], nu, EPSILON));
  }

  @Property(seed = "7")
  void mixtureWeightsAnswerTheirOwnPotential(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = 0.02, max = 2) double tau) {
    double[][] components = histograms(p, 3, p.b().length);
    double[] prior = {0.2, 0.3, 0.5};
    Estimate estimate =
        estimator(EPSILON + tau)
            .withComponents(components)
            .withPrior(prior)
            .solve(Cost.of(p.cost()), p.a());
    double[] nu = estimate.weights();
    double[] theta = estimate.mixtureWeights().orElseThrow();
    double[][] byBin = Reference.transpose(components);
    assertThat(nu).containsExactly(vector(nu.length, j -> dot(byBin[j], theta)), within(1e-14));
    double[] row = Reference.sinkhorn(p.cost(), p.a(), nu, EPSILON, 1500)[0];
    double[] g =
        vector(nu.length, j -> p.cost()[0][j] + EPSILON * Math.log(row[j] / dot(byBin[j], prior)));
    assertThat(theta)
        .containsExactly(gibbs(prior, vector(3, k -> dot(components[k], g)), tau), within(1e-8));
  }

  @Property(seed = "8")
  void theBarycenterOfDiracsIsGibbs(
      @ForAll("instances") Instance p, @ForAll @DoubleRange(min = 0.02, max = 2) double eta) {
    int count = p.a().length;
    double[][] diracs =
        IntStream.range(0, count)
            .mapToObj(k -> vector(count, i -> i == k ? 1 : 0))
            .toArray(double[][]::new);
    double[][] cost = Reference.transpose(p.cost());
    assertThat(
            BARYCENTER.withEta(eta).withPrior(p.b()).solve(Cost.of(cost), diracs, p.a()).weights())
        .containsExactly(
            gibbs(p.b(), vector(cost.length, j -> dot(cost[j], p.a())), eta), within(SLACK));
  }

  @Property(seed = "9")
  void theBarycenterIsTheLimitOfBregmanProjections(@ForAll("instances") Instance p) {
    double[][] histograms = histograms(p, 3, p.b().length);
    double[] weights = {0.7, 0.1, 0.2};
    int bins = p.a().length;
    double[] ones = vector(bins, i -> 1);
    double[][] transposed = Reference.transpose(p.cost());
    double[][] own = new double[3][bins];
    double[] mean = {};
    for (int t = 0; t < 1500; t++) {
      Arrays.setAll(
          own,
          k ->
              Reference.softMin(
                  p.cost(),
                  Reference.softMin(transposed, own[k], ones, EPSILON),
                  histograms[k],
                  EPSILON));
      double[] latest = vector(bins, i -> dot(weights, vector(3, k -> own[k][i])));
      Arrays.setAll(own, k -> vector(bins, i -> own[k][i] - latest[i]));
      mean = latest;
    }
    assertThat(BARYCENTER.solve(Cost.of(p.cost()), histograms, weights).weights())
        .containsExactly(gibbs(ones, mean, EPSILON), within(1e-8));
  }

  @Property(seed = "10")
  void aGridEqualsItsMatrix(
      @ForAll("instances") Instance p,
      @ForAll boolean squared,
      @ForAll @DoubleRange(min = 0.02, max = 2) double epsilon) {
    int[] shape = {p.a().length, 2, p.b().length};
    Cost grid =
        Cost.grid(
            shape,
            new double[] {0.3, 1, 0.2},
            squared ? Metric.SQUARED_EUCLIDEAN : Metric.MANHATTAN);
    Cost dense = Cost.of(grid.rows(), grid.rows(), grid::get);
    double[][] histograms = histograms(p, 2, grid.rows());
    Barycenter solver = BARYCENTER.withEpsilon(epsilon).withTolerance(1e-9);
    assertThat(solver.solve(grid, histograms).weights())
        .containsExactly(solver.solve(dense, histograms).weights(), within(1e-7));
  }
}
