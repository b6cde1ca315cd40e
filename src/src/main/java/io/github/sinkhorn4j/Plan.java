package io.github.sinkhorn4j;

import java.util.stream.Stream;

/**
 * A transport plan: P_ij is the mass that source i sends to target j. Immutable and thread-safe.
 *
 * <p>A plan is lazy. It usually stores no matrix, and a method that needs every entry makes a pass
 * over the cost. Arrays returned belong to the caller. Not for implementing outside this library:
 * later versions may add methods.
 */
public interface Plan {
  /**
   * One entry of a plan.
   *
   * @param source its row, counted from 0
   * @param target its column, counted from 0
   * @param mass its value
   */
  record Entry(int source, int target, double mass) {}

  /** The number of sources. */
  int rows();

  /** The number of targets. */
  int columns();

  /**
   * One entry, counted from 0.
   *
   * @throws IndexOutOfBoundsException if there is no such entry
   */
  double get(int source, int target);

  /**
   * What one source sends to each target.
   *
   * @throws IndexOutOfBoundsException if there is no such source
   */
  double[] row(int source);

  /** P1, the mass that each source sends. */
  double[] sourceMarginal();

  /** Pᵀ1, the mass that each target receives. */
  double[] targetMarginal();

  /** (‖P1 − a‖₁ + ‖Pᵀ1 − b‖₁)/Σa. */
  double marginalError();

  /** ⟨P, C⟩. */
  double cost();

  /**
   * P·x.
   *
   * @throws IllegalArgumentException unless x has a finite entry for each target
   */
  double[] times(double[] x);

  /**
   * Pᵀ·x.
   *
   * @throws IllegalArgumentException unless x has a finite entry for each source
   */
  double[] transposeTimes(double[] x);

  /**
   * The entries greater than the threshold, row by row, computed as the stream is read.
   *
   * @throws IllegalArgumentException if the threshold is negative or NaN
   */
  Stream<Entry> entriesAbove(double threshold);

  /** For each source, the first target that gets the most from it, or −1 if it sends nothing. */
  int[] bestMatches();

  /**
   * Where each source goes on average: Σ_j P_ij·y_j / Σ_j P_ij. A source that sends nothing maps to
   * the mean of the targets under b.
   *
   * @param targetPoints a row of coordinates, or of any features, for each target
   * @throws IllegalArgumentException if the points are ragged, not finite, or not one for each
   *     target
   */
  double[][] barycentricMap(double[][] targetPoints);

  /**
   * Every entry.
   *
   * @throws IllegalArgumentException if the matrix does not fit in the heap
   */
  double[][] toDense();

  /**
   * A plan whose marginals are a and b to round-off, and that uses no forbidden pair. Without
   * forbidden pairs it differs from this one, in L1 and per unit of mass, by at most twice the
   * marginal error.
   *
   * @throws IllegalStateException if the problem is unbalanced
   */
  Plan rounded();
}
