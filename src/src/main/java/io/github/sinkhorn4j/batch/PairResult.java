package io.github.sinkhorn4j.batch;

import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;

/** What is kept of one pair's solution. */
record PairResult(
    Status status,
    double cost,
    double objective,
    double epsilon,
    double marginalError,
    long iterations) {

  static PairResult of(Solution solution) {
    return new PairResult(
        solution.status(),
        solution.cost(),
        solution.objective(),
        solution.epsilon(),
        solution.marginalError(),
        solution.iterations());
  }

  /** A pair that the run stopped before solving. With nothing shipped, the marginal error is 2. */
  static PairResult notReached(Status status) {
    return new PairResult(status, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 2, 0);
  }
}
