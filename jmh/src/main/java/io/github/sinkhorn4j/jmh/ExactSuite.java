package io.github.sinkhorn4j.jmh;

import static io.github.sinkhorn4j.jmh.Workloads.twoGaussians;
import static io.github.sinkhorn4j.jmh.Workloads.uniform;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.cli.io.Inputs;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.experiments.Options;
import io.github.sinkhorn4j.experiments.Report;
import java.io.IOException;
import java.util.function.Supplier;

/** Exact transport beside POT's network simplex. Parts: large, other, growth. */
public final class ExactSuite {
  private static final ExactTransport EXACT = ExactTransport.withDefaults();
  private static final double NO_TARGET = 0;

  private final Report report;
  private final Peer peer;

  private ExactSuite(Report report, Peer peer) {
    this.report = report;
    this.peer = peer;
  }

  public static void main(String[] args) throws IOException {
    Options options = Options.parse(args);
    Report report = new Report(options, "exact", "Exact transport", "jmh/run exact --data DATA");
    Problem warmUp =
        Problem.of(Cost.squaredEuclidean(uniform(1500, 2, 1), twoGaussians(1500, 2, 2)));
    Timing.warmUp(3, () -> EXACT.solve(warmUp));
    if (options.wants("large") || options.wants("other")) {
      try (Peer peer = new Peer("exact.py")) {
        new ExactSuite(report, peer).compare(options);
      }
    }
    if (options.wants("growth")) {
      growth(report);
    }
    report.write();
  }

  private void compare(Options options) throws IOException {
    report
        .paragraph(peer.description())
        .paragraph(
            """
            The time from the points or the matrix to the plan, with uniform weights, against
            `ot.dist` and `ot.emd`. Clouds are uniform against two Gaussians, with the squared
            Euclidean cost. Times are medians after a warm-up; POT solves each large problem once.
            POT's simplex uses one thread, as ours does; our entropic start and pricing use all. The
            last column is the relative difference between the two optimal costs.
            """);
    if (options.wants("large")) {
      table("Large problems");
      clouds("2-D clouds", uniform(4096, 2, 1), twoGaussians(4096, 2, 2), 1, 5);
      clouds("3-D clouds", uniform(4096, 3, 1), twoGaussians(4096, 3, 2), 1, 5);
      randomMatrix(4096, 1, 5);
    }
    if (options.wants("other")) {
      table("Other sizes and shapes");
      clouds("2-D clouds", uniform(512, 2, 1), twoGaussians(512, 2, 2), 15, NO_TARGET);
      clouds("2-D clouds", uniform(64, 2, 1), twoGaussians(64, 2, 2), 1000, 1);
      randomMatrix(64, 1000, 1);
      clouds("2-D clouds", uniform(8, 2, 1), twoGaussians(8, 2, 2), 1000, NO_TARGET);
      clouds("Points on a line", uniform(1000, 1, 1), twoGaussians(1000, 1, 2), 3, NO_TARGET);
      clouds("2-D clouds", uniform(10_000, 2, 1), twoGaussians(20, 2, 2), 3, NO_TARGET);
      clouds("2-D clouds", uniform(20, 2, 1), twoGaussians(10_000, 2, 2), 3, NO_TARGET);
      if (options.data().isPresent()) {
        Inputs inputs = Inputs.withDefaults();
        double[][] low = inputs.points(options.dataFile("digits-low.csv")).values();
        double[][] high = inputs.points(options.dataFile("digits-high.csv")).values();
        clouds("64-D digits", low, high, 5, NO_TARGET);
      }
    }
  }

  private void table(String title) {
    report
        .section(title)
        .table("Problem", "Size", "Ours, ms", "POT, ms", "Speed-up", "Target", "Costs differ by");
  }

  private void clouds(String name, double[][] x, double[][] y, int calls, double target)
      throws IOException {
    peer.send("x", x);
    peer.send("y", y);
    row(name, () -> Cost.squaredEuclidean(x, y), peer.call("clouds", calls), calls, target);
  }

  private void randomMatrix(int size, int calls, double target) throws IOException {
    double[][] matrix = uniform(size, size, 3);
    peer.send("x", matrix);
    row("Random matrix", () -> Cost.of(matrix), peer.call("matrix", calls), calls, target);
  }

  private void row(String name, Supplier<Cost> cost, double[] theirs, int calls, double target) {
    Runnable solve = () -> EXACT.solve(Problem.of(cost.get()));
    Timing.warmUp(0.7, solve);
    double seconds = Timing.medianSeconds(Math.max(calls, 3), solve);
    Solution solution = EXACT.solve(Problem.of(cost.get()));
    double ratio = theirs[0] / seconds;
    report.row(
        name,
        solution.plan().rows() + " × " + solution.plan().columns(),
        1e3 * seconds,
        1e3 * theirs[0],
        Report.times(ratio),
        target == NO_TARGET ? "" : (int) target + "×: " + (ratio >= target ? "met" : "missed"),
        Math.abs(solution.cost() / theirs[1] - 1));
  }

  private static void growth(Report report) {
    report
        .section("Without a stored matrix")
        .paragraph(
            """
            3-D clouds as above, solved once each with a memory budget of 512 MB. The gap is that
            between the plan's cost and the dual value of its c-transformed potentials, relative to
            the cost.
            """)
        .table("Points a side", "A dense cost would take, GB", "Seconds", "Pivots", "Gap");
    ExactTransport solver = EXACT.withExecution(Execution.defaults().withMemoryBudget(512L << 20));
    for (int size : new int[] {10_000, 20_000, 30_000}) {
      Problem problem =
          Problem.of(Cost.squaredEuclidean(uniform(size, 3, 1), twoGaussians(size, 3, 2)));
      long start = System.nanoTime();
      Solution solution = solver.solve(problem);
      double seconds = (System.nanoTime() - start) * 1e-9;
      report.row(
          (double) size,
          8e-9 * size * size,
          seconds,
          (double) solution.iterations(),
          solution.bounds().relativeGap());
    }
  }
}
