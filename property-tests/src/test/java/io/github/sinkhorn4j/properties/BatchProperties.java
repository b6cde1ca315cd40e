package io.github.sinkhorn4j.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.TransportSolver;
import io.github.sinkhorn4j.batch.Batch;
import io.github.sinkhorn4j.batch.Outcome;
import io.github.sinkhorn4j.batch.Pairwise;
import io.github.sinkhorn4j.batch.PairwiseCosts;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class BatchProperties {
  @Provide
  Arbitrary<Instance> instances() {
    return Instance.upTo(24, true);
  }

  @Provide
  Arbitrary<List<Instance>> batches() {
    return instances().list().ofMaxSize(12);
  }

  @Property(seed = "1", tries = 60)
  void aBatchEqualsOneSolveAfterAnother(
      @ForAll("batches") List<Instance> batch,
      @ForAll boolean exact,
      @ForAll @IntRange(min = 1, max = 6) int threads) {
    TransportSolver solver = exact ? ExactTransport.withDefaults() : Sinkhorn.withDefaults();
    List<Problem> problems = batch.stream().map(Instance::problem).toList();
    List<Outcome> outcomes =
        Batch.of(solver).withExecution(Execution.defaults().withThreads(threads)).solve(problems);
    assertThat(outcomes).hasSameSizeAs(problems);
    for (int k = 0; k < problems.size(); k++) {
      Solution alone = solver.solve(problems.get(k));
      Solution together = outcomes.get(k).orElseThrow();
      assertThat(together.toString()).isEqualTo(alone.toString());
      assertThat(together.plan().toDense()).isDeepEqualTo(alone.plan().toDense());
    }
  }

  @Property(seed = "2", tries = 100)
  void pairwiseEqualsOneSolveAfterAnotherAtAnyScale(
      @ForAll("instances") Instance p,
      @ForAll @DoubleRange(min = -4, max = 1) double logEpsilon,
      @ForAll @IntRange(min = -200, max = 200) int costPower,
      @ForAll @DoubleRange(min = -100, max = 100) double offset,
      @ForAll @IntRange(min = -30, max = 3) int massPower) {
    double scale = Math.pow(10, costPower);
    double mass = Math.pow(10, massPower);
    double epsilon = scale * Math.pow(10, logEpsilon);
    Cost cost = Cost.of(p.a().length, p.b().length, (i, j) -> scale * (p.cost()[i][j] + offset));
    double[][] sources = rotations(p.a(), mass);
    double[][] targets = rotations(p.b(), mass);
    PairwiseCosts found =
        Pairwise.withDefaults()
            .withEpsilon(epsilon)
            .withTolerance(1e-8)
            .solve(cost, sources, targets);
    assertThat(found.status()).isEqualTo(Status.CONVERGED);
    Sinkhorn sinkhorn = Sinkhorn.withDefaults().withEpsilon(epsilon).withTolerance(1e-8);
    for (int i = 0; i < sources.length; i++) {
      for (int j = 0; j < targets.length; j++) {
        Solution alone = sinkhorn.solve(Problem.of(cost).withWeights(sources[i], targets[j]));
        assertThat(found.costs()[i][j]).isCloseTo(alone.cost(), within(1e-6 * scale * mass));
        assertThat(found.objectives()[i][j])
            .isCloseTo(alone.objective(), within(1e-6 * scale * mass));
      }
    }
  }

  @Property(seed = "3", tries = 40)
  void pairwiseEqualsTheTextbookIteration(@ForAll("instances") Instance p) {
    double[][] plan = Reference.sinkhorn(p.cost(), p.a(), p.b(), 0.3, 150);
    PairwiseCosts found =
        Pairwise.withDefaults()
            .withEpsilon(0.3)
            .withTolerance(1e-11)
            .solve(Cost.of(p.cost()), new double[][] {p.a()}, new double[][] {p.b()});
    double cost = Reference.cost(plan, p.cost());
    assertThat(found.costs()[0][0]).isCloseTo(cost, within(1e-9));
    assertThat(found.objectives()[0][0])
        .isCloseTo(cost + 0.3 * Reference.kl(plan, p.a(), p.b()), within(1e-9));
  }

  private static double[][] rotations(double[] weights, double mass) {
    double[][] rotated = new double[2][];
    Arrays.setAll(
        rotated,
        by ->
            IntStream.range(0, weights.length)
                .mapToDouble(k -> mass * weights[(k + by) % weights.length])
                .toArray());
    return rotated;
  }
}
