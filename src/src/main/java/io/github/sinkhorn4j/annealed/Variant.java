package io.github.sinkhorn4j.annealed;

/**
 * The forms of annealed Sinkhorn. Each updates u and v in the plan π_t = exp(u_i + v_j − β_t·C_ij).
 * LSE is log-sum-exp, and w_t = 1 − β_{max(t−2,0)}/β_{t−1} in the debiased forms and 0 in the
 * others.
 */
public enum Variant {
  /**
   * u ← log a − LSE_j(v − β_{t−1}·C), and then v ← log b − LSE_i(u − β_t·C). The default exponent
   * is ½.
   */
  ANNEALED,
  /**
   * As {@link #ANNEALED}, with w_t·u added to the new u, which cancels the first-order error that
   * cooling causes in the rows. The default exponent is ⅔. The default, and usually the fastest.
   */
  DEBIASED,
  /**
   * From the old u and v, u ← ½u + ½(log a − LSE_j(v − β_{t−1}·C)), and v likewise; the plan is
   * scaled to the problem's mass. Swapping the sides transposes it. The default exponent is ½.
   */
  SYMMETRIC,
  /** As {@link #SYMMETRIC}, with ½ + w_t in place of the first ½. The default exponent is ⅔. */
  SYMMETRIC_DEBIASED;

  boolean isSymmetric() {
    return this == SYMMETRIC || this == SYMMETRIC_DEBIASED;
  }

  boolean isDebiased() {
    return this == DEBIASED || this == SYMMETRIC_DEBIASED;
  }

  Schedule defaultSchedule() {
    return Schedule.polynomial(isDebiased() ? 2.0 / 3 : 0.5);
  }
}
