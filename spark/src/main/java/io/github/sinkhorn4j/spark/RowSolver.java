package io.github.sinkhorn4j.spark;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import io.github.sinkhorn4j.Bounds;
import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Kernel;
import io.github.sinkhorn4j.Metric;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Solver;
import io.github.sinkhorn4j.TransportSolver;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.internal.model.Checks;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** Solves the problem of one row with the library's own solvers. See {@link SinkhornFunctions}. */
final class RowSolver {
  static final StructType RESULT =
      new StructType()
          .add("status", StringType)
          .add("cost", DoubleType)
          .add("objective", DoubleType)
          .add("lower_bound", DoubleType)
          .add("upper_bound", DoubleType)
          .add("marginal_error", DoubleType)
          .add("iterations", LongType)
          .add("epsilon", DoubleType)
          .add("error", StringType);

  private enum Method {
    AUTO,
    SCALING,
    LOG,
    EXACT
  }

  private RowSolver() {}

  static Row solveClouds(Row call) {
    return solve(
        new Arguments(call),
        given ->
            Cost.between(
                given.matrix("source"),
                given.matrix("target"),
                given.choice("metric", Metric.class).orElse(Metric.SQUARED_EUCLIDEAN)));
  }

  static Row solveMatrix(Row call) {
    return solve(new Arguments(call), given -> Cost.of(given.matrix("cost")));
  }

  private static Row solve(Arguments given, Function<Arguments, Cost> cost) {
    try {
      return describe(solver(given).solve(problem(given, cost.apply(given))));
    } catch (IllegalArgumentException bad) {
      return RowFactory.create("error", null, null, null, null, null, null, null, bad.getMessage());
    }
  }

  private static Problem problem(Arguments given, Cost cost) {
    Problem problem = Problem.of(cost);
    problem = given.vector("source_weights").map(problem::withSourceWeights).orElse(problem);
    problem = given.vector("target_weights").map(problem::withTargetWeights).orElse(problem);
    if (given.get("normalize", Boolean.class).orElse(false)) {
      problem = problem.normalized();
    }
    double rho = given.number("rho").orElse(Double.POSITIVE_INFINITY);
    return problem.withRho(
        given.number("source_rho").orElse(rho), given.number("target_rho").orElse(rho));
  }

  private static TransportSolver solver(Arguments given) {
    Method method = given.choice("method", Method.class).orElse(Method.AUTO);
    if (method == Method.EXACT) {
      return limited(ExactTransport.withDefaults(), given);
    }
    Sinkhorn solver = Sinkhorn.withDefaults().withMethod(Sinkhorn.Method.valueOf(method.name()));
    solver = given.number("epsilon").map(solver::withEpsilon).orElse(solver);
    solver = given.number("tolerance").map(solver::withTolerance).orElse(solver);
    return limited(solver, given);
  }

  private static <S extends Solver<S>> S limited(S unlimited, Arguments given) {
    S solver = unlimited.withExecution(execution(given));
    solver = given.get("max_iterations", Long.class).map(solver::withMaxIterations).orElse(solver);
    return given
        .number("time_limit")
        .map(seconds -> Math.ceil(1e9 * Checks.positive("the time limit", seconds)))
        .map(nanos -> Duration.ofNanos(nanos.longValue()))
        .map(solver::withTimeLimit)
        .orElse(solver);
  }

  private static Execution execution(Arguments given) {
    // The optimiser evaluates calls on constants in the driver, outside any task.
    TaskContext task = TaskContext.get();
    int threads = task == null ? 1 : Math.max(1, task.cpus());
    // Other tasks, and Spark's own storage, share the heap.
    Runtime runtime = Runtime.getRuntime();
    int tasks = Math.max(1, runtime.availableProcessors() / threads);
    return Execution.defaults()
        .withThreads(threads)
        .withMemoryBudget(runtime.maxMemory() / 4 / tasks)
        .withPrecision(given.choice("precision", Precision.class).orElse(Precision.FLOAT64))
        .withKernel(given.choice("kernel", Kernel.class).orElse(Kernel.AUTO));
  }

  private static Row describe(Solution solution) {
    Bounds bounds = solution.problem().isBalanced() ? solution.bounds() : null;
    return RowFactory.create(
        solution.status().name().toLowerCase(Locale.ROOT),
        solution.cost(),
        solution.objective(),
        bounds == null ? null : bounds.lower(),
        bounds == null ? null : bounds.upper(),
        solution.marginalError(),
        solution.iterations(),
        solution.epsilon(),
        null);
  }
}
