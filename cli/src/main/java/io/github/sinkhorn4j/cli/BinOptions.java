package io.github.sinkhorn4j.cli;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.cli.io.FileException;
import io.github.sinkhorn4j.cli.io.Inputs;
import io.github.sinkhorn4j.cli.io.Table;
import io.github.sinkhorn4j.cli.report.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The cost between the bins of histograms: a matrix or a grid. */
final class BinOptions {
  /** A cost, with the names of its rows and columns if it has any. */
  record Bins(Cost cost, @Nullable List<String> rowNames, @Nullable List<String> columnNames) {}

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--cost",
      paramLabel = "FILE",
      description = "The matrix of costs. inf forbids a pair.")
  private @Nullable Path costFile;

  @Option(
      names = "--grid",
      paramLabel = "SHAPE",
      description =
          "Instead of --cost: a grid of bins with spacing 1, such as 28x28 (rows first) or 100.")
  private @Nullable String grid;

  @Mixin private final MetricOption metric = new MetricOption();

  Bins read(Inputs inputs) {
    if ((costFile == null) == (grid == null)) {
      throw Usage.error(command, "give either a matrix with --cost, or a shape with --grid");
    }
    Usage.refuse(command, "histograms", "--weight-column");
    if (costFile == null) {
      return new Bins(grid(Objects.requireNonNull(shape())), null, null);
    }
    Usage.refuse(command, "a cost matrix", "--metric");
    Table matrix = inputs.matrix(costFile);
    return new Bins(Cost.of(matrix.values()), matrix.labels(), matrix.columnNames());
  }

  /** The shape that --grid gave. */
  int @Nullable [] shape() {
    if (grid == null) {
      return null;
    }
    if (!grid.matches("\\d{1,9}([xX×,]\\d{1,9})*")) {
      throw Usage.error(command, "--grid takes sizes such as 28x28, not '" + grid + "'");
    }
    return Arrays.stream(grid.split("\\D", -1)).mapToInt(Integer::parseInt).toArray();
  }

  Cost grid(int... shape) {
    return Cost.grid(shape, Arrays.stream(shape).mapToDouble(size -> 1).toArray(), metric.metric());
  }

  /**
   * The histograms in a table, each with some mass and a bin for each column of the cost. Bins go
   * by name if both files have the same names, and otherwise by position.
   */
  double[][] fit(Table table, Bins bins) {
    int count = bins.cost().columns();
    if (table.columns() != count) {
      throw new FileException(
          table.file(),
          "has "
              + Text.count(table.columns(), "bin")
              + " in each row, but the cost has "
              + Text.count(count, "column")
              + (table.rows() == count ? ". Transpose it: each row must be a histogram" : ""));
    }
    List<String> own = table.columnNames();
    List<String> wanted = bins.columnNames();
    int[] order = IntStream.range(0, count).toArray();
    if (own != null && wanted != null && !own.equals(wanted)) {
      boolean byName =
          new HashSet<>(wanted).size() == count && new HashSet<>(own).containsAll(wanted);
      Arrays.setAll(order, bin -> byName ? own.indexOf(wanted.get(bin)) : bin);
      Usage.note(
          command,
          table.file()
              + (byName
                  ? ": bins matched to the cost by name"
                  : ": its names differ from the cost's, so bins go by position"));
    }
    double[][] rows = new double[table.rows()][];
    for (int k = 0; k < rows.length; k++) {
      double[] given = table.values()[k];
      if (Arrays.stream(given).allMatch(weight -> weight == 0)) {
        throw new FileException(
            table.file(), "row " + (k + 1) + " of the data has no mass: every bin is 0");
      }
      rows[k] = Arrays.stream(order).mapToDouble(bin -> given[bin]).toArray();
    }
    return rows;
  }
}
