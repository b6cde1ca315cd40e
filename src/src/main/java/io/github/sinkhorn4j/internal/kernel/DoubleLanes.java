package io.github.sinkhorn4j.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Small operations on double vectors. Their callers must stay small too: a call that C2 does not
 * inline boxes its vectors.
 */
final class DoubleLanes {
  static final VectorSpecies<Double> SPECIES = Species.DOUBLE;
  static final int LANES = SPECIES.length();

  private static final ThreadLocal<double[]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[LANES]);

  private DoubleLanes() {}

  /**
   * This thread's room for {@link #sum}. Fetch it before the loop: the lookup is a call, and C2
   * keeps a vector that outlives a call on the stack throughout.
   */
  static double[] scratch() {
    return SCRATCH.get();
  }

  /** Adds the lanes in a fixed order, which reduceLanes does not promise. */
  static double sum(DoubleVector x, double[] scratch) {
    x.intoArray(scratch, 0);
    return sum(scratch);
  }

  private static double sum(double[] lanes) {
    double even = lanes[0];
    double odd = lanes[1];
    for (int k = 2; k < LANES; k += 2) {
      even += lanes[k];
      odd += lanes[k + 1];
    }
    return even + odd;
  }

  static DoubleVector fma(DoubleVector a, DoubleVector b, DoubleVector c) {
    return Fma.FAST ? a.fma(b, c) : a.mul(b).add(c);
  }

  /** See {@link Exp2}. */
  static DoubleVector exp2(DoubleVector z) {
    DoubleVector shifted = z.add(Exp2.DOUBLE_MAGIC);
    DoubleVector r = z.sub(shifted.sub(Exp2.DOUBLE_MAGIC));
    DoubleVector power =
        shifted.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
    DoubleVector p = Fma.FAST ? fusedPolynomial(r) : plainPolynomial(r);
    return p.mul(power)
        .blend(0, z.lt(Exp2.DOUBLE_MIN))
        .blend(Double.POSITIVE_INFINITY, z.compare(VectorOperators.GT, Exp2.DOUBLE_MAX));
  }

  private static DoubleVector fusedPolynomial(DoubleVector r) {
    return DoubleVector.broadcast(SPECIES, Exp2.D11)
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D10))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D9))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D8))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D7))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D6))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D5))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D4))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D3))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D2))
        .fma(r, DoubleVector.broadcast(SPECIES, Exp2.D1))
        .fma(r, DoubleVector.broadcast(SPECIES, 1));
  }

  private static DoubleVector plainPolynomial(DoubleVector r) {
    return r.mul(Exp2.D11)
        .add(Exp2.D10)
        .mul(r)
        .add(Exp2.D9)
        .mul(r)
        .add(Exp2.D8)
        .mul(r)
        .add(Exp2.D7)
        .mul(r)
        .add(Exp2.D6)
        .mul(r)
        .add(Exp2.D5)
        .mul(r)
        .add(Exp2.D4)
        .mul(r)
        .add(Exp2.D3)
        .mul(r)
        .add(Exp2.D2)
        .mul(r)
        .add(Exp2.D1)
        .mul(r)
        .add(1);
  }
}
