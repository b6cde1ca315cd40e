package io.github.sinkhorn4j.exact;

import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.internal.model.MatrixCost;
import io.github.sinkhorn4j.internal.model.Settings;
import io.github.sinkhorn4j.internal.sweep.CappedCost;
import io.github.sinkhorn4j.internal.sweep.CostMatrix;
import io.github.sinkhorn4j.internal.sweep.CostSummary;
import io.github.sinkhorn4j.internal.sweep.Vectors;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;

/**
 * Guesses the target potential by a rough entropic solve, at an ε so small that each row's mass
 * lies on about as many arcs as the simplex lists. A poor guess costs time, never accuracy.
 */
final class EntropicStart {
  private static final double TOLERANCE = 3e-3;
  private static final int MAX_ITERATIONS = 200;

  // The constants below are in units of the pricing scale.
  private static final double EPSILON = 0.25;

  // Costs further than this from the cheapest would swamp the potentials.
  private static final double WIDEST_SPAN = 0x1p24;

  // What such costs, and forbidden pairs, become. The potentials can grow as large as this.
  private static final double CAP = 0x1p10;

  // Beyond this, or below its inverse, a scale might give an ε or a cap that is out of range.
  private static final double SAFE_SCALE = 1e295;

  private EntropicStart() {}

  /** Returns whether a guess is possible for costs of this {@linkplain Pricing#scale scale}. */
  static boolean suits(double scale) {
    return scale < SAFE_SCALE && scale > 1 / SAFE_SCALE;
  }

  static double[] guess(Network network, double scale, Settings settings) {
    CostMatrix cost = network.cost();
    CostSummary summary = cost.summary(network.engine());
    double span = summary.max() - summary.min();
    boolean wide = span > WIDEST_SPAN * scale;
    double[] offsets = new double[cost.columns()];
    if (wide || summary.hasForbiddenPairs()) {
      offsets = summary.columnOffsets();
      double cap = Math.max(CAP * scale, wide ? 0 : span);
      cost =
          new CappedCost(
              cost.shifted(summary.rowOffsets(), offsets), cap, Double.POSITIVE_INFINITY);
    }
    Problem problem =
        Problem.of(new MatrixCost(cost))
            .withWeights(network.sources().weights(), network.targets().weights())
            .normalized();
    Solution solution = roughSolver(settings).withEpsilon(EPSILON * scale).solve(problem);
    return Vectors.plus(offsets, 1, solution.potentials().target());
  }

  private static Sinkhorn roughSolver(Settings settings) {
    Execution execution = settings.execution().withPrecision(Precision.FLOAT32);
    Sinkhorn sinkhorn =
        Sinkhorn.withDefaults()
            .withExecution(execution)
            .withTolerance(TOLERANCE)
            .withMaxIterations(MAX_ITERATIONS);
    return settings.timeLimit() == null ? sinkhorn : sinkhorn.withTimeLimit(settings.timeLimit());
  }
}
