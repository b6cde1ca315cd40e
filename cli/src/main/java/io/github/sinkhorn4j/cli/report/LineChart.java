package io.github.sinkhorn4j.cli.report;

import io.github.sinkhorn4j.cli.report.Curve.Point;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Draws one or two curves. */
final class LineChart {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 330;
  private static final int LEFT = 66;
  private static final int TOP = 30;
  private static final int RIGHT = WIDTH - 20;
  private static final int BOTTOM = HEIGHT - 44;

  private LineChart() {}

  static String draw(List<Curve> curves, String across, boolean logarithmic) {
    List<Point> all = curves.stream().flatMap(curve -> curve.points().stream()).toList();
    // A value of 0 has no logarithm, and is drawn a decade below the smallest other.
    double floor = all.stream().mapToDouble(Point::y).filter(y -> y > 0).min().orElse(1e-15) / 10;
    DoubleUnaryOperator scale = y -> logarithmic ? Math.log10(Math.max(y, floor)) : y;
    DoubleSummaryStatistics xs = all.stream().mapToDouble(Point::x).summaryStatistics();
    DoubleSummaryStatistics ys = all.stream().mapToDouble(Point::y).map(scale).summaryStatistics();
    Axis x = Axis.spanning(xs.getMin(), xs.getMax(), LEFT, RIGHT);
    Axis y =
        logarithmic
            ? new Axis(Math.floor(ys.getMin()), Math.floor(ys.getMax()) + 1, BOTTOM, TOP)
            : Axis.spanning(ys.getMin(), ys.getMax(), BOTTOM, TOP);
    Svg svg = new Svg(WIDTH, HEIGHT, curves.get(0).name() + " by " + across);
    for (double tick : y.ticks(logarithmic ? 1 : 0)) {
      svg.line("grid", LEFT, y.pixel(tick), RIGHT, y.pixel(tick));
      svg.text(
          "end", LEFT - 6, y.pixel(tick) + 4, Text.number(logarithmic ? Math.pow(10, tick) : tick));
    }
    for (double tick : x.ticks(1)) {
      svg.line("grid", x.pixel(tick), BOTTOM, x.pixel(tick), BOTTOM + 5);
      svg.text("middle", x.pixel(tick), BOTTOM + 18, Text.number(tick));
    }
    svg.text("middle", (LEFT + RIGHT) / 2.0, HEIGHT - 6, across);
    for (int i = 0; i < curves.size(); i++) {
      String side = i % 2 == 0 ? "source" : "target";
      svg.text(side, LEFT + 170.0 * i, 14, curves.get(i).name());
      svg.add("<polyline class=\"curve %s\" points=\"", side);
      for (Point point : curves.get(i).points()) {
        svg.add("%.1f,%.1f ", x.pixel(point.x()), y.pixel(scale.applyAsDouble(point.y())));
      }
      Point last = curves.get(i).points().get(curves.get(i).points().size() - 1);
      svg.add(
          "\"/><circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"/>",
          side, x.pixel(last.x()), y.pixel(scale.applyAsDouble(last.y())));
    }
    return svg.finish();
  }
}
