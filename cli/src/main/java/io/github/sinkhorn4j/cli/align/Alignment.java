package io.github.sinkhorn4j.cli.align;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Plan;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Status;
import io.github.sinkhorn4j.mirror.MirrorSinkhorn;
import io.github.sinkhorn4j.mirror.MirrorSolution;
import io.github.sinkhorn4j.mirror.MirrorStepper;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * A feasible plan between two data sets, and how the search for it ended.
 *
 * @param objective the recipe's objective at the plan
 */
public record Alignment(Plan plan, double objective, Status status, long iterations) {
  private static final long FINISHING_ITERATIONS = 1_000;

  /**
   * When to stop.
   *
   * @param tolerance the share of the mass that may move between two checks of a plan at rest
   * @param atLimit the status after all the steps
   */
  public record Limits(long steps, double seconds, double tolerance, Status atLimit) {
    /** So many steps, whatever happens. */
    public static Limits of(long steps) {
      return new Limits(steps, Double.POSITIVE_INFINITY, 0, Status.COMPLETED);
    }
  }

  /** Runs Mirror Sinkhorn, tells the listener of each step, and makes the last iterate feasible. */
  public static Alignment find(
      Recipe recipe,
      double[] a,
      double[] b,
      Execution execution,
      Limits limits,
      LongConsumer listener) {
    long start = System.nanoTime();
    MirrorStepper stepper =
        MirrorSinkhorn.withDefaults()
            .withExecution(execution)
            .withStepRule(recipe.rule())
            .start(recipe.objective(), a, b);
    double atRest = limits.tolerance * Arrays.stream(a).sum();
    Plan checked = stepper.plan();
    Status status = limits.atLimit;
    while (stepper.iterations() < limits.steps) {
      if ((System.nanoTime() - start) / 1e9 >= limits.seconds) {
        status = Status.TIME_LIMIT;
        break;
      }
      stepper.step();
      listener.accept(stepper.iterations());
      if (atRest > 0 && stepper.iterations() % recipe.checkInterval() == 0) {
        Plan before = checked;
        checked = stepper.plan();
        if (distance(before, checked) <= atRest) {
          status = Status.CONVERGED;
          break;
        }
      }
    }
    MirrorSolution solution = stepper.solution();
    Plan plan = feasible(solution.plan(), a, b, execution);
    return new Alignment(plan, solution.objectiveAt(plan), status, solution.iterations());
  }

  private static double distance(Plan first, Plan second) {
    double sum = 0;
    for (int i = 0; i < first.rows(); i++) {
      double[] x = first.row(i);
      double[] y = second.row(i);
      for (int j = 0; j < x.length; j++) {
        sum += Math.abs(x[j] - y[j]);
      }
    }
    return sum;
  }

  /**
   * Constant steps leave one marginal far off, and rounding alone would smear that much mass over
   * all pairs. So Sinkhorn first finds the feasible plan that is nearest in KL.
   */
  private static Plan feasible(Plan plan, double[] a, double[] b, Execution execution) {
    double[][] cost = plan.toDense();
    for (double[] row : cost) {
      Arrays.setAll(row, j -> -Math.log(Math.max(row[j], Double.MIN_NORMAL)));
    }
    return Sinkhorn.withDefaults()
        .withExecution(execution)
        .withEpsilon(1)
        .withMaxIterations(FINISHING_ITERATIONS)
        .solve(Problem.of(Cost.of(cost)).withWeights(a, b))
        .plan()
        .rounded();
  }
}
