package io.github.sinkhorn4j;

/**
 * The caller's own cost. It is called from several threads at once, and must always give a pair the
 * same value.
 */
@FunctionalInterface
public interface CostFunction {
  /**
   * The cost of moving a unit of mass from a source to a target, both counted from 0; +∞ forbids
   * the pair.
   */
  double cost(int source, int target);
}
