package io.github.sinkhorn4j.annealed;

import io.github.sinkhorn4j.internal.model.Checks;
import java.util.Objects;
import java.util.function.LongToDoubleFunction;

/**
 * The inverse temperature β_t = 1/ε_t at each step t = 0, 1, 2, …, in inverse cost units.
 * Immutable.
 *
 * <p>Unless it is given, β₀ is 10 over the difference between the largest and the smallest finite
 * cost, or 10 if they are equal. A concave schedule reaches exact transport if and only if β_t
 * grows without bound and β_t − β_{t−1} tends to 0.
 */
public final class Schedule {
  private static final double INITIAL_SHARPNESS = 10;
  private static final long PLATEAU = 16;
  // The range in which ε is a normal number, and ε·log of a weight cannot overflow.
  private static final double SMALLEST_BETA = 1e-305;
  private static final double LARGEST_BETA = 1e307;

  /** β_t, given β₀. */
  @FunctionalInterface
  private interface Shape {
    double beta(double initial, long step);
  }

  private final Shape shape;
  private final double initial;

  /** An initial β of NaN stands for the default. */
  private Schedule(Shape shape, double initial) {
    this.shape = shape;
    this.initial = initial;
  }

  /**
   * β_t = β₀·(1 + t)^κ. It reaches exact transport for 0 &lt; κ &lt; 1.
   *
   * @throws IllegalArgumentException if the exponent κ is negative or not finite
   */
  public static Schedule polynomial(double exponent) {
    checkExponent(exponent);
    return new Schedule((initial, step) -> initial * Math.pow(1.0 + step, exponent), Double.NaN);
  }

  /**
   * Takes the value of {@link #polynomial} at the steps t = 16k², and is constant between them.
   *
   * @throws IllegalArgumentException if the exponent is negative or not finite
   */
  public static Schedule piecewiseConstant(double exponent) {
    checkExponent(exponent);
    return new Schedule(
        (initial, step) -> {
          double plateaus = Math.floor(Math.sqrt((double) step / PLATEAU));
          return initial * Math.pow(1 + PLATEAU * plateaus * plateaus, exponent);
        },
        Double.NaN);
  }

  /**
   * β_t = min(β₀·ratio^t, maxBeta). It reaches the entropic solution for ε = 1/maxBeta.
   *
   * @throws IllegalArgumentException if the ratio is below 1, the cap is not positive, or either is
   *     not finite
   */
  public static Schedule geometric(double ratio, double maxBeta) {
    if (!(ratio >= 1 && ratio < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "a schedule must not decrease: its ratio must be finite and at least 1, but is " + ratio);
    }
    Checks.positive("the largest beta of a schedule", maxBeta);
    return new Schedule(
        (initial, step) -> Math.min(initial * Math.pow(ratio, (double) step), maxBeta), Double.NaN);
  }

  /**
   * β_t = β, which gives Sinkhorn's own iteration.
   *
   * @throws IllegalArgumentException if β is not positive and finite
   */
  public static Schedule constant(double beta) {
    return new Schedule((initial, step) -> initial, Checks.positive("a schedule's beta", beta));
  }

  /**
   * The caller's β_t, which must depend on t alone. A solver refuses a value that is not positive
   * and finite, or that is below the one before.
   *
   * @throws IllegalArgumentException if β₀ is not positive and finite
   */
  public static Schedule of(LongToDoubleFunction beta) {
    double first = checked(Objects.requireNonNull(beta, "beta").applyAsDouble(0), 0, 0);
    return new Schedule((initial, step) -> initial / first * beta.applyAsDouble(step), first);
  }

  /**
   * Scales the schedule, but not a cap, to start from this β₀. Set it when a few huge costs, such
   * as stand-ins for forbidden pairs, would make the default far too small.
   *
   * @throws IllegalArgumentException if β₀ is not positive and finite
   */
  public Schedule withInitialBeta(double beta) {
    return new Schedule(shape, Checks.positive("the initial beta of a schedule", beta));
  }

  /** The same, but never above this β. */
  Schedule cappedAt(double maxBeta) {
    return new Schedule((first, step) -> Math.min(shape.beta(first, step), maxBeta), initial);
  }

  /**
   * β at a step, checked.
   *
   * @param oscillation max C − min C
   * @param previous the β of the step before, or 0
   */
  double beta(long step, double oscillation, double previous) {
    double first =
        !Double.isNaN(initial)
            ? initial
            : Math.min(INITIAL_SHARPNESS / (oscillation > 0 ? oscillation : 1), 1e300);
    return checked(shape.beta(first, step), step, previous);
  }

  private static double checked(double beta, long step, double previous) {
    if (!(beta >= SMALLEST_BETA && beta <= LARGEST_BETA)) {
      throw new IllegalArgumentException(
          "a schedule must be positive, between 1e-305 and 1e307, but its beta at step "
              + step
              + " is "
              + beta);
    }
    if (beta < previous) {
      throw new IllegalArgumentException(
          "a schedule must not decrease, but its beta falls from "
              + previous
              + " to "
              + beta
              + " at step "
              + step);
    }
    return beta;
  }

  private static void checkExponent(double exponent) {
    if (!(exponent >= 0 && exponent < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "a schedule must not decrease: its exponent must be finite and not negative, but is "
              + exponent);
    }
  }
}
