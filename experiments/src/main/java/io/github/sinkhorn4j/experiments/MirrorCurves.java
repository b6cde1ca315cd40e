package io.github.sinkhorn4j.experiments;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Measures of Mirror Sinkhorn at fixed step counts, as medians over runs. */
final class MirrorCurves {
  /** The step counts. All are even, so each measured iterate has exact rows. */
  static final double[] STEPS = {10, 30, 100, 300, 1_000, 3_000, 10_000};

  static final int LAST = STEPS.length - 1;

  private MirrorCurves() {}

  /** A row of measures for each step count, from a run that {@code step} advances. */
  static double[][] trace(Runnable step, Supplier<double[]> measures) {
    double[][] rows = new double[STEPS.length][];
    int done = 0;
    for (int k = 0; k < rows.length; k++) {
      for (; done < STEPS[k]; done++) {
        step.run();
      }
      rows[k] = measures.get();
    }
    return rows;
  }

  /** For each measure, its median over the traces at each step count. */
  static double[][] medians(int runs, IntFunction<double[][]> trace) {
    List<double[][]> traces = IntStream.range(0, runs).mapToObj(trace).toList();
    double[][] curves = new double[traces.get(0)[0].length][STEPS.length];
    for (int m = 0; m < curves.length; m++) {
      int measure = m;
      Arrays.setAll(
          curves[m],
          k -> Report.median(traces.stream().mapToDouble(rows -> rows[k][measure]).toArray()));
    }
    return curves;
  }
}
