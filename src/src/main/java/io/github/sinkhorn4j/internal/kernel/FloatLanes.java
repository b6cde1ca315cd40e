package io.github.sinkhorn4j.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Small operations on float vectors. Their callers must stay small too: a call that C2 does not
 * inline boxes its vectors.
 */
final class FloatLanes {
  static final VectorSpecies<Float> SPECIES = Species.FLOAT;
  static final int LANES = SPECIES.length();

  private static final ThreadLocal<float[]> SCRATCH =
      ThreadLocal.withInitial(() -> new float[LANES]);

  private FloatLanes() {}

  /**
   * This thread's room for {@link #sum}. Fetch it before the loop: the lookup is a call, and C2
   * keeps a vector that outlives a call on the stack throughout.
   */
  static float[] scratch() {
    return SCRATCH.get();
  }

  /** Adds the lanes in a fixed order, which reduceLanes does not promise. */
  static float sum(FloatVector x, float[] scratch) {
    x.intoArray(scratch, 0);
    return sum(scratch);
  }

  private static float sum(float[] lanes) {
    float even = lanes[0];
    float odd = lanes[1];
    for (int k = 2; k < LANES; k += 2) {
      even += lanes[k];
      odd += lanes[k + 1];
    }
    return even + odd;
  }

  static FloatVector fma(FloatVector a, FloatVector b, FloatVector c) {
    return Fma.FAST ? a.fma(b, c) : a.mul(b).add(c);
  }

  /** See {@link Exp2}. */
  static FloatVector exp2(FloatVector z) {
    FloatVector shifted = z.add(Exp2.FLOAT_MAGIC);
    FloatVector r = z.sub(shifted.sub(Exp2.FLOAT_MAGIC));
    FloatVector power =
        shifted.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23).reinterpretAsFloats();
    FloatVector p = Fma.FAST ? fusedPolynomial(r) : plainPolynomial(r);
    return p.mul(power)
        .blend(0, z.lt(Exp2.FLOAT_MIN))
        .blend(Float.POSITIVE_INFINITY, z.compare(VectorOperators.GT, Exp2.FLOAT_MAX));
  }

  private static FloatVector fusedPolynomial(FloatVector r) {
    return FloatVector.broadcast(SPECIES, Exp2.F6)
        .fma(r, FloatVector.broadcast(SPECIES, Exp2.F5))
        .fma(r, FloatVector.broadcast(SPECIES, Exp2.F4))
        .fma(r, FloatVector.broadcast(SPECIES, Exp2.F3))
        .fma(r, FloatVector.broadcast(SPECIES, Exp2.F2))
        .fma(r, FloatVector.broadcast(SPECIES, Exp2.F1))
        .fma(r, FloatVector.broadcast(SPECIES, 1));
  }

  private static FloatVector plainPolynomial(FloatVector r) {
    return r.mul(Exp2.F6)
        .add(Exp2.F5)
        .mul(r)
        .add(Exp2.F4)
        .mul(r)
        .add(Exp2.F3)
        .mul(r)
        .add(Exp2.F2)
        .mul(r)
        .add(Exp2.F1)
        .mul(r)
        .add(1);
  }
}
