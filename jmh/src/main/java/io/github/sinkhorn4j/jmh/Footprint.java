package io.github.sinkhorn4j.jmh;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Solves between two 3-D clouds in a JVM of its own, and measures the time and the live heap. */
public final class Footprint {
  private Footprint() {}

  /** What a solve took. */
  record Measurement(String status, long iterations, double seconds, double megabytes) {}

  static Measurement measure(
      String heap,
      int points,
      Precision precision,
      Sinkhorn.Method method,
      double epsilon,
      int maxIterations)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "--add-modules",
                "jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                Footprint.class.getName(),
                "" + points,
                precision.name(),
                method.name(),
                "" + epsilon,
                "" + maxIterations)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String[] words =
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .strip()
            .split(" ", -1);
    if (process.waitFor() != 0) {
      throw new IOException("the solve failed in a heap of " + heap);
    }
    return new Measurement(
        words[0],
        Long.parseLong(words[1]),
        Double.parseDouble(words[2]),
        Double.parseDouble(words[3]));
  }

  public static void main(String[] args) {
    Sinkhorn solver =
        Sinkhorn.withDefaults()
            .withExecution(Execution.defaults().withPrecision(Precision.valueOf(args[1])))
            .withMethod(Sinkhorn.Method.valueOf(args[2]))
            .withEpsilon(Double.parseDouble(args[3]))
            .withMaxIterations(Long.parseLong(args[4]));
    Timing.warmUp(3, () -> solver.solve(problem(512)));
    Problem problem = problem(Integer.parseInt(args[0]));
    long[] peak = {0};
    long[] collecting = {0};
    long start = System.nanoTime();
    Solution solution =
        solver
            .withProgress(
                progress -> {
                  if (progress.iteration() % 16 == 2) {
                    long before = System.nanoTime();
                    System.gc();
                    peak[0] =
                        Math.max(
                            peak[0],
                            ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
                    collecting[0] += System.nanoTime() - before;
                  }
                })
            .solve(problem);
    System.out.println(
        solution.status()
            + " "
            + solution.iterations()
            + " "
            + (System.nanoTime() - start - collecting[0]) * 1e-9
            + " "
            + peak[0] / 1048576.0);
  }

  private static Problem problem(int points) {
    return Problem.of(
        Cost.squaredEuclidean(
            Workloads.uniform(points, 3, 1), Workloads.twoGaussians(points, 3, 2)));
  }
}
