package io.github.sinkhorn4j.jmh;

import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.experiments.Options;
import io.github.sinkhorn4j.experiments.Report;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.io.IOException;
import java.util.Locale;

/** How the default solver's time and memory grow with the number of points. */
public final class GrowthSuite {
  private GrowthSuite() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Report report =
        new Report(
            Options.parse(args), "growth", "From 10,000 to 100,000 points", "jmh/run growth");
    report.paragraph(
        "The default solver in a 4 GB heap, in float64 to marginal error 1e-6, between 3-D clouds"
            + " of equal size: uniform in the unit cube against two Gaussians. The costs reach"
            + " about 3. Memory is the largest live heap at every 16th iteration.");
    report.table(
        "ε",
        "Points a side",
        "Status",
        "Iterations",
        "Seconds",
        "Live heap, MB",
        "A dense float64 matrix, MB");
    for (double epsilon : new double[] {3e-2, 3e-4}) {
      for (int points : new int[] {10_000, 30_000, 100_000}) {
        Footprint.Measurement run =
            Footprint.measure(
                "4g", points, Precision.FLOAT64, Sinkhorn.Method.AUTO, epsilon, 100_000);
        report.row(
            epsilon,
            (double) points,
            run.status().toLowerCase(Locale.ROOT),
            run.iterations(),
            run.seconds(),
            run.megabytes(),
            8.0 * points * points / 1048576);
      }
    }
    report.write();
  }
}
