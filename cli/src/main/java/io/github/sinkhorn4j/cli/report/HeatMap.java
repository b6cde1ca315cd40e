package io.github.sinkhorn4j.cli.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/** A picture of a matrix of any size: neighbouring entries are averaged into at most 200 × 200. */
final class HeatMap {
  static final int MOST_CELLS = 200;

  private static final int MOST_LABELS = 24;
  private static final int LONGEST_LABEL = 16;
  private static final int WIDTH = 520;
  private static final int SHADES = 63;
  private static final int[] LIGHTEST = {0xf7, 0xfa, 0xfd};
  private static final int[] DARKEST = {0x0b, 0x3d, 0x7a};

  private final int rows;
  private final int columns;
  private final int height;
  private final int width;
  private final int[] rowCounts;
  private final int[] columnCounts;
  private final int[] cellOfColumn;
  private final double[] sums;

  HeatMap(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    height = Math.min(rows, MOST_CELLS);
    width = Math.min(columns, MOST_CELLS);
    sums = new double[height * width];
    rowCounts = new int[height];
    columnCounts = new int[width];
    cellOfColumn = new int[columns];
    for (int row = 0; row < rows; row++) {
      rowCounts[cellOfRow(row)]++;
    }
    for (int column = 0; column < columns; column++) {
      cellOfColumn[column] = (int) ((long) column * width / columns);
      columnCounts[cellOfColumn[column]]++;
    }
  }

  private int cellOfRow(int row) {
    return (int) ((long) row * height / rows);
  }

  void add(int row, int column, double value) {
    sums[cellOfRow(row) * width + cellOfColumn[column]] += value;
  }

  private double[] means() {
    double[] means = new double[sums.length];
    Arrays.setAll(means, i -> sums[i] / rowCounts[i / width] / columnCounts[i % width]);
    return means;
  }

  private DoubleSummaryStatistics range() {
    return Arrays.stream(means()).filter(Double::isFinite).summaryStatistics();
  }

  String legend() {
    String averaged = height < rows || width < columns ? " Neighbouring entries are averaged." : "";
    return "Darker is more, up to " + Text.number(range().getMax(), 3) + "." + averaged;
  }

  /** With {@code squareCells} the picture keeps the matrix's proportions, as an image must. */
  String draw(
      @Nullable List<String> rowLabels, @Nullable List<String> columnLabels, boolean squareCells) {
    boolean namedRows = rowLabels != null && rows <= MOST_LABELS;
    boolean namedColumns = columnLabels != null && columns <= MOST_LABELS;
    int left = namedRows ? 112 : 48;
    int top = namedColumns ? 92 : 20;
    double across = WIDTH - left - (namedColumns ? 40 : 12);
    double down = Math.min(Math.max(across * rows / columns, squareCells ? 1 : 220), 420);
    if (squareCells) {
      across = Math.min(across, down * columns / rows);
    }
    Svg svg = new Svg(WIDTH, top + (int) down + 8, "Heat map");
    svg.add(
        "<image x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"%.1f\" preserveAspectRatio=\"none\""
            + " href=\"data:image/png;base64,%s\"/>",
        left, top, across, down, png());
    for (int row : marks(rows, namedRows)) {
      String label = namedRows ? label(rowLabels, row) : Integer.toString(row);
      svg.text("end", left - 6, top + (row + 0.5) * down / rows + 4, label);
    }
    for (int column : marks(columns, namedColumns)) {
      double x = left + (column + 0.5) * across / columns;
      if (namedColumns) {
        svg.add("<g transform=\"translate(%.1f %d) rotate(-55)\">", x + 3, top - 5);
        svg.text("start", 0, 0, label(columnLabels, column));
        svg.add("</g>");
      } else {
        svg.text("middle", x, top - 6, Integer.toString(column));
      }
    }
    return svg.finish();
  }

  private static String label(@Nullable List<String> labels, int index) {
    return Text.shorten(Text.label(labels, index, "no."), LONGEST_LABEL);
  }

  private static List<Integer> marks(int count, boolean all) {
    return all || count == 1
        ? IntStream.range(0, count).boxed().toList()
        : new Axis(0, count - 1, 0, 1).ticks(1).stream().map(Double::intValue).toList();
  }

  private String png() {
    double[] means = means();
    double low = Math.min(0, range().getMin());
    double span = range().getMax() - low;
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < means.length; i++) {
      // The square root keeps small entries visible; few shades keep the file small.
      double share = span > 0 ? Math.min(1, Math.sqrt((means[i] - low) / span)) : 0;
      double shade = Math.rint(share * SHADES) / SHADES;
      int colour = 0;
      for (int band = 0; band < 3; band++) {
        colour = colour << 8 | (int) (LIGHTEST[band] + shade * (DARKEST[band] - LIGHTEST[band]));
      }
      image.setRGB(i % width, i / width, colour);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
