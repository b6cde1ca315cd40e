package io.github.sinkhorn4j.cli.align;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.mirror.Objective;
import io.github.sinkhorn4j.mirror.StepRule;
import java.util.Arrays;

/**
 * An objective that compares two neighbour graphs, with the steps that suit it. Neither objective
 * is convex, and larger steps end in worse local minima.
 *
 * @param steps the default limit
 * @param checkInterval the steps between looks at whether the plan still moves. It is even, because
 *     odd and even iterates differ by their scalings.
 */
public record Recipe(Objective objective, StepRule rule, long steps, int checkInterval) {
  public static final double DEFAULT_EPSILON = 1e-3;
  public static final double DEFAULT_LAMBDA = 3;
  public static final int PROCRUSTES_NEIGHBORS = 5;

  private static final double GROMOV_STEP = 50;
  private static final int GROMOV_STEPS = 40;
  private static final int MOST_GROMOV_STEPS = 2_000;
  private static final double PROCRUSTES_STEP = 0.3;

  /** An eighth of the points, or more of a few. */
  public static int gromovNeighbors(int points) {
    return Math.max((points + 7) / 8, Math.min(5, points / 2 + 1));
  }

  /**
   * Entropic Gromov-Wasserstein, given the distances within each side.
   *
   * @param epsilon for a plan of mass 1
   */
  public static Recipe gromov(
      Cost source,
      Cost target,
      int sourceNeighbors,
      int targetNeighbors,
      double epsilon,
      double mass) {
    // The plan forgets its start in about 1/(size·ε) steps, so a small ε needs more of them.
    double slowness = DEFAULT_EPSILON / epsilon;
    return new Recipe(
        Objective.gromovWasserstein(
            NeighborGraph.distancesWithoutTies(source, sourceNeighbors),
            NeighborGraph.distancesWithoutTies(target, targetNeighbors),
            epsilon * mass),
        StepRule.constant(GROMOV_STEP * Math.min(1, slowness) / mass),
        Math.min(MOST_GROMOV_STEPS, Math.round(GROMOV_STEPS * Math.max(1, slowness))),
        20);
  }

  /** The Procrustes relaxation, given the distances within each side. */
  public static Recipe procrustes(
      Cost source, Cost target, int sourceNeighbors, int targetNeighbors, double lambda) {
    // K_X·P sums over n points and P·K_Y over m, so they are comparable only after this scaling.
    double balance = Math.sqrt((double) target.rows() / source.rows());
    return new Recipe(
        Objective.procrustes(
            scaled(NeighborGraph.distancesWithoutTies(source, sourceNeighbors), balance),
            scaled(NeighborGraph.distancesWithoutTies(target, targetNeighbors), 1 / balance),
            lambda),
        StepRule.relative(t -> PROCRUSTES_STEP),
        10_000,
        100);
  }

  private static double[][] scaled(double[][] matrix, double factor) {
    for (double[] row : matrix) {
      Arrays.setAll(row, j -> factor * row[j]);
    }
    return matrix;
  }
}
