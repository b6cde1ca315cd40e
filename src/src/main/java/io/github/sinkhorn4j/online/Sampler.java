package io.github.sinkhorn4j.online;

import java.util.random.RandomGenerator;

/** A distribution from which points can be drawn. */
@FunctionalInterface
public interface Sampler {
  /** Draws one point, independently of the others. The array is copied, and so may be reused. */
  double[] sample(RandomGenerator random);
}
