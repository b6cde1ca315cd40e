package io.github.sinkhorn4j.experiments;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A small line chart, in the one style that results/ uses. */
public final class Plot {
  private final XYChart chart;

  public Plot(String title, String xLabel, String yLabel) {
    chart =
        new XYChartBuilder()
            .width(760)
            .height(440)
            .title(title)
            .xAxisTitle(xLabel)
            .yAxisTitle(yLabel)
            .build();
    chart.getStyler().setChartBackgroundColor(Color.WHITE);
    chart.getStyler().setLocale(Locale.ROOT);
  }

  public Plot logX() {
    chart.getStyler().setXAxisLogarithmic(true);
    return this;
  }

  public Plot logY() {
    chart.getStyler().setYAxisLogarithmic(true);
    return this;
  }

  public Plot line(String name, double[] x, double[] y) {
    chart.addSeries(name, x, y).setMarker(SeriesMarkers.NONE).setLineStyle(SeriesLines.SOLID);
    return this;
  }

  public Plot dashed(String name, double[] x, double[] y) {
    chart.addSeries(name, x, y).setMarker(SeriesMarkers.NONE).setLineStyle(SeriesLines.DASH_DASH);
    return this;
  }

  String title() {
    return chart.getTitle();
  }

  void save(Path file) throws IOException {
    BitmapEncoder.saveBitmap(chart, file.toString(), BitmapEncoder.BitmapFormat.PNG);
  }
}
