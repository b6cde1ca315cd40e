package io.github.sinkhorn4j.batch;

import io.github.sinkhorn4j.Solution;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of one problem in a {@link Batch}: either a solution or an exception. Immutable. */
public final class Outcome {
  private final @Nullable Solution solution;
  private final @Nullable RuntimeException failure;

  private Outcome(@Nullable Solution solution, @Nullable RuntimeException failure) {
    this.solution = solution;
    this.failure = failure;
  }

  static Outcome of(Solution solution) {
    return new Outcome(Objects.requireNonNull(solution, "the solver's solution"), null);
  }

  static Outcome failed(RuntimeException failure) {
    return new Outcome(null, failure);
  }

  /** The solution, unless an exception was thrown. Its status says whether it converged. */
  public Optional<Solution> solution() {
    return Optional.ofNullable(solution);
  }

  /** The exception that making or solving the problem threw, if any. */
  public Optional<RuntimeException> failure() {
    return Optional.ofNullable(failure);
  }

  /**
   * The solution.
   *
   * @throws RuntimeException the {@link #failure}, if there is one
   */
  public Solution orElseThrow() {
    if (failure != null) {
      throw failure;
    }
    return Objects.requireNonNull(solution);
  }

  @Override
  public String toString() {
    return "Outcome[" + (failure == null ? solution : failure) + "]";
  }
}
