package io.github.sinkhorn4j.cli;

import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.cli.report.Side;
import io.github.sinkhorn4j.cli.report.Text;
import java.util.Arrays;

/**
 * A problem, with what its files say about it besides the numbers.
 *
 * @param description the problem in words
 */
record Instance(Problem problem, Side sources, Side targets, String description) {
  private static final double MASS_TOLERANCE = 1e-6;

  /** Refuses unequal total weights, in the command line's own terms. */
  Instance requireBalanced(String remedy) {
    double source = Arrays.stream(problem.sourceWeights()).sum();
    double target = Arrays.stream(problem.targetWeights()).sum();
    if (Math.abs(source - target) > MASS_TOLERANCE * Math.max(source, target)) {
      throw new IllegalArgumentException(
          "the source weights total "
              + Text.number(source, 10)
              + " but the target weights total "
              + Text.number(target, 10)
              + ". Use --normalize to scale both to 1"
              + remedy);
    }
    return this;
  }

  Instance withProblem(Problem changed) {
    return new Instance(changed, sources, targets, description);
  }
}
