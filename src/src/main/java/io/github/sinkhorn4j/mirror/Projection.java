package io.github.sinkhorn4j.mirror;

import io.github.sinkhorn4j.internal.sweep.MirrorSweep;
import io.github.sinkhorn4j.internal.sweep.ScaledMatrix;

/** The scalings that follow a gradient step. */
interface Projection {
  /** δ of the step rules. */
  double delta();

  /** Refuses a step that changes the ratio of two entries by too much. */
  default void checkStep(double logChange) {}

  /** Takes the step, as {@link MirrorSweep#descend} does, and scales. */
  <A> void descend(MirrorSweep<A> sweep, ScaledMatrix<A> gradient, double size, double kept);

  /** Scales after a step that has been taken. */
  void scale(MirrorSweep<?> sweep);
}
