package io.github.sinkhorn4j.mirror;

/**
 * The caller's gradient, one entry at a time, which lets a solver sample it. It is called on the
 * solving thread, and only for pairs that can hold mass.
 */
@FunctionalInterface
public interface EntryGradient {
  /** The current plan, valid during one call. */
  @FunctionalInterface
  interface Masses {
    /** P_ij, counted from 0. */
    double get(int source, int target);
  }

  /** ∂f/∂P_ij, which must be finite. */
  double at(int source, int target, Masses plan);
}
