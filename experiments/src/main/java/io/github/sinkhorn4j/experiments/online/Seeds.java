package io.github.sinkhorn4j.experiments.online;

import io.github.sinkhorn4j.experiments.Report;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Medians over the seeds 0, 1, …, and the table rows that show them. */
final class Seeds {
  private Seeds() {}

  static double median(int seeds, LongToDoubleFunction run) {
    return medians(seeds, seed -> new double[] {run.applyAsDouble(seed)})[0];
  }

  /** The median of each of a run's figures. */
  static double[] medians(int seeds, LongFunction<double[]> run) {
    List<double[]> runs = LongStream.range(0, seeds).parallel().mapToObj(run).toList();
    return IntStream.range(0, runs.get(0).length)
        .mapToDouble(k -> Report.median(runs.stream().mapToDouble(one -> one[k]).toArray()))
        .toArray();
  }

  /** Adds a row with a figure for each of the problems A, B and C, and returns the figures. */
  static double[] row(Report report, String name, Function<Gaussians, Double> figure) {
    return row(report, name, Gaussians.ALL.stream().mapToDouble(figure::apply).toArray());
  }

  static double[] row(Report report, String name, double[] figures) {
    report.row(Stream.concat(Stream.of(name), Arrays.stream(figures).boxed()).toArray());
    return figures;
  }

  /** The problems on which the first figures are lower than the second, in words. */
  static String whereLower(double[] first, double[] second) {
    List<String> names =
        IntStream.range(0, first.length)
            .filter(k -> first[k] < second[k])
            .mapToObj(k -> Gaussians.ALL.get(k).name())
            .toList();
    return names.isEmpty()
        ? "on no problem"
        : names.size() == first.length ? "on every problem" : "on " + String.join(" and ", names);
  }

  /** The verdict on a claim that the first figures are the lower. */
  static String verdict(double[] first, double[] second) {
    long lower = IntStream.range(0, first.length).filter(k -> first[k] < second[k]).count();
    return lower == first.length ? "Held" : lower == 0 ? "Did not hold" : "Held in part";
  }
}
