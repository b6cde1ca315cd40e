package io.github.sinkhorn4j.internal.kernel;

import static io.github.sinkhorn4j.internal.kernel.FloatLanes.LANES;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.SPECIES;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.exp2;
import static io.github.sinkhorn4j.internal.kernel.FloatLanes.fma;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/** The mirror descent kernels on float vectors. */
final class VectorFloatMirrorKernels extends ScalarFloatMirrorKernels {
  @Override
  int logStepHead(
      float[] state,
      float[] gradient,
      float @Nullable [] sums,
      int from,
      float[] shifts,
      float[] logWeights,
      float rowShift,
      float decay,
      float factor,
      float least,
      int length) {
    FloatVector kept = FloatVector.broadcast(SPECIES, decay);
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      FloatVector x =
          FloatVector.fromArray(SPECIES, state, from + j)
              .add(FloatVector.fromArray(SPECIES, shifts, j))
              .add(rowShift);
      FloatVector move = FloatVector.fromArray(SPECIES, gradient, from + j).sub(least).mul(factor);
      fma(x, kept, move).blend(x, x.eq(Float.POSITIVE_INFINITY)).intoArray(state, from + j);
      if (sums != null) {
        exp2(FloatVector.fromArray(SPECIES, logWeights, j).sub(x).mul(LOG2_E))
            .add(FloatVector.fromArray(SPECIES, sums, from + j))
            .intoArray(sums, from + j);
      }
    }
    return bound;
  }

  @Override
  public void shift(float[] state, int from, float[] shifts, double rowShift, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      FloatVector.fromArray(SPECIES, state, from + j)
          .add(FloatVector.fromArray(SPECIES, shifts, j))
          .add((float) rowShift)
          .intoArray(state, from + j);
    }
    shiftFrom(bound, state, from, shifts, (float) rowShift, length);
  }

  @Override
  int productStepHead(
      float[] state,
      float[] gradient,
      float[] sums,
      int from,
      float[] scales,
      float[] weights,
      float rowScale,
      float rate,
      float least,
      int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      FloatVector x =
          FloatVector.fromArray(SPECIES, state, from + j)
              .mul(FloatVector.fromArray(SPECIES, scales, j))
              .mul(rowScale);
      fma(
              x,
              FloatVector.fromArray(SPECIES, weights, j),
              FloatVector.fromArray(SPECIES, sums, from + j))
          .intoArray(sums, from + j);
      FloatVector next =
          x.mul(exp2(FloatVector.fromArray(SPECIES, gradient, from + j).sub(least).mul(rate)));
      next.blend(0, next.lt(Float.MIN_NORMAL)).intoArray(state, from + j);
    }
    return bound;
  }

  @Override
  public void rescale(
      float[] x, int from, float[] scales, double rowScale, float[] out, int outFrom, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      FloatVector.fromArray(SPECIES, x, from + j)
          .mul(FloatVector.fromArray(SPECIES, scales, j))
          .mul((float) rowScale)
          .intoArray(out, outFrom + j);
    }
    rescaleFrom(bound, x, from, scales, (float) rowScale, out, outFrom, length);
  }

  @Override
  public void addWeighted(float[] state, float[] sums, int from, float[] weights, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      fma(
              FloatVector.fromArray(SPECIES, state, from + j),
              FloatVector.fromArray(SPECIES, weights, j),
              FloatVector.fromArray(SPECIES, sums, from + j))
          .intoArray(sums, from + j);
    }
    addWeightedFrom(bound, state, sums, from, weights, length);
  }

  @Override
  public void addTerms(double factor, float[] terms, float[] sums, int from, int length) {
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      FloatVector.fromArray(SPECIES, terms, j)
          .mul((float) factor)
          .add(FloatVector.fromArray(SPECIES, sums, from + j))
          .intoArray(sums, from + j);
    }
    addTermsFrom(bound, (float) factor, terms, sums, from, length);
  }

  @Override
  public double largest(float[] x, int from, double sign, int length) {
    FloatVector max = FloatVector.broadcast(SPECIES, Float.NEGATIVE_INFINITY);
    int bound = SPECIES.loopBound(length);
    for (int j = 0; j < bound; j += LANES) {
      FloatVector value = FloatVector.fromArray(SPECIES, x, from + j).mul((float) sign);
      max = max.blend(value, max.lt(value));
    }
    return largestFrom(bound, max.reduceLanes(VectorOperators.MAX), x, from, (float) sign, length);
  }
}
