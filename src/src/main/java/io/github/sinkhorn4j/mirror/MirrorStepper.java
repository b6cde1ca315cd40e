package io.github.sinkhorn4j.mirror;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Plan;
import io.github.sinkhorn4j.Status;

/**
 * Mirror Sinkhorn one step at a time, for losses, costs or points that arrive as a stream. Not
 * thread-safe. The solver's limits, tolerance and listener play no part.
 *
 * <p>A step throws an {@link IllegalArgumentException} if its gradient has the wrong shape or an
 * entry that is not finite, or if its size is invalid. Then, and if the caller's own code throws,
 * the state stays as it was and stepping may go on. No argument is changed.
 */
public final class MirrorStepper {
  private final Objective objective;
  private final Descent<?> descent;
  private final Execution execution;

  MirrorStepper(Objective objective, Descent<?> descent, Execution execution) {
    this.objective = objective;
    this.descent = descent;
    this.execution = execution;
  }

  /** Steps on the objective given at the start; without one, only scales. Allocates nothing. */
  public void step() {
    descent.step(objective);
  }

  /** Steps on a new loss. Buffers are allocated whenever the loss is not the last one. */
  public void step(Objective loss) {
    descent.step(loss);
  }

  /** Steps on a new loss, given by its gradient. Only the first call allocates. */
  public void step(PlanGradient gradient) {
    descent.step(gradient);
  }

  /** Steps along this gradient, with a row for each source. Only the first call allocates. */
  public void step(double[][] gradient) {
    descent.step(gradient);
  }

  /** Steps on one observation of a cost. Only pairs forbidden from the start may be +∞. */
  public void step(Cost cost) {
    descent.step(cost);
  }

  /**
   * Steps on one observation of two clouds, with the gradient −⟨x_i, y_j⟩. If their noise is
   * independent and has mean 0, the plan tends to that of the true points under the squared
   * Euclidean cost. Centre both clouds for faster convergence.
   */
  public void stepOnPoints(double[][] source, double[][] target) {
    descent.step(source, target);
  }

  /**
   * Does the scalings of one step without a gradient: half a Sinkhorn iteration, by default. It
   * counts neither as a step nor towards the average.
   */
  public void scale() {
    descent.scale();
  }

  /** The steps done. */
  public long iterations() {
    return descent.steps();
  }

  /** A copy of the current iterate. */
  public Plan plan() {
    return descent.plan(false);
  }

  /** A copy of the mean of all iterates, the first included. */
  public Plan averagePlan() {
    return descent.plan(true);
  }

  /** A copy of the state, judged by the objective given at the start. Its status is COMPLETED. */
  public MirrorSolution solution() {
    return new MirrorSolution(objective, descent, execution, Status.COMPLETED);
  }
}
