package io.github.sinkhorn4j;

/**
 * Hears of each iteration, on the thread that called the solver. An exception from it ends the
 * solve.
 */
@FunctionalInterface
public interface ProgressListener {
  /** Called after an iteration. It should return quickly. */
  void onProgress(Progress progress);
}
