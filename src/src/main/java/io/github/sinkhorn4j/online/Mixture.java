package io.github.sinkhorn4j.online;

/**
 * One side's atoms with their weights v = ε·q, which give the other side its potential −ε log Σ_j
 * exp((v_j − C(x, y_j))/ε). It may also keep an average of its past weights, which is only ever
 * reported.
 *
 * @param <B> a batch of points: their coordinates, or their indices
 */
interface Mixture<B> {
  /** The other side's potential at its points; 0 while there are no atoms. */
  double[] potentialAt(B points);

  /** The same from the averaged weights, if they are kept. */
  double[] reportedAt(B points);

  /**
   * Multiplies the kernel weights exp(v/ε) by 1 − η, and adds (η/n)·exp(potential/ε) at each of the
   * n points.
   */
  void absorb(B points, double[] potential, double stepSize);

  /** Gives the present weights the share γ of the average. */
  void average(double share);

  /** The points absorbed since the last step of size 1. */
  B support();

  /** The share of those samples that fell on each point of the support. */
  double[] frequencies();

  /** Replaces the weights on the support. */
  void setWeights(double[] weights);
}
