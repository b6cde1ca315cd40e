package io.github.sinkhorn4j.experiments;

import io.github.sinkhorn4j.Execution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A page of results/, headed by the command and the hardware that produced it. */
public final class Report {
  private final Path file;
  private final StringBuilder text = new StringBuilder();

  /** The page NAME.md. */
  public Report(Options options, String name, String title, String command) {
    file = options.results().resolve(name + ".md");
    text.append("# ").append(title).append("\n");
    paragraph("Command: `" + command + "`");
    paragraph(
        String.format(
            Locale.ROOT,
            "Machine: %s, %d cores, JDK %s, %s kernels.",
            processor(),
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("java.version"),
            Execution.defaults().kernelName()));
  }

  public Report section(String title) {
    return paragraph("## " + title);
  }

  public Report paragraph(String markdown) {
    return append("\n" + markdown.strip() + "\n");
  }

  /** Starts a table, which {@link #row} fills. */
  public Report table(String... headings) {
    return append(
        "\n| " + String.join(" | ", headings) + " |\n" + "|---".repeat(headings.length) + "|\n");
  }

  /** Adds a row. A double gets three significant digits. */
  public Report row(Object... cells) {
    return append(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double value ? number(value) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |\n")));
  }

  /** Saves the plot as NAME.png beside the page, and shows it here. */
  public Report plot(String name, Plot plot) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      plot.save(file.resolveSibling(name + ".png"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return paragraph("![" + plot.title() + "](" + name + ".png)");
  }

  public void write() {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Three significant digits. */
  public static String number(double value) {
    double size = Math.abs(value);
    if (size == 0) {
      return "0";
    }
    return size >= 100 && size < 1e7
        ? String.format(Locale.ROOT, "%,.0f", value)
        : String.format(Locale.ROOT, size < 1e-3 ? "%.2e" : "%.3g", value).replace("e-0", "e-");
  }

  /** A ratio, such as "2.51×". */
  public static String times(double ratio) {
    return number(ratio) + "×";
  }

  public static double median(double... values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private Report append(String markdown) {
    text.append(markdown);
    System.out.print(markdown);
    return this;
  }

  private static String processor() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.replaceFirst(".*: *", ""))
          .findFirst()
          .orElse(System.getProperty("os.arch"));
    } catch (IOException notLinux) {
      return System.getProperty("os.arch");
    }
  }
}
