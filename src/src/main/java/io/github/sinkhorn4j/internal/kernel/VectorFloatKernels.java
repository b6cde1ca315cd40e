package io.github.sinkhorn4j.internal.kernel;

import static io.github.sinkhorn4j.internal.kernel.FloatLanes.LANES;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.SPECIES;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.exp2;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.fma;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.sum;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The row kernels on float vectors. Tails are scalar, because JDK 17 emulates masked loads at an
 * array's end.
 */
final class VectorFloatKernels extends ScalarFloatKernels {
  // A longer float sum swallows its small terms, and that bias keeps a solve from its tolerance.
  private static final int RUN = 256 * LANES;

  @Override
  public double maxDifference(float[] shift, float[] cost, int from, int length) {
    FloatVector even = FloatVector.broadcast(SPECIES, Float.NEGATIVE_INFINITY);
    FloatVector odd = even;
    int bound = length & -(2 * LANES);
    // Compare and blend: on x86, max takes several instructions to honour Java's rules for NaN.
    for (int j = 0; j < bound; j += 2 * LANES) {
      FloatVector first =
          FloatVector.fromArray(SPECIES, shift, j)
              .sub(FloatVector.fromArray(SPECIES, cost, from + j));
      FloatVector second =
          FloatVector.fromArray(SPECIES, shift, j + LANES)
              .sub(FloatVector.fromArray(SPECIES, cost, from + j + LANES));
      even = even.blend(first, even.lt(first));
      odd = odd.blend(second, odd.lt(second));
    }
    return maxFrom(
        bound, even.max(odd).reduceLanes(VectorOperators.MAX), shift, cost, from, length);
  }

  @Override
  public double expDifference(
      float[] shift,
      float[] cost,
      int from,
      double reference,
      double scale,
      float[] out,
      int outFrom,
      int length) {
    float factor = Exp2.floatFactor(scale);
    int bound = SPECIES.loopBound(length);
    double total = 0;
    for (int start = 0; start < bound; start += RUN) {
      int end = start + Math.min(RUN, bound - start);
      total += expRun(start, end, shift, cost, from, (float) reference, factor, out, outFrom);
    }
    return total
        + expFrom(bound, shift, cost, from, (float) reference, factor, out, outFrom, length);
  }

  private static float expRun(
      int start,
      int end,
      float[] shift,
      float[] cost,
      int from,
      float reference,
      float factor,
      float[] out,
      int outFrom) {
    FloatVector total = FloatVector.zero(SPECIES);
    for (int j = start; j < end; j += LANES) {
      FloatVector value =
          exp2(
              FloatVector.fromArray(SPECIES, shift, j)
                  .sub(FloatVector.fromArray(SPECIES, cost, from + j))
                  .sub(reference)
                  .mul(factor));
      value.intoArray(out, outFrom + j);
      total = total.add(value);
    }
    return sum(total);
  }

  @Override
  public double dot(float[] x, int xFrom, float[] y, int yFrom, int length) {
    int bound = length & -(2 * LANES);
    double total = 0;
    for (int start = 0; start < bound; start += RUN) {
      total += dotRun(x, xFrom + start, y, yFrom + start, Math.min(RUN, bound - start));
    }
    return total + dotFrom(bound, x, xFrom, y, yFrom, length);
  }

  private static float dotRun(float[] x, int xFrom, float[] y, int yFrom, int length) {
    FloatVector even = FloatVector.zero(SPECIES);
    FloatVector odd = even;
    for (int j = 0; j < length; j += 2 * LANES) {
      even =
          fma(
              FloatVector.fromArray(SPECIES, x, xFrom + j),
              FloatVector.fromArray(SPECIES, y, yFrom + j),
              even);
      odd =
          fma(
              FloatVector.fromArray(SPECIES, x, xFrom + j + LANES),
              FloatVector.fromArray(SPECIES, y, yFrom + j + LANES),
              odd);
    }
    return sum(even.add(odd));
  }

