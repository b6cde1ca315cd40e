package io.github.sinkhorn4j.experiments.online;

import io.github.sinkhorn4j.experiments.Options;
import io.github.sinkhorn4j.experiments.Report;
import java.util.function.Consumer;

/** Online Sinkhorn. The parts are accuracy, comparison, variants and warm-start. */
public final class OnlineExperiments {
  private OnlineExperiments() {}

  /** Writes a page of results/ for each part. */
  public static void main(String[] args) {
    Options options = Options.parse(args);
    page(options, "accuracy", "accuracy against the closed form", Accuracy::write);
    page(options, "comparison", "comparison with other methods", Comparison::write);
    page(options, "variants", "variants, schedules and compression", Variants::write);
    page(options, "warm-start", "warm start for Sinkhorn", WarmStart::write);
  }

  private static void page(Options options, String part, String title, Consumer<Report> body) {
    if (options.wants(part)) {
      Report report =
          new Report(
              options,
              "online-" + part,
              "Online Sinkhorn: " + title,
              "experiments/run online " + part);
      body.accept(report.paragraph(Gaussians.DESCRIPTION));
      report.write();
    }
  }
}
