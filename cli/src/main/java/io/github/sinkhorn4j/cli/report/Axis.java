package io.github.sinkhorn4j.cli.report;

import java.util.ArrayList;
import java.util.List;

/** Maps the values from {@code low} to {@code high} onto the pixels {@code from} to {@code to}. */
record Axis(double low, double high, double from, double to) {
  private static final int MOST_TICKS = 8;

  /** An axis that has some length even if the values are all equal. */
  static Axis spanning(double low, double high, double from, double to) {
    double margin = high - low > 1e-9 * Math.abs(high) ? 0 : high == 0 ? 1 : Math.abs(high) / 100;
    return new Axis(low - margin, high + margin, from, to);
  }

  double pixel(double value) {
    return from + (value - low) / (high - low) * (to - from);
  }

  /** Round values within the axis, at least {@code smallestStep} apart. */
  List<Double> ticks(double smallestStep) {
    double least = Math.max((high - low) / (MOST_TICKS - 1), smallestStep);
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    List<Double> ticks = new ArrayList<>();
    double first = Math.ceil(low / step);
    for (int i = 0; i < MOST_TICKS && (first + i) * step <= high; i++) {
      ticks.add((first + i) * step);
    }
    return ticks;
  }
}
