package io.github.sinkhorn4j.properties;

import static io.github.sinkhorn4j.properties.AnnealingReference.matrix;
import static io.github.sinkhorn4j.properties.Reference.columnSums;
import static io.github.sinkhorn4j.properties.Reference.distance;
import static io.github.sinkhorn4j.properties.Reference.rowSums;
import static io.github.sinkhorn4j.properties.Reference.transpose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class UnbalancedProperties {
  private static final double EPSILON = 0.1;
  private static final Sinkhorn TIGHT =
      Sinkhorn.withDefaults().withEpsilon(EPSILON).withTolerance(1e-12);

  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(15, true);
  }

  @Provide
  Arbitrary<Double> rhos() {
    return Arbitraries.of(1e-3, 0.1, 2.0, Double.POSITIVE_INFINITY);
  }

  private static double[] scaled(double[] x, double factor) {
    return Arrays.stream(x).map(value -> factor * value).toArray();
  }

  /** ρ·KL, which is 0 for a hard marginal that is met. */
  private static double penalty(double rho, double[] masses, double[] weights) {
    return Double.isInfinite(rho) ? 0 : rho * Reference.kl(masses, weights);
  }

  /** The objective of the solution's plan, by its definition. */
  private static double primal(Solution solution, double[][] cost) {
    Problem problem = solution.problem();
    double[][] plan = solution.plan().toDense();
    double[] a = problem.sourceWeights();
    double[] b = problem.targetWeights();
    return Reference.cost(plan, cost)
        + solution.epsilon() * Reference.kl(plan, a, b)
        + penalty(problem.sourceRho(), rowSums(plan), a)
        + penalty(problem.targetRho(), columnSums(plan), b);
  }

  @Property(seed = "1")
  void everyMethodFindsTheFixedPointOfTheTextbookIteration(
      @ForAll("instances") Instance p,
      @ForAll("rhos") double rho,
      @ForAll @DoubleRange(min = 0.01, max = 1) double otherRho,
      @ForAll boolean swap,
      @ForAll @DoubleRange(min = 0.1, max = 5) double mass,
      @ForAll Sinkhorn.Method method) {
    double sourceRho = swap ? otherRho : rho;
    double targetRho = swap ? rho : otherRho;
    double[] a = scaled(p.a(), 0.7);
    double[] b = scaled(p.b(), mass);
    double[] f = new double[a.length];
    double[] g = new double[b.length];
    for (int t = 0; t < 350; t++) {
      f = scaled(Reference.softMin(p.cost(), g, b, EPSILON), 1 / (1 + EPSILON / sourceRho));
      g =
          scaled(
              Reference.softMin(transpose(p.cost()), f, a, EPSILON), 1 / (1 + EPSILON / targetRho));
    }
    Solution solution =
        TIGHT.withMethod(method).solve(p.problem().withWeights(a, b).withRho(sourceRho, targetRho));
    double[] source = solution.potentials().source();
    double[] target = solution.potentials().target();
    double[][] gibbs =
        matrix(
            p,
            (i, j) -> a[i] * b[j] * Math.exp((source[i] + target[j] - p.cost()[i][j]) / EPSILON));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(source).containsExactly(f, within(1e-8));
    assertThat(target).containsExactly(g, within(1e-8));
    assertThat(distance(solution.plan().toDense(), gibbs)).isLessThan(1e-10);
    assertThat(solution.objective()).isCloseTo(primal(solution, p.cost()), within(1e-10));
  }

  @Property(seed = "2")
  void aStoppedSolveReportsTheObjectiveOfItsOwnPlan(
      @ForAll("instances") Instance p,
      @ForAll("rhos") double sourceRho,
      @ForAll("rhos") double targetRho,
      @ForAll @IntRange(min = 1, max = 4) int iterations) {
    Problem problem = p.problem().withRho(sourceRho, targetRho);
    Solution solution = TIGHT.withMaxIterations(iterations).solve(problem);
    assertThat(solution.objective()).isCloseTo(primal(solution, p.cost()), within(1e-10));
  }

  /** At a tiny ε the primal and dual values must still meet, with or without an outlier. */
  @Property(seed = "3", tries = 60)
  void aSmallEpsilonLeavesNoDualityGap(
      @ForAll("instances") Instance p,
      @ForAll @IntRange(min = -6, max = -2) int epsilonPower,
      @ForAll @IntRange(min = -2, max = 3) int rhoPower,
      @ForAll boolean outlier) {
    double rho = Math.pow(10, rhoPower);
    double[][] cost = matrix(p, (i, j) -> p.cost()[i][j] + (outlier && i == 1 ? 1e8 : 0));
    Problem problem = p.problem(cost).withTargetWeights(scaled(p.b(), 1.5)).withRho(rho);
    Solution solution =
        TIGHT.withEpsilon(Math.pow(10, epsilonPower)).withTolerance(1e-8).solve(problem);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.objective()).isCloseTo(primal(solution, cost), within(1e-9 * (1 + rho)));
  }

  @Property(seed = "4")
  void aGrowingRhoGivesTheBalancedPlan(
      @ForAll("instances") Instance p, @ForAll @IntRange(min = 2, max = 30) int power) {
    double rho = Math.pow(10, power);
    Solution balanced = TIGHT.solve(p.problem());
    Solution relaxed = TIGHT.solve(p.cloudProblem().withRho(rho));
    assertThat(relaxed.status()).isEqualTo(Status.CONVERGED);
    assertThat(distance(relaxed.plan().toDense(), balanced.plan().toDense()))
        .isLessThan(5 / rho + 1e-10);
    assertThat(balanced.objective() - relaxed.objective()).isBetween(-1e-10, 5 / rho + 1e-10);
  }
}
