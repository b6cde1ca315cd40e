package io.github.sinkhorn4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import io.github.sinkhorn4j.annealed.AnnealedSinkhorn;
import io.github.sinkhorn4j.annealed.Variant;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.mirror.MirrorSinkhorn;
import io.github.sinkhorn4j.online.OnlineSinkhorn;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every solver of a balanced problem promises, wherever it stops. */
class SolverContractTest {
  private static final int PROBLEMS = Integer.getInteger("contract.problems", 60);

  static Stream<Named<Solver<?>>> solvers() {
    List<Named<Solver<?>>> solvers = new ArrayList<>();
    for (Sinkhorn.Method method : Sinkhorn.Method.values()) {
      solvers.add(named(method.name(), Sinkhorn.withDefaults().withMethod(method)));
    }
    for (Variant variant : Variant.values()) {
      solvers.add(named(variant.name(), AnnealedSinkhorn.withDefaults().withVariant(variant)));
    }
    solvers.add(named("exact", ExactTransport.withDefaults()));
    solvers.add(named("mirror", MirrorSinkhorn.withDefaults()));
    solvers.add(named("online", OnlineSinkhorn.withDefaults().withBatchSize(8)));
    return solvers.stream();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void awkwardProblemsOnALineGetValidBoundsAndAFeasiblePlan(Solver<?> solver) {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Line line = Line.draw(random);
      Execution execution =
          Execution.defaults()
              .withPrecision(Precision.values()[random.nextInt(2)])
              .withMemoryBudget(random.nextBoolean() ? 0 : 1 << 20);
      Solver<?> limited = solver.withExecution(execution).withMaxIterations(1 + random.nextInt(60));
      Solution solution = ((TransportSolver) limited).solve(line.problem(random.nextInt(3)));
      String name = "seed " + seed + ": " + solution;

      assertThat(solution.cost()).as(name).isFinite();
      assertThat(solution.objective()).as(name).isFinite();
      assertThat(solution.marginalError())
          .as(name)
          .isCloseTo(line.error(solution.plan()), within(1e-9));
      if (solution.status() == Status.CONVERGED) {
        assertThat(solution.marginalError())
            .as(name)
            .isLessThanOrEqualTo(execution.precision() == Precision.FLOAT32 ? 1e-4 : 1e-6);
      }
      assertThat(line.error(solution.plan().rounded())).as(name).isLessThan(1e-12);
      double optimum = line.optimum();
      double roundOff = 1e-12 * line.largestCost();
      assertThat(solution.bounds().lower()).as(name).isLessThanOrEqualTo(optimum + roundOff);
      assertThat(solution.bounds().upper()).as(name).isGreaterThanOrEqualTo(optimum - roundOff);
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void anInterruptedThreadGetsAResultAndKeepsItsFlag(Solver<?> solver) {
    Thread.currentThread().interrupt();
    try {
      Solution solution = ((TransportSolver) solver).solve(Samples.clouds(20, 30));
      assertThat(solution.status()).isEqualTo(Status.INTERRUPTED);
      assertThat(solution.plan().rounded().marginalError()).isLessThan(1e-12);
      assertThat(Thread.currentThread().isInterrupted()).isTrue();
    } finally {
      Thread.interrupted();
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void unequalTotalsAndBadCostFunctionsAreRefused(Solver<?> solver) {
    TransportSolver transport = (TransportSolver) solver;
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> transport.solve(Samples.clouds(2, 2).withSourceWeights(new double[] {1, 2})))
        .withMessageContaining("3.0");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> transport.solve(Problem.of(Cost.of(3, 3, (i, j) -> i + j == 4 ? Double.NaN : 1))))
        .withMessageContaining("row 2, column 2");
  }

  /** Sorted points on a line, for which the squared distance makes the monotone plan optimal. */
  private record Line(double[] x, double[] y, double[] a, double[] b) {
    static Line draw(SplittableRandom random) {
      double scale = pick(random, 1, 1, 1e-40, 1e40);
      double origin = pick(random, 0, 0, 1e6);
      double[] x = points(random, origin, scale);
      double[] y = points(random, origin + pick(random, 0, 0, 1e4), scale);
      double mass = pick(random, 1, 1e-30, 1e30);
      return new Line(x, y, weights(random, x.length, mass), weights(random, y.length, mass));
    }

    private static double pick(SplittableRandom random, double... values) {
      return values[random.nextInt(values.length)];
    }

    private static double[] points(SplittableRandom random, double origin, double scale) {
      // Few distinct places give duplicates and ties.
      int places = (int) pick(random, 1, 4, 1000, 1000);
      return random
          .ints((int) pick(random, 1, 2, 7, 19), 0, places)
          .sorted()
          .mapToDouble(k -> scale * (origin + (double) k / places))
          .toArray();
    }

    private static double[] weights(SplittableRandom random, int count, double mass) {
      double[] weights =
          random.doubles(count).map(w -> w * pick(random, 1, 1, 1, 0, 1e-25)).toArray();
      weights[random.nextInt(count)] = 1;
      double total = Arrays.stream(weights).sum();
      return Arrays.stream(weights).map(w -> w / total * mass).toArray();
    }

    double cost(int i, int j) {
      return (x[i] - y[j]) * (x[i] - y[j]);
    }

    /** What moving all the mass over the largest distance would cost. */
    double largestCost() {
      return Arrays.stream(a).sum() * Math.max(cost(0, y.length - 1), cost(x.length - 1, 0));
    }

    Problem problem(int kind) {
      double[][] matrix = new double[x.length][y.length];
      for (int i = 0; i < x.length; i++) {
        for (int j = 0; j < y.length; j++) {
          matrix[i][j] = cost(i, j);
        }
      }
      List<Cost> costs =
          List.of(
              Cost.of(matrix),
              Cost.of(x.length, y.length, this::cost),
              Cost.squaredEuclidean(cloud(x), cloud(y)));
      return Problem.of(costs.get(kind)).withWeights(a, b);
    }

    private static double[][] cloud(double[] places) {
      return Arrays.stream(places).mapToObj(place -> new double[] {place}).toArray(double[][]::new);
    }

    double optimum() {
      double[] supply = a.clone();
      double[] demand = b.clone();
      double total = 0;
      for (int i = 0; i < x.length; i++) {
        for (int j = 0; j < y.length; j++) {
          double moved = Math.min(supply[i], demand[j]);
          supply[i] -= moved;
          demand[j] -= moved;
          total += moved * cost(i, j);
        }
      }
      return total;
    }

    double error(Plan plan) {
      double[][] dense = plan.toDense();
      double error = 0;
      for (int i = 0; i < a.length; i++) {
        error += Math.abs(Arrays.stream(dense[i]).sum() - a[i]);
      }
      for (int j = 0; j < b.length; j++) {
        int column = j;
        error += Math.abs(Arrays.stream(dense).mapToDouble(row -> row[column]).sum() - b[j]);
      }
      return error / Arrays.stream(a).sum();
    }
  }
}
