package io.github.sinkhorn4j.properties;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.flow.mincost.CapacityScalingMinimumCostFlow;
import org.jgrapht.alg.flow.mincost.MinimumCostFlowProblem;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/** Plain implementations that share no code with the library. */
public final class Reference {
  private Reference() {}

  /**
   * The entropic plan after so many textbook log-domain iterations from g = 0, with the rows fitted
   * last.
   */
  public static double[][] sinkhorn(
      double[][] cost, double[] a, double[] b, double epsilon, int iterations) {
    double[][] transposed = transpose(cost);
    double[] g = new double[b.length];
    double[] f = softMin(cost, g, b, epsilon);
    for (int t = 0; t < iterations; t++) {
      g = softMin(transposed, f, a, epsilon);
      f = softMin(cost, g, b, epsilon);
    }
    double[][] plan = new double[a.length][b.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        plan[i][j] = a[i] * b[j] * Math.exp((f[i] + g[j] - cost[i][j]) / epsilon);
      }
    }
    return plan;
  }

  /** −ε log Σ_j weights_j exp((potential_j − cost_ij)/ε) for each row. */
  public static double[] softMin(
      double[][] cost, double[] potential, double[] weights, double epsilon) {
    double[] out = new double[cost.length];
    double[] exponents = new double[weights.length];
    for (int i = 0; i < cost.length; i++) {
      for (int j = 0; j < weights.length; j++) {
        exponents[j] = Math.log(weights[j]) + (potential[j] - cost[i][j]) / epsilon;
      }
      out[i] = -epsilon * logSumExp(exponents);
    }
    return out;
  }

  public static double logSumExp(double[] x) {
    double max = Double.NEGATIVE_INFINITY;
    for (double value : x) {
      max = Math.max(max, value);
    }
    double sum = 0;
    for (double value : x) {
      sum += Math.exp(value - max);
    }
    return Double.isInfinite(max) ? max : max + Math.log(sum);
  }

  /**
   * The exact optimum by JGraphT's minimum-cost flow, for weights that are whole counts out of
   * {@link Instance#UNITS}. Good to about 1e-9 for costs near 1.
   */
  public static double exactCost(double[][] cost, double[] a, double[] b) {
    Graph<Integer, DefaultWeightedEdge> graph =
        new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    IntStream.range(0, a.length + b.length).forEach(graph::addVertex);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        if (Double.isFinite(cost[i][j])) {
          graph.setEdgeWeight(graph.addEdge(i, a.length + j), cost[i][j]);
        }
      }
    }
    Function<Integer, Integer> supply =
        node ->
            (int) Math.round(Instance.UNITS * (node < a.length ? a[node] : -b[node - a.length]));
    // Without capacity scaling, which can wrongly find a feasible problem infeasible.
    return new CapacityScalingMinimumCostFlow<Integer, DefaultWeightedEdge>(1)
            .getMinimumCostFlow(
                new MinimumCostFlowProblem.MinimumCostFlowProblemImpl<>(
                    graph, supply, edge -> Instance.UNITS))
            .getCost()
        / Instance.UNITS;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] transposed = new double[matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix[0].length; j++) {
        transposed[j][i] = matrix[i][j];
      }
    }
    return transposed;
  }

  public static double[] rowSums(double[][] matrix) {
    return Arrays.stream(matrix).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
  }

  public static double[] columnSums(double[][] matrix) {
    return rowSums(transpose(matrix));
  }

  /** The L1 distance. */
  public static double distance(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(k -> Math.abs(x[k] - y[k])).sum();
  }

  /** The entrywise L1 distance. */
  public static double distance(double[][] x, double[][] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> distance(x[i], y[i])).sum();
  }

  /** ‖P1 − a‖₁ + ‖Pᵀ1 − b‖₁. */
  public static double marginalError(double[][] plan, double[] a, double[] b) {
    return distance(rowSums(plan), a) + distance(columnSums(plan), b);
  }

  /** ⟨P, C⟩ over the entries with mass. */
  public static double cost(double[][] plan, double[][] cost) {
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      for (int j = 0; j < plan[i].length; j++) {
        sum += plan[i][j] == 0 ? 0 : plan[i][j] * cost[i][j];
      }
    }
    return sum;
  }

  /** Σ p log(p/q) − p + q. */
  public static double kl(double[] p, double[] q) {
    return IntStream.range(0, p.length)
        .mapToDouble(k -> (p[k] == 0 ? 0 : p[k] * Math.log(p[k] / q[k])) - p[k] + q[k])
        .sum();
  }

  /** KL(P ‖ a⊗b). */
  public static double kl(double[][] plan, double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .mapToDouble(i -> kl(plan[i], Arrays.stream(b).map(weight -> a[i] * weight).toArray()))
        .sum();
  }
}
