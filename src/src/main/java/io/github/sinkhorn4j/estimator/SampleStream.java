package io.github.sinkhorn4j.estimator;

import io.github.sinkhorn4j.Estimate;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * An estimator that the caller feeds with independent samples of the data. It keeps none of them.
 * Not thread-safe.
 *
 * @param <B> a batch of samples: {@code int[]} for rows of a cost, or {@code double[][]} for points
 */
public final class SampleStream<B> {
  private final Consumer<B> observer;
  private final Supplier<Estimate> estimates;

  SampleStream(Consumer<B> observer, Supplier<Estimate> estimates) {
    this.observer = observer;
    this.estimates = estimates;
  }

  /**
   * Learns from a batch of any size, which is neither changed nor kept. Samples must come in random
   * order.
   *
   * @throws IllegalArgumentException if a sample is not a row of the cost, is forbidden every bin,
   *     or is not a finite point of the support's dimension; the stream is then unchanged
   */
  public void observe(B samples) {
    observer.accept(samples);
  }

  /**
   * The estimate so far, averaged over the last half to three quarters of the samples; the prior
   * before any. Its iterations are the samples seen. The stream can go on afterwards.
   */
  public Estimate estimate() {
    return estimates.get();
  }
}
