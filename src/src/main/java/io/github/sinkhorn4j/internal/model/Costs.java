package io.github.sinkhorn4j.internal.model;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.CostFunction;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Metric;
import io.github.sinkhorn4j.internal.sweep.CloudCost;
import io.github.sinkhorn4j.internal.sweep.CostMatrix;
import io.github.sinkhorn4j.internal.sweep.CostSummary;
import io.github.sinkhorn4j.internal.sweep.FunctionCost;
import io.github.sinkhorn4j.internal.sweep.Slabs;
import io.github.sinkhorn4j.internal.sweep.StoredCost;
import io.github.sinkhorn4j.internal.sweep.StoredFloatCost;
import io.github.sinkhorn4j.internal.sweep.Vectors;
import java.util.Arrays;
import java.util.List;

/** Checks the caller's input and builds costs from it. See {@link Cost}. */
public final class Costs {
  private static final String MATRIX = "the cost matrix";

  private Costs() {}

  public static Cost of(double[][] matrix) {
    int columns = Checks.rectangular(MATRIX, matrix, row -> row.length);
    return checked(new StoredCost(new Slabs<>(List.of(matrix), 1, matrix.length, columns)));
  }

  public static Cost of(float[][] matrix) {
    int columns = Checks.rectangular(MATRIX, matrix, row -> row.length);
    return checked(new StoredFloatCost(new Slabs<>(List.of(matrix), 1, matrix.length, columns)));
  }

  public static Cost of(int rows, int columns, double[] values) {
    return checked(new StoredCost(flat(rows, columns, values, values.length)));
  }

  public static Cost of(int rows, int columns, float[] values) {
    return checked(new StoredFloatCost(flat(rows, columns, values, values.length)));
  }

  public static Cost of(int rows, int columns, CostFunction function) {
    checkSize(rows, columns);
    return new MatrixCost(new FunctionCost(rows, columns, function::cost));
  }

  public static Cost between(double[][] x, double[][] y, Metric metric) {
    int sourceDimension = Checks.points("the source cloud", x);
    int targetDimension = Checks.points("the target cloud", y);
    if (sourceDimension != targetDimension) {
      throw new IllegalArgumentException(
          "the source points have dimension "
              + sourceDimension
              + ", but the target points have dimension "
              + targetDimension);
    }
    MatrixCost.Clouds clouds = new MatrixCost.Clouds(copy(x), copy(y), metric);
    CloudCost cost =
        switch (metric) {
          case SQUARED_EUCLIDEAN ->
              new CloudCost(clouds.x(), clouds.y(), CloudCost.Norm.SQUARED_EUCLIDEAN);
          case EUCLIDEAN -> new CloudCost(clouds.x(), clouds.y(), CloudCost.Norm.EUCLIDEAN);
          case MANHATTAN -> new CloudCost(clouds.x(), clouds.y(), CloudCost.Norm.MANHATTAN);
          case COSINE ->
              new CloudCost(
                  onSphere("source", x), onSphere("target", y), CloudCost.Norm.SQUARED_EUCLIDEAN);
        };
    if (!(cost.largestPossible() <= CostSummary.LARGEST_COST)) {
      throw new IllegalArgumentException(
          "the points lie so far apart that their costs overflow; rescale the coordinates");
    }
    return new MatrixCost(cost, clouds);
  }

  private static double[][] copy(double[][] points) {
    return Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
  }

  /**
   * On the sphere of radius √½ the squared distance is 1 − cos, without that formula's cancellation
   * at small angles.
   */
  private static double[][] onSphere(String side, double[][] points) {
    double[][] scaled = new double[points.length][];
    for (int i = 0; i < points.length; i++) {
      double[] point = points[i];
      double largest = Vectors.maxAbs(point);
      if (largest == 0) {
        throw new IllegalArgumentException(
            side
                + " point "
                + i
                + " (counted from 0) is the origin, which has no direction for the cosine cost");
      }
      double[] unit = Vectors.of(point.length, k -> point[k] / largest);
      scaled[i] = Vectors.scaled(unit, 1 / Math.sqrt(2 * Vectors.weightedSum(unit, unit)));
    }
    return scaled;
  }

  private static <A> Slabs<A> flat(int rows, int columns, A values, int length) {
    checkSize(rows, columns);
    if ((long) rows * columns != length) {
      throw new IllegalArgumentException(
          "a "
              + rows
              + " x "
              + columns
              + " cost matrix needs "
              + (long) rows * columns
              + " values, but there are "
              + length);
    }
    return new Slabs<>(List.of(values), rows, rows, columns);
  }

  private static void checkSize(int rows, int columns) {
    Checks.positive("the number of rows", rows);
    Checks.positive("the number of columns", columns);
  }

  private static Cost checked(CostMatrix matrix) {
    // On this thread alone: the caller has not yet said which others may be used.
    matrix.summary(Engines.of(Execution.defaults()).withThreads(1));
    return new MatrixCost(matrix);
  }
}
