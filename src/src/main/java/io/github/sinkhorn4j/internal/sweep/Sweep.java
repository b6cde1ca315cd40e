package io.github.sinkhorn4j.internal.sweep;

import io.github.sinkhorn4j.internal.kernel.Kernels;

/**
 * Soft minima over one cost, pass after pass. Not thread-safe.
 *
 * <p>The potentials u and v here include the weights, as in u = f + ε log a, so that the plan is
 * exp((u_i + v_j − C_ij)/ε). They may be −∞. A soft minimum with no finite term is +∞.
 */
public interface Sweep {
  /** What {@link #iterate} writes. */
  record Result(double[] rowSoftMin, double[] u, double[] columnSoftMin) {
    public Result(RowMatrix shape) {
      this(new double[shape.rows()], new double[shape.rows()], new double[shape.columns()]);
    }
  }

  /** out_i = −ε log Σ_j exp((v_j − C_ij)/ε). */
  void softMinRows(double[] v, double epsilon, double[] out);

  /**
   * Both halves of an iteration in one read of the cost:
   *
   * <pre>
   * rowSoftMin_i    = −ε  log Σ_j exp((v_j − C_ij)/ε)
   * u_i             = base_i + slope·rowSoftMin_i
   * columnSoftMin_j = −ε′ log Σ_i exp((u_i − C_ij)/ε′)
   * </pre>
   *
   * Sinkhorn has base = ε log a and slope 1; a relaxed marginal has a slope below 1; and slope 0
   * gives both soft minima of fixed potentials. The inputs must not be arrays of the result.
   *
   * @param columnEpsilon ε′, which only a log-domain sweep allows to differ from ε
   */
  void iterate(
      double[] v, double epsilon, double[] base, double slope, double columnEpsilon, Result out);

  /**
   * For a sweep over only some of a problem's rows: from now on, a column whose sum is too small to
   * trust gets +∞ and is not recomputed.
   *
   * @return the share of the rows' mass that such a column can hold at most
   */
  default double skipFaintColumns() {
    return 0;
  }

  /**
   * What each row keeps from one pass to speed up the next, or nothing. A caller that makes a new
   * sweep for every pass may copy the values over; wrong ones cost only time.
   */
  default double[] rowMemory() {
    return new double[0];
  }

  /** The relative round-off in the sums of the last pass. */
  default double noise() {
    return 1e-15;
  }

  /**
   * The scaling form on a stored kernel. It absorbs the potentials whenever they drift, and so is
   * safe at any ε.
   */
  static Sweep scaling(CostMatrix cost, Engine engine) {
    if (cost.isStructured()) {
      return cost.logSweep(engine, 1);
    }
    Kernels<?> kernels = engine.rowKernels();
    Memory.require(
        (double) kernels.bytesPerEntry() * cost.rows() * cost.columns(),
        "the scaling form's "
            + cost.rows()
            + " x "
            + cost.columns()
            + " kernel, which the default method does without,");
    return new DenseSweep<>(cost, engine, kernels);
  }

  /**
   * The scaling form if the budget has room for its kernel, or else the log domain. Nothing is
   * truncated.
   */
  static Sweep fastestExact(CostMatrix cost, Engine engine, double epsilon) {
    Kernels<?> kernels = engine.rowKernels();
    return !cost.isStructured()
            && engine.hasRoom(cost, (double) kernels.bytesPerEntry() * cost.rows() * cost.columns())
        ? new DenseSweep<>(cost, engine, kernels)
        : cost.logSweep(engine, epsilon);
  }

  /**
   * As {@link #fastestExact}, or a sparse kernel when that is faster. The caller must confirm its
   * answer by a full pass.
   *
   * @param logTargetWeights log b, with b summing to 1
   * @param truncation the share of each row's mass that may be dropped
   */
  static Sweep truncating(
      CostMatrix cost, Engine engine, double[] logTargetWeights, double truncation) {
    return new AdaptiveSweep(cost, engine, logTargetWeights, truncation);
  }
}