  @Override
  public void addScaled(double factor, float[] x, int from, float[] y, int length) {
    FloatVector multiplier = FloatVector.broadcast(SPECIES, (float) factor);
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      fma(
              FloatVector.fromArray(SPECIES, x, from + j),
              multiplier,
              FloatVector.fromArray(SPECIES, y, j))
          .intoArray(y, j);
    }
    addScaledFrom(bound, (float) factor, x, from, y, length);
  }

  @Override
  public void scaleRows(
      float[] matrix,
      int addFrom,
      int dotFrom,
      float[] scalings,
      float[] factors,
      float[] sums,
      int length) {
    float factor0 = factors[0];
    float factor1 = factors[1];
    float factor2 = factors[2];
    float factor3 = factors[3];
    int bound = SPECIES.loopBound(length);
    scaleRowsFrom(bound, matrix, addFrom, dotFrom, scalings, factors, sums, length);
    double dot0 = factors[0];
    double dot1 = factors[1];
    double dot2 = factors[2];
    double dot3 = factors[3];
    for (int start = 0; start < bound; start += RUN) {
      int end = start + Math.min(RUN, bound - start);
      if (Species.bits() == 512) {
        scaleFourRows(
            start, end, matrix, addFrom, dotFrom, scalings, factor0, factor1, factor2, factor3,
            factors, sums, length);
      } else {
        // Here, two passes over two rows each come about 15% closer to the speed of memory.
        scaleTwoRows(
            start, end, matrix, addFrom, dotFrom, scalings, factor0, factor1, factors, 0, sums,
            length);
        scaleTwoRows(
            start,
            end,
            matrix,
            addFrom + 2 * length,
            dotFrom + 2 * length,
            scalings,
            factor2,
            factor3,
            factors,
            2,
            sums,
            length);
      }
      dot0 += factors[0];
      dot1 += factors[1];
      dot2 += factors[2];
      dot3 += factors[3];
    }
    factors[0] = (float) dot0;
    factors[1] = (float) dot1;
    factors[2] = (float) dot2;
    factors[3] = (float) dot3;
  }

  private static void scaleTwoRows(
      int start,
      int end,
      float[] matrix,
      int addFrom,
      int dotFrom,
      float[] scalings,
      float first,
      float second,
      float[] dots,
      int row,
      float[] sums,
      int length) {
    FloatVector factor0 = FloatVector.broadcast(SPECIES, first);
    FloatVector factor1 = FloatVector.broadcast(SPECIES, second);
    FloatVector dot0 = FloatVector.zero(SPECIES);
    FloatVector dot1 = FloatVector.zero(SPECIES);
    for (int j = start; j < end; j += LANES) {
      FloatVector total = FloatVector.fromArray(SPECIES, sums, j);
      total = fma(FloatVector.fromArray(SPECIES, matrix, addFrom + j), factor0, total);
      total = fma(FloatVector.fromArray(SPECIES, matrix, addFrom + length + j), factor1, total);
      total.intoArray(sums, j);
      FloatVector scaling = FloatVector.fromArray(SPECIES, scalings, j);
      dot0 = fma(FloatVector.fromArray(SPECIES, matrix, dotFrom + j), scaling, dot0);
      dot1 = fma(FloatVector.fromArray(SPECIES, matrix, dotFrom + length + j), scaling, dot1);
    }
    dots[row] = sum(dot0);
    dots[row + 1] = sum(dot1);
  }

  private static void scaleFourRows(
      int start,
      int end,
      float[] matrix,
      int addFrom,
      int dotFrom,
      float[] scalings,
      float first,
      float second,
      float third,
      float fourth,
      float[] dots,
      float[] sums,
      int length) {
    FloatVector factor0 = FloatVector.broadcast(SPECIES, first);
    FloatVector factor1 = FloatVector.broadcast(SPECIES, second);
    FloatVector factor2 = FloatVector.broadcast(SPECIES, third);
    FloatVector factor3 = FloatVector.broadcast(SPECIES, fourth);
    FloatVector dot0 = FloatVector.zero(SPECIES);
    FloatVector dot1 = FloatVector.zero(SPECIES);
    FloatVector dot2 = FloatVector.zero(SPECIES);
    FloatVector dot3 = FloatVector.zero(SPECIES);
    for (int j = start; j < end; j += LANES) {
      FloatVector total = FloatVector.fromArray(SPECIES, sums, j);
      total = fma(FloatVector.fromArray(SPECIES, matrix, addFrom + j), factor0, total);
      total = fma(FloatVector.fromArray(SPECIES, matrix, addFrom + length + j), factor1, total);
      total = fma(FloatVector.fromArray(SPECIES, matrix, addFrom + 2 * length + j), factor2, total);
      total = fma(FloatVector.fromArray(SPECIES, matrix, addFrom + 3 * length + j), factor3, total);
      total.intoArray(sums, j);
      FloatVector scaling = FloatVector.fromArray(SPECIES, scalings, j);
      dot0 = fma(FloatVector.fromArray(SPECIES, matrix, dotFrom + j), scaling, dot0);
      dot1 = fma(FloatVector.fromArray(SPECIES, matrix, dotFrom + length + j), scaling, dot1);
      dot2 = fma(FloatVector.fromArray(SPECIES, matrix, dotFrom + 2 * length + j), scaling, dot2);
      dot3 = fma(FloatVector.fromArray(SPECIES, matrix, dotFrom + 3 * length + j), scaling, dot3);
    }
    dots[0] = sum(dot0);
    dots[1] = sum(dot1);
    dots[2] = sum(dot2);
    dots[3] = sum(dot3);
  }

  @Override
  public void squaredDistances3(float[] point, int from, float[] axes, float[] out, int length) {
    FloatVector x = FloatVector.broadcast(SPECIES, point[from]);
    FloatVector y = FloatVector.broadcast(SPECIES, point[from + 1]);
    FloatVector z = FloatVector.broadcast(SPECIES, point[from + 2]);
    for (int j = 0; j < length; j += LANES) {
      FloatVector dx = x.sub(FloatVector.fromArray(SPECIES, axes, j));
      FloatVector dy = y.sub(FloatVector.fromArray(SPECIES, axes, length + j));
      FloatVector dz = z.sub(FloatVector.fromArray(SPECIES, axes, 2 * length + j));
      fma(dz, dz, fma(dy, dy, dx.mul(dx))).intoArray(out, j);
    }
  }

  @Override
  public void distanceTile(
      float[] points,
      int from,
      int dimension,
      float[] panels,
      boolean squared,
      float[] out,
      int length) {
    for (int j = 0; j < length; j += 2 * LANES) {
      int other = (j - j % PANEL) * dimension + j % PANEL;
      if (squared) {
        squaredBlock(points, from, dimension, panels, other, out, j, length);
      } else {
        absoluteBlock(points, from, dimension, panels, other, out, j, length);
      }
    }
  }

  private static void squaredBlock(
      float[] points,
      int from,
      int dimension,
      float[] panels,
      int other,
      float[] out,
      int column,
      int length) {
    FloatVector left0 = FloatVector.zero(SPECIES);
    FloatVector right0 = FloatVector.zero(SPECIES);
    FloatVector left1 = FloatVector.zero(SPECIES);
    FloatVector right1 = FloatVector.zero(SPECIES);
    FloatVector left2 = FloatVector.zero(SPECIES);
    FloatVector right2 = FloatVector.zero(SPECIES);
    FloatVector left3 = FloatVector.zero(SPECIES);
    FloatVector right3 = FloatVector.zero(SPECIES);
    for (int k = 0; k < dimension; k++) {
      FloatVector left = FloatVector.fromArray(SPECIES, panels, other + k * PANEL);
      FloatVector right = FloatVector.fromArray(SPECIES, panels, other + k * PANEL + LANES);
      FloatVector x = FloatVector.broadcast(SPECIES, points[from + k]);
      FloatVector difference = x.sub(left);
      left0 = fma(difference, difference, left0);
      difference = x.sub(right);
      right0 = fma(difference, difference, right0);
      x = FloatVector.broadcast(SPECIES, points[from + dimension + k]);
      difference = x.sub(left);
      left1 = fma(difference, difference, left1);
      difference = x.sub(right);
      right1 = fma(difference, difference, right1);
      x = FloatVector.broadcast(SPECIES, points[from + 2 * dimension + k]);
      difference = x.sub(left);
      left2 = fma(difference, difference, left2);
      difference = x.sub(right);
      right2 = fma(difference, difference, right2);
      x = FloatVector.broadcast(SPECIES, points[from + 3 * dimension + k]);
      difference = x.sub(left);
      left3 = fma(difference, difference, left3);
      difference = x.sub(right);
      right3 = fma(difference, difference, right3);
    }
    left0.intoArray(out, column);
    right0.intoArray(out, column + LANES);
    left1.intoArray(out, length + column);
    right1.intoArray(out, length + column + LANES);
    left2.intoArray(out, 2 * length + column);
    right2.intoArray(out, 2 * length + column + LANES);
    left3.intoArray(out, 3 * length + column);
    right3.intoArray(out, 3 * length + column + LANES);
  }

  private static void absoluteBlock(
      float[] points,
      int from,
      int dimension,
      float[] panels,
      int other,
      float[] out,
      int column,
      int length) {
    FloatVector left0 = FloatVector.zero(SPECIES);
    FloatVector right0 = FloatVector.zero(SPECIES);
    FloatVector left1 = FloatVector.zero(SPECIES);
    FloatVector right1 = FloatVector.zero(SPECIES);
    FloatVector left2 = FloatVector.zero(SPECIES);
    FloatVector right2 = FloatVector.zero(SPECIES);
    FloatVector left3 = FloatVector.zero(SPECIES);
    FloatVector right3 = FloatVector.zero(SPECIES);
    for (int k = 0; k < dimension; k++) {
      FloatVector left = FloatVector.fromArray(SPECIES, panels, other + k * PANEL);
      FloatVector right = FloatVector.fromArray(SPECIES, panels, other + k * PANEL + LANES);
      FloatVector x = FloatVector.broadcast(SPECIES, points[from + k]);
      left0 = left0.add(x.sub(left).abs());
      right0 = right0.add(x.sub(right).abs());
      x = FloatVector.broadcast(SPECIES, points[from + dimension + k]);
      left1 = left1.add(x.sub(left).abs());
      right1 = right1.add(x.sub(right).abs());
      x = FloatVector.broadcast(SPECIES, points[from + 2 * dimension + k]);
      left2 = left2.add(x.sub(left).abs());
      right2 = right2.add(x.sub(right).abs());
      x = FloatVector.broadcast(SPECIES, points[from + 3 * dimension + k]);
      left3 = left3.add(x.sub(left).abs());
      right3 = right3.add(x.sub(right).abs());
    }
    left0.intoArray(out, column);
    right0.intoArray(out, column + LANES);
    left1.intoArray(out, length + column);
    right1.intoArray(out, length + column + LANES);
    left2.intoArray(out, 2 * length + column);
    right2.intoArray(out, 2 * length + column + LANES);
    left3.intoArray(out, 3 * length + column);
    right3.intoArray(out, 3 * length + column + LANES);
  }

  @Override
  public void sqrt(float[] x, int length) {
    for (int j = 0; j < length; j += LANES) {
      FloatVector.fromArray(SPECIES, x, j).sqrt().intoArray(x, j);
    }
  }
}
