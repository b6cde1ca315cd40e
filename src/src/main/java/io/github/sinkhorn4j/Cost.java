package io.github.sinkhorn4j;

import io.github.sinkhorn4j.internal.model.Costs;
import io.github.sinkhorn4j.internal.model.MatrixCost;

/**
 * The cost C_ij of moving a unit of mass from source i to target j. Every kind works with every
 * solver.
 *
 * <p>Entries are numbers within ±1e305, negative ones included, or +∞ to forbid a pair. Matrices
 * are not copied, and must not change while the cost or a result from it is in use. Points are
 * copied. Whether a computed cost is cached follows from {@link Execution#withMemoryBudget}.
 */
public sealed interface Cost permits MatrixCost {
  /**
   * A matrix with a row for each source. It is not copied.
   *
   * @throws IllegalArgumentException if it is empty or ragged, or holds NaN or −∞
   */
  static Cost of(double[][] matrix) {
    return Costs.of(matrix);
  }

  /**
   * A float32 matrix with a row for each source. It is not copied.
   *
   * @throws IllegalArgumentException if it is empty or ragged, or holds NaN or −∞
   */
  static Cost of(float[][] matrix) {
    return Costs.of(matrix);
  }

  /**
   * A matrix stored row after row. It is not copied.
   *
   * @throws IllegalArgumentException if its length is not rows·columns, or it holds NaN or −∞
   */
  static Cost of(int rows, int columns, double[] values) {
    return Costs.of(rows, columns, values);
  }

  /**
   * A float32 matrix stored row after row. It is not copied.
   *
   * @throws IllegalArgumentException if its length is not rows·columns, or it holds NaN or −∞
   */
  static Cost of(int rows, int columns, float[] values) {
    return Costs.of(rows, columns, values);
  }

  /**
   * The caller's function. A solver refuses a value of NaN or −∞ before it iterates.
   *
   * @throws IllegalArgumentException if a size is not positive
   */
  static Cost of(int rows, int columns, CostFunction function) {
    return Costs.of(rows, columns, function);
  }

  /**
   * |x_i − y_j|² between two clouds with a point in each row. The points are copied.
   *
   * @throws IllegalArgumentException as {@link #between} does
   */
  static Cost squaredEuclidean(double[][] x, double[][] y) {
    return between(x, y, Metric.SQUARED_EUCLIDEAN);
  }

  /**
   * A metric between two clouds with a point in each row. The points are copied.
   *
   * @throws IllegalArgumentException if a cloud is empty or ragged, the dimensions differ, a
   *     coordinate is not finite, or the distances overflow
   */
  static Cost between(double[][] x, double[][] y, Metric metric) {
    return Costs.between(x, y, metric);
  }

  /** The number of sources. */
  int rows();

  /** The number of targets. */
  int columns();

  /**
   * One entry, counted from 0.
   *
   * @throws IndexOutOfBoundsException if there is no such entry
   */
  double get(int source, int target);
}
