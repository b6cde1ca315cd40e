package io.github.sinkhorn4j.experiments.annealed;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.annealed.AnnealedSinkhorn;
import io.github.sinkhorn4j.annealed.Annealing;
import io.github.sinkhorn4j.exact.ExactTransport;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A problem whose costs span [0, 1], and its exact optimum. */
record Trial(Problem problem, double optimum) {
  /** Normal costs, and weights drawn uniformly and normalised. */
  static Trial random(int size, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] costs = new double[size * size];
    Arrays.setAll(costs, k -> random.nextGaussian());
    return of(
        scaled(size, costs)
            .withWeights(random.doubles(size).toArray(), random.doubles(size).toArray())
            .normalized());
  }

  /** Points in the unit square against points on its inscribed circle, with equal weights. */
  static Trial geometric(int size, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] square =
        Stream.generate(() -> random.doubles(2).toArray()).limit(size).toArray(double[][]::new);
    double[][] circle =
        random
            .doubles(size, 0, 2 * Math.PI)
            .mapToObj(angle -> new double[] {(1 + Math.cos(angle)) / 2, (1 + Math.sin(angle)) / 2})
            .toArray(double[][]::new);
    Cost distances = Cost.squaredEuclidean(square, circle);
    double[] costs = new double[size * size];
    Arrays.setAll(costs, k -> distances.get(k / size, k % size));
    return of(scaled(size, costs));
  }

  private static Problem scaled(int size, double[] costs) {
    DoubleSummaryStatistics range = Arrays.stream(costs).summaryStatistics();
    Arrays.setAll(costs, k -> (costs[k] - range.getMin()) / (range.getMax() - range.getMin()));
    return Problem.of(Cost.of(size, size, costs));
  }

  private static Trial of(Problem problem) {
    return new Trial(problem, ExactTransport.withDefaults().solve(problem).cost());
  }

  /** The iterates of one run at these increasing steps. */
  List<Solution> iterates(AnnealedSinkhorn solver, double... steps) {
    Annealing run = solver.start(problem);
    Solution[] iterates = new Solution[steps.length];
    for (int k = 0; k < steps.length; k++) {
      while (run.iterations() < steps[k]) {
        run.step();
      }
      iterates[k] = run.solution();
    }
    return List.of(iterates);
  }

  /** By how much the rounded iterate at each step costs more than the optimum. */
  double[] excess(AnnealedSinkhorn solver, double... steps) {
    return iterates(solver, steps).stream()
        .mapToDouble(iterate -> iterate.plan().rounded().cost() - optimum)
        .toArray();
  }
}
