package example;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.Locale;

/** Moves two distant points by (1, 1) each, which costs 2. */
public final class Example {
  private Example() {}

  public static void main(String[] args) {
    double[][] x = {{0, 0}, {10, 0}};
    double[][] y = {{1, 1}, {11, 1}};
    Problem problem = Problem.of(Cost.squaredEuclidean(x, y));
    // Twice, to show that the warning comes once.
    for (double epsilon : new double[] {1, 0.1}) {
      Sinkhorn solver = Sinkhorn.withDefaults().withEpsilon(epsilon);
      Solution solution = solver.solve(problem);
      System.out.printf(
          Locale.ROOT,
          "%s %.2f %s%n",
          solution.status(),
          solution.cost(),
          solver.execution().kernelName());
    }
  }
}
