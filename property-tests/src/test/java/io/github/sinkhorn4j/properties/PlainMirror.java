package io.github.sinkhorn4j.properties;

import io.github.sinkhorn4j.CostFunction;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Mirror Sinkhorn as the paper prints it, sharing no code with the library. */
final class PlainMirror {
  private PlainMirror() {}

  static double[][] matrix(int rows, int columns, CostFunction entry) {
    return IntStream.range(0, rows)
        .mapToObj(i -> IntStream.range(0, columns).mapToDouble(j -> entry.cost(i, j)).toArray())
        .toArray(double[][]::new);
  }

  static double[][] like(double[][] shape, CostFunction entry) {
    return matrix(shape.length, shape[0].length, entry);
  }

  static double[][] product(double[][] x, double[][] y) {
    return matrix(
        x.length,
        y[0].length,
        (i, j) -> IntStream.range(0, y.length).mapToDouble(k -> x[i][k] * y[k][j]).sum());
  }

  static double[][] start(Instance p) {
    return like(p.cost(), (i, j) -> p.a()[i] * p.b()[j]);
  }

  static double[][] tilt(double[][] plan, double[][] gradient, double size) {
    return like(
        plan, (i, j) -> plan[i][j] == 0 ? 0 : plan[i][j] * Math.exp(-size * gradient[i][j]));
  }

  /** Scaling number t: the columns if it is odd, and else the rows. */
  static double[][] scale(double[][] plan, Instance p, long t) {
    double[] rows = Reference.rowSums(plan);
    double[] columns = Reference.columnSums(plan);
    return like(
        plan,
        (i, j) ->
            plan[i][j] == 0
                ? 0
                : plan[i][j] * (t % 2 == 1 ? p.b()[j] / columns[j] : p.a()[i] / rows[i]));
  }

  static double delta(double[]... marginals) {
    return Arrays.stream(marginals)
        .mapToDouble(
            w -> Arrays.stream(w).filter(x -> x > 0).map(x -> -Math.log(x)).max().orElseThrow())
        .sum();
  }

  static double[] flat(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
  }

  static double kl(double[][] p, double[][] q) {
    return Reference.kl(flat(p), flat(q));
  }

  /** The index along an axis of an entry of a row-major tensor. */
  static int index(double[][] marginals, int axis, int position) {
    int rest = position;
    for (int later = marginals.length - 1; later > axis; later--) {
      rest /= marginals[later].length;
    }
    return rest % marginals[axis].length;
  }

  static double[] independent(double[][] marginals) {
    double[] tensor =
        new double[Arrays.stream(marginals).mapToInt(w -> w.length).reduce(1, Math::multiplyExact)];
    Arrays.fill(tensor, 1);
    for (int axis = 0; axis < marginals.length; axis++) {
      for (int at = 0; at < tensor.length; at++) {
        tensor[at] *= marginals[axis][index(marginals, axis, at)];
      }
    }
    return tensor;
  }

  static double[] marginal(double[] tensor, double[][] marginals, int axis) {
    double[] sums = new double[marginals[axis].length];
    for (int at = 0; at < tensor.length; at++) {
      sums[index(marginals, axis, at)] += tensor[at];
    }
    return sums;
  }

  static double violation(double[] tensor, double[][] marginals) {
    return IntStream.range(0, marginals.length)
        .mapToDouble(k -> Reference.distance(marginal(tensor, marginals, k), marginals[k]))
        .sum();
  }

  /** One step on a tensor, which scales the axis that is furthest from its marginal. */
  static double[] tensorStep(double[] tensor, double[] cost, double size, double[][] marginals) {
    double[] next = new double[tensor.length];
    Arrays.setAll(next, at -> tensor[at] * Math.exp(-size * cost[at]));
    int worst = 0;
    for (int axis = 1; axis < marginals.length; axis++) {
      if (Reference.kl(marginals[axis], marginal(next, marginals, axis))
          > Reference.kl(marginals[worst], marginal(next, marginals, worst))) {
        worst = axis;
      }
    }
    double[] sums = marginal(next, marginals, worst);
    for (int at = 0; at < next.length; at++) {
      int k = index(marginals, worst, at);
      next[at] *= marginals[worst][k] / sums[k];
    }
    return next;
  }
}
