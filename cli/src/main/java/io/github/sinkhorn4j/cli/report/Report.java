package io.github.sinkhorn4j.cli.report;

import static io.github.sinkhorn4j.cli.report.Text.escape;

import io.github.sinkhorn4j.cli.io.GreyImage;
import io.github.sinkhorn4j.cli.report.PlanDigest.Flow;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A page under construction. Its size is bounded whatever is drawn, and all text is escaped. */
public final class Report {
  private static final int LISTED_FLOWS = 15;

  private final String title;
  private final StringBuilder head = new StringBuilder();
  private final StringBuilder figures = new StringBuilder();

  /** A page with a verdict, a summary of named facts in the map's order, and any advice. */
  public Report(String title, String verdict, Map<String, String> summary, String advice) {
    this.title = title;
    head.append("<h1>" + escape(title) + "</h1>\n");
    head.append(advice.isEmpty() ? "<p class=\"verdict\">" : "<p class=\"verdict warning\">");
    head.append(escape((verdict + " " + advice).strip())).append("</p>\n<dl>");
    summary.forEach(
        (name, text) -> head.append("<dt>" + escape(name) + "</dt><dd>" + escape(text) + "</dd>"));
    head.append("</dl>\n");
  }

  private void figure(String heading, String markup, String caption) {
    figures.append("<section><h2>" + escape(heading) + "</h2>").append(markup);
    figures.append("<p>" + escape(caption) + "</p></section>\n");
  }

  /** Adds up to two curves on a linear scale. Empty ones are left out. */
  public void curves(String heading, String across, String caption, Curve... curves) {
    chart(heading, across, caption, false, curves);
  }

  /** Adds up to two curves on a logarithmic scale. Empty ones are left out. */
  public void logCurves(String heading, String across, String caption, Curve... curves) {
    chart(heading, across, caption, true, curves);
  }

  private void chart(String heading, String across, String caption, boolean log, Curve... curves) {
    List<Curve> drawn = Stream.of(curves).filter(curve -> !curve.isEmpty()).toList();
    if (!drawn.isEmpty()) {
      figure(heading, LineChart.draw(drawn, across, log), caption);
    }
  }

  /** Adds a histogram as a curve over its bins. */
  public void histogram(String heading, double[] masses) {
    Curve curve = new Curve("Mass");
    // Bins are merged, not skipped, so that no spike is lost.
    int merged = (masses.length + 499) / 500;
    for (int from = 0; from < masses.length; from += merged) {
      int to = Math.min(masses.length, from + merged);
      curve.add(from, Arrays.stream(masses, from, to).average().orElse(0));
    }
    curves(
        heading, "bin", merged == 1 ? "" : "Each point is the mean of " + merged + " bins.", curve);
  }

  /** Adds a heat map of a matrix. */
  public void matrix(
      String heading,
      double[][] values,
      @Nullable List<String> rowLabels,
      @Nullable List<String> columnLabels) {
    HeatMap map = new HeatMap(values.length, values[0].length);
    for (int row = 0; row < values.length; row++) {
      for (int column = 0; column < values[row].length; column++) {
        map.add(row, column, values[row][column]);
      }
    }
    figure(heading, map.draw(rowLabels, columnLabels, false), map.legend());
  }

  /** Adds an image, with its mass drawn dark. */
  public void image(String heading, GreyImage image) {
    HeatMap map = new HeatMap(image.height(), image.width());
    for (int i = 0; i < image.pixels().length; i++) {
      map.add(i / image.width(), i % image.width(), image.pixels()[i]);
    }
    figure(heading, map.draw(null, null, true), map.legend());
  }

  /** Adds the points with their flows, if they are 2-D. */
  public void flowMap(PlanDigest plan) {
    double[][] sources = plan.sources().points();
    double[][] targets = plan.targets().points();
    if (sources != null && targets != null && sources[0].length == 2 && targets[0].length == 2) {
      FlowMap map = new FlowMap(plan, sources, targets);
      figure("Points and flows", map.draw(), map.legend());
    }
  }

  /** Adds the {@link #flowMap}, the largest flows, and a heat map. */
  public void plan(PlanDigest plan) {
    flowMap(plan);
    StringBuilder table = new StringBuilder("<table><tr><th>From<th>To<th>Mass<th>Share");
    for (Flow flow : plan.largestFlows(LISTED_FLOWS)) {
      table.append(
          "<tr><td>" + escape(Text.label(plan.sources().labels(), flow.source(), "source")));
      table.append("<td>" + escape(Text.label(plan.targets().labels(), flow.target(), "target")));
      table.append("<td>" + Text.number(flow.mass(), 4));
      table.append("<td>" + Text.number(100 * (flow.mass() / plan.total()), 3) + "%");
    }
    figure("Largest flows", table + "</table>", "The share is of all the mass that moves.");
    HeatMap map = plan.heatMap();
    figure(
        "The plan",
        map.draw(plan.sources().labels(), plan.targets().labels(), false),
        "Mass from each source (row) to each target (column). "
            + map.legend()
            + (PlanDigest.isSorted(plan.sources())
                ? " Sources are sorted by the sum of their coordinates."
                : "")
            + (PlanDigest.isSorted(plan.targets())
                ? " Targets are sorted by the sum of their coordinates."
                : ""));
  }

  /** The whole page. */
  public String toHtml() {
    return """
    <!DOCTYPE html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
    <title>%s</title>
    <style>%s</style></head>
    <body>%s<main>%s</main></body></html>
    """
        .formatted(escape(title), styleSheet(), head, figures);
  }

  private static String styleSheet() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
