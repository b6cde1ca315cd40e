package io.github.sinkhorn4j.experiments.annealed;

import io.github.sinkhorn4j.annealed.AnnealedSinkhorn;
import io.github.sinkhorn4j.annealed.Schedule;
import io.github.sinkhorn4j.annealed.Variant;
import io.github.sinkhorn4j.experiments.Plot;
import io.github.sinkhorn4j.experiments.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measures over the steps of a run, combined across trials. */
final class Curves {
  /** Ten steps a decade up to 3,000, with 100 and 1,000 among them. */
  static final double[] STEPS =
      IntStream.rangeClosed(0, 35)
          .mapToDouble(k -> Math.min(3000, Math.rint(Math.pow(10, k / 10.0))))
          .distinct()
          .toArray();

  private Curves() {}

  static AnnealedSinkhorn solver(Variant variant) {
    return AnnealedSinkhorn.withDefaults().withVariant(variant);
  }

  static AnnealedSinkhorn solver(Variant variant, Schedule schedule) {
    return solver(variant).withSchedule(schedule);
  }

  static String name(Variant variant) {
    return variant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** The median across the trials at each place of a curve. */
  static double[] median(List<Trial> trials, Function<Trial, double[]> curve) {
    List<double[]> curves = trials.stream().map(curve).toList();
    return IntStream.range(0, curves.get(0).length)
        .mapToDouble(k -> Report.median(curves.stream().mapToDouble(c -> c[k]).toArray()))
        .toArray();
  }

  /** The median excess cost at each of {@link #STEPS}. */
  static double[] excess(List<Trial> trials, AnnealedSinkhorn solver) {
    return median(trials, trial -> trial.excess(solver, STEPS));
  }

  /** The least excess that plain Sinkhorn has at each step, over β from 10 to 10⁴. */
  static double[] front(Trial trial) {
    double[] least = DoubleStream.of(STEPS).map(step -> Double.POSITIVE_INFINITY).toArray();
    for (int tenths = 10; tenths <= 40; tenths++) {
      Schedule fixed = Schedule.constant(Math.pow(10, tenths / 10.0));
      double[] excess = trial.excess(solver(Variant.ANNEALED, fixed), STEPS);
      Arrays.setAll(least, k -> Math.min(least[k], excess[k]));
    }
    return least;
  }

  /** A curve's value at one of {@link #STEPS}. */
  static double at(double[] curve, double step) {
    return curve[Arrays.binarySearch(STEPS, step)];
  }

  /** The power of t by which a curve changes from step 300 or so to the last. */
  static double slope(double[] curve) {
    return Math.log(at(curve, 3000) / at(curve, 316)) / Math.log(3000.0 / 316);
  }

  static Plot excessPlot(String title) {
    return new Plot(title, "step", "excess cost").logX().logY();
  }
}
