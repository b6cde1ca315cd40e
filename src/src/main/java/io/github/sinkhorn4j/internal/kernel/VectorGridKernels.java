package io.github.sinkhorn4j.internal.kernel;

import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.LANES;
import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.SPECIES;
import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.exp2;
import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.fma;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** The grid kernels on vectors. They give the same bits as their scalar twins. */
final class VectorGridKernels implements GridKernels {
  @Override
  public void maxima(double[] panel, int length, double[] costs, int from, double[] maxima) {
    for (int p = 0; p < WIDTH; p += 2 * LANES) {
      maximaOfLanes(panel, p, length, costs, from, maxima);
    }
  }

  private static void maximaOfLanes(
      double[] panel, int p, int length, double[] costs, int from, double[] maxima) {
    DoubleVector left = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
    DoubleVector right = left;
    for (int j = 0; j < length; j++) {
      DoubleVector cost = DoubleVector.broadcast(SPECIES, costs[from + j]);
      DoubleVector x = DoubleVector.fromArray(SPECIES, panel, j * WIDTH + p).sub(cost);
      DoubleVector y = DoubleVector.fromArray(SPECIES, panel, j * WIDTH + p + LANES).sub(cost);
      left = left.blend(x, left.lt(x));
      right = right.blend(y, right.lt(y));
    }
    left.intoArray(maxima, p);
    right.intoArray(maxima, p + LANES);
  }

  @Override
  public int firstReaching(
      double[] panel, double[] costs, int from, double[] thresholds, int start, int end, int step) {
    int first = end;
    for (int p = 0; p < WIDTH; p += LANES) {
      first = firstOfLanes(panel, p, costs, from, thresholds, start, first, step);
    }
    return first;
  }

  private static int firstOfLanes(
      double[] panel,
      int p,
      double[] costs,
      int from,
      double[] thresholds,
      int start,
      int end,
      int step) {
    DoubleVector threshold = DoubleVector.fromArray(SPECIES, thresholds, p);
    for (int j = start; j != end; j += step) {
      DoubleVector value =
          DoubleVector.fromArray(SPECIES, panel, j * WIDTH + p).sub(costs[from + j]);
      if (value.compare(VectorOperators.GE, threshold).anyTrue()) {
        return j;
      }
    }
    return end;
  }

  @Override
  public void exponentiate(
      double[] panel,
      double[] costs,
      int from,
      double[] references,
      double scale,
      double[] terms,
      int low,
      int high) {
    double factor = Exp2.doubleFactor(scale);
    for (int at = low * WIDTH; at < high * WIDTH; at += LANES) {
      DoubleVector exponent =
          DoubleVector.fromArray(SPECIES, panel, at)
              .sub(costs[from + at / WIDTH])
              .sub(DoubleVector.fromArray(SPECIES, references, at & (WIDTH - 1)));
      exp2(exponent.mul(factor)).intoArray(terms, at);
    }
  }

  @Override
  public void combine(
      double[] weights, int from, double[] terms, int low, int high, double[] sums, int to) {
    for (int p = 0; p < WIDTH; p += 2 * LANES) {
      combineLanes(weights, from, terms, p, low, high, sums, to + p);
    }
  }

  private static void combineLanes(
      double[] weights, int from, double[] terms, int p, int low, int high, double[] sums, int to) {
    DoubleVector left0 = DoubleVector.broadcast(SPECIES, FLOOR);
    DoubleVector left1 = left0;
    DoubleVector left2 = left0;
    DoubleVector left3 = left0;
    DoubleVector right0 = left0;
    DoubleVector right1 = left0;
    DoubleVector right2 = left0;
    DoubleVector right3 = left0;
    for (int j = low; j < high; j++) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, terms, j * WIDTH + p);
      DoubleVector y = DoubleVector.fromArray(SPECIES, terms, j * WIDTH + p + LANES);
      DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[from + j * ROWS]);
      left0 = fma(weight, x, left0);
      right0 = fma(weight, y, right0);
      weight = DoubleVector.broadcast(SPECIES, weights[from + j * ROWS + 1]);
      left1 = fma(weight, x, left1);
      right1 = fma(weight, y, right1);
      weight = DoubleVector.broadcast(SPECIES, weights[from + j * ROWS + 2]);
      left2 = fma(weight, x, left2);
      right2 = fma(weight, y, right2);
      weight = DoubleVector.broadcast(SPECIES, weights[from + j * ROWS + 3]);
      left3 = fma(weight, x, left3);
      right3 = fma(weight, y, right3);
    }
    left0.intoArray(sums, to);
    right0.intoArray(sums, to + LANES);
    left1.intoArray(sums, to + WIDTH);
    right1.intoArray(sums, to + WIDTH + LANES);
    left2.intoArray(sums, to + 2 * WIDTH);
    right2.intoArray(sums, to + 2 * WIDTH + LANES);
    left3.intoArray(sums, to + 3 * WIDTH);
    right3.intoArray(sums, to + 3 * WIDTH + LANES);
  }
}
