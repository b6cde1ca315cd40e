package io.github.sinkhorn4j.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector width. The system property sinkhorn4j.vectorBits overrides it, so one machine can test
 * every width.
 */
final class Species {
  // Wider vectors would not divide the panels of the distance kernels.
  private static final int BITS =
      Integer.getInteger(
          "sinkhorn4j.vectorBits",
          Math.min(512, Integer.highestOneBit(VectorShape.preferredShape().vectorBitSize())));

  static final VectorSpecies<Float> FLOAT =
      FloatVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(BITS));
  static final VectorSpecies<Double> DOUBLE =
      DoubleVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(BITS));

  private Species() {}

  static int bits() {
    return BITS;
  }
}
