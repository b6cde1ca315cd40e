package io.github.sinkhorn4j.mirror;

import io.github.sinkhorn4j.Plan;
import io.github.sinkhorn4j.internal.sweep.Vectors;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Seeded inputs for the tests of this package. */
final class Fixtures {
  private Fixtures() {}

  static double[][] random(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(() -> random.doubles(columns).toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  /** With equal marginals, the optimum of this cost is 0. */
  static double[][] zeroDiagonal(int size, long seed) {
    double[][] cost = random(size, size, seed);
    for (int i = 0; i < size; i++) {
      cost[i][i] = 0;
    }
    return cost;
  }

  static double[] weights(int size, long seed) {
    return Vectors.normalized(random(1, size, seed)[0]);
  }

  static double[] uniform(int size) {
    return Vectors.filled(size, 1.0 / size);
  }

  static double distance(Plan first, Plan second) {
    return Vectors.sum(
        Vectors.of(first.rows(), i -> Vectors.distance(first.row(i), second.row(i))));
  }
}
