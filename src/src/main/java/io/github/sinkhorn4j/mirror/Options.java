package io.github.sinkhorn4j.mirror;

import io.github.sinkhorn4j.Plan;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What the mirror solvers add to the shared settings.
 *
 * @param samplesPerScaling 0 for as many as make up one whole gradient
 */
record Options(
    StepRule rule,
    MirrorSinkhorn.Form form,
    int scalings,
    int samplesPerScaling,
    Supplier<RandomGenerator> random,
    @Nullable Plan warmStart) {
  static final Options DEFAULTS =
      new Options(
          StepRule.anytime(), MirrorSinkhorn.Form.LOG, 1, 0, () -> new SplittableRandom(0), null);

  Options withRule(StepRule value) {
    return new Options(
        Objects.requireNonNull(value, "rule"),
        form,
        scalings,
        samplesPerScaling,
        random,
        warmStart);
  }

  Options withForm(MirrorSinkhorn.Form value) {
    return new Options(
        rule,
        Objects.requireNonNull(value, "form"),
        scalings,
        samplesPerScaling,
        random,
        warmStart);
  }

  Options withScalings(int value) {
    return new Options(rule, form, value, samplesPerScaling, random, warmStart);
  }

  Options withSamplesPerScaling(int value) {
    return new Options(rule, form, scalings, value, random, warmStart);
  }

  Options withRandom(Supplier<RandomGenerator> value) {
    return new Options(rule, form, scalings, samplesPerScaling, value, warmStart);
  }

  Options withWarmStart(Plan value) {
    return new Options(
        rule,
        form,
        scalings,
        samplesPerScaling,
        random,
        Objects.requireNonNull(value, "warmStart"));
  }
}
