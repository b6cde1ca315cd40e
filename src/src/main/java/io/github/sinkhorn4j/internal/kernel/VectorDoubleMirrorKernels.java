package io.github.sinkhorn4j.internal.kernel;

import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.LANES;
import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.SPECIES;
import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.exp2;
import static io.github.sinkhorn4j.internal.kernel.DoubleLanes.fma;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/** The mirror descent kernels on double vectors. */
final class VectorDoubleMirrorKernels extends ScalarDoubleMirrorKernels {
  @Override
  int logStepHead(
      double[] state,
      double[] gradient,
      double @Nullable [] sums,
      int from,
      double[] shifts,
      double[] logWeights,
      double rowShift,
      double decay,
      double factor,
      double least,
      int length) {
    DoubleVector kept = DoubleVector.broadcast(SPECIES, decay);
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      DoubleVector x =
          DoubleVector.fromArray(SPECIES, state, from + j)
              .add(DoubleVector.fromArray(SPECIES, shifts, j))
              .add(rowShift);
      DoubleVector move =
          DoubleVector.fromArray(SPECIES, gradient, from + j).sub(least).mul(factor);
      fma(x, kept, move).blend(x, x.eq(Double.POSITIVE_INFINITY)).intoArray(state, from + j);
      if (sums != null) {
        exp2(DoubleVector.fromArray(SPECIES, logWeights, j).sub(x).mul(LOG2_E))
            .add(DoubleVector.fromArray(SPECIES, sums, from + j))
            .intoArray(sums, from + j);
      }
    }
    return bound;
  }

  @Override
  public void shift(double[] state, int from, double[] shifts, double rowShift, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      DoubleVector.fromArray(SPECIES, state, from + j)
          .add(DoubleVector.fromArray(SPECIES, shifts, j))
          .add(rowShift)
          .intoArray(state, from + j);
    }
    shiftFrom(bound, state, from, shifts, rowShift, length);
  }

  @Override
  int productStepHead(
      double[] state,
      double[] gradient,
      double[] sums,
      int from,
      double[] scales,
      double[] weights,
      double rowScale,
      double rate,
      double least,
      int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      DoubleVector x =
          DoubleVector.fromArray(SPECIES, state, from + j)
              .mul(DoubleVector.fromArray(SPECIES, scales, j))
              .mul(rowScale);
      fma(
              x,
              DoubleVector.fromArray(SPECIES, weights, j),
              DoubleVector.fromArray(SPECIES, sums, from + j))
          .intoArray(sums, from + j);
      DoubleVector next =
          x.mul(exp2(DoubleVector.fromArray(SPECIES, gradient, from + j).sub(least).mul(rate)));
      next.blend(0, next.lt(Double.MIN_NORMAL)).intoArray(state, from + j);
    }
    return bound;
  }

  @Override
  public void rescale(
      double[] x,
      int from,
      double[] scales,
      double rowScale,
      double[] out,
      int outFrom,
      int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      DoubleVector.fromArray(SPECIES, x, from + j)
          .mul(DoubleVector.fromArray(SPECIES, scales, j))
          .mul(rowScale)
          .intoArray(out, outFrom + j);
    }
    rescaleFrom(bound, x, from, scales, rowScale, out, outFrom, length);
  }

  @Override
  public void addWeighted(double[] state, double[] sums, int from, double[] weights, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      fma(
              DoubleVector.fromArray(SPECIES, state, from + j),
              DoubleVector.fromArray(SPECIES, weights, j),
              DoubleVector.fromArray(SPECIES, sums, from + j))
          .intoArray(sums, from + j);
    }
    addWeightedFrom(bound, state, sums, from, weights, length);
  }

  @Override
  public void addTerms(double factor, double[] terms, double[] sums, int from, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      DoubleVector.fromArray(SPECIES, terms, j)
          .mul(factor)
          .add(DoubleVector.fromArray(SPECIES, sums, from + j))
          .intoArray(sums, from + j);
    }
    addTermsFrom(bound, factor, terms, sums, from, length);
  }

  @Override
  public double largest(double[] x, int from, double sign, int length) {
    DoubleVector max = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      DoubleVector value = DoubleVector.fromArray(SPECIES, x, from + j).mul(sign);
      max = max.blend(value, max.lt(value));
    }
    return largestFrom(bound, max.reduceLanes(VectorOperators.MAX), x, from, sign, length);
  }
}
