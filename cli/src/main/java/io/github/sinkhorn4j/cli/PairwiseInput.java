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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reads the histograms and the cost of the {@code pairwise} command. */
final class PairwiseInput {
  private static final double MASS_TOLERANCE = 1e-6;

  /** Histograms that fit their cost. With one set, it is both sides. */
  record Histograms(Cost cost, Table sources, Table targets, boolean isOneSet) {}

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--histograms",
      required = true,
      paramLabel = "FILE",
      description = "A histogram in each row, with a bin for each row of the cost.")
  private Path sourceFile;

  @Option(
      names = "--target-histograms",
      paramLabel = "FILE",
      description =
          "Find the costs to these, which have a bin for each column of the cost. Default: to the histograms themselves.")
  private @Nullable Path targetFile;

  @Option(
      names = "--cost",
      paramLabel = "FILE",
      description = "The matrix of costs between bins. inf forbids a pair.")
  private @Nullable Path costFile;

  @Option(
      names = "--grid",
      paramLabel = "SHAPE",
      description =
          "Instead of --cost: the bins are the cells of a grid with spacing 1, such as 28x28 (rows first), or 100 for a line.")
  private @Nullable String grid;

  @Mixin private final MetricOption metric = new MetricOption();

  @Option(names = "--normalize", description = "Scale each histogram to total 1.")
  private boolean normalize;

  @Mixin private final InputOptions input = new InputOptions();

  Histograms read(boolean balanced) {
    if ((costFile == null) == (grid == null)) {
      throw Usage.error(command, "give either a matrix with --cost, or a shape with --grid");
    }
    Usage.refuse(command, "histograms", "--weight-column");
    Inputs inputs = input.inputs();
    Table matrix = null;
    Cost cost;
    if (costFile == null) {
      cost = gridCost(Objects.requireNonNull(grid));
    } else {
      Usage.refuse(command, "a cost matrix", "--metric");
      // The options that choose columns are about the histograms.
      matrix = inputs.withColumns(List.of(), List.of(), List.of()).matrix(costFile);
      cost = Cost.of(matrix.values());
      if (targetFile == null && cost.rows() != cost.columns()) {
        throw new FileException(
            matrix.file(),
            "one set of histograms needs a square cost, but this one is "
                + cost.rows()
                + " x "
                + cost.columns());
      }
    }
    Table given = inputs.histograms(sourceFile);
    Table sources = fitted(given, cost.rows(), matrix == null ? null : matrix.labels());
    List<String> targetBins = matrix == null ? null : matrix.columnNames();
    // If the cost names no bins, the first file says in which order they stand.
    if (targetBins == null
        && cost.rows() == cost.columns()
        && (matrix == null || matrix.labels() == null)) {
      targetBins = given.columnNames();
    }
    Table targets =
        fitted(
            targetFile == null ? given : inputs.histograms(targetFile), cost.columns(), targetBins);
    if (balanced) {
      requireEqualTotals(sources, targets);
    }
    return new Histograms(
        cost, sources, targets, Arrays.deepEquals(sources.values(), targets.values()));
  }

  private Cost gridCost(String shape) {
    if (!shape.matches("\\d{1,9}([xX×,]\\d{1,9})*")) {
      throw Usage.error(command, "--grid takes sizes such as 28x28, not '" + shape + "'");
    }
    int[] sizes = Arrays.stream(shape.split("\\D", -1)).mapToInt(Integer::parseInt).toArray();
    return Cost.grid(sizes, Arrays.stream(sizes).mapToDouble(size -> 1).toArray(), metric.metric());
  }

  /** The histograms with their bins in the cost's order, and normalised if that was asked for. */
  private Table fitted(Table table, int bins, @Nullable List<String> binNames) {
    if (table.columns() != bins) {
      throw new FileException(
          table.file(),
          "has " + Text.count(table.columns(), "bin") + " in each row, but the cost has " + bins);
    }
    int[] order = order(table, binNames);
    double[][] rows = new double[table.rows()][];
    for (int k = 0; k < rows.length; k++) {
      double[] given = table.values()[k];
      double[] row = Arrays.stream(order).mapToDouble(bin -> given[bin]).toArray();
      if (Arrays.stream(row).allMatch(weight -> weight == 0)) {
        throw new FileException(table.file(), nameOf(table, k) + " has no mass: every bin is 0");
      }
      rows[k] = normalize ? WeightOptions.normalized(row) : row;
    }
    return new Table(table.file(), rows, table.labels(), null, null);
  }

  /** Bins go by name if both files have the same names, and otherwise by position. */
  private int[] order(Table table, @Nullable List<String> binNames) {
    List<String> own = table.columnNames();
    int[] order = new int[table.columns()];
    Arrays.setAll(order, bin -> bin);
    if (own == null || binNames == null || own.equals(binNames)) {
      return order;
    }
    if (new HashSet<>(own).size() == own.size()
        && new HashSet<>(own).equals(new HashSet<>(binNames))) {
      Usage.note(command, table.file() + ": bins matched by name");
      Arrays.setAll(order, bin -> own.indexOf(binNames.get(bin)));
    } else {
      Usage.note(command, table.file() + ": its bins have other names, so they go by position");
    }
    return order;
  }

  private static void requireEqualTotals(Table sources, Table targets) {
    double first = Arrays.stream(sources.values()[0]).sum();
    for (Table table : List.of(sources, targets)) {
      for (int k = 0; k < table.rows(); k++) {
        double total = Arrays.stream(table.values()[k]).sum();
        if (Math.abs(total - first) > MASS_TOLERANCE * Math.max(total, first)) {
          throw new FileException(
              table.file(),
              nameOf(table, k)
                  + " totals "
                  + Text.number(total, 10)
                  + ", but the first histogram totals "
                  + Text.number(first, 10)
                  + ". Use --normalize to scale each to 1, or --rho for unbalanced transport");
        }
      }
    }
  }

  private static String nameOf(Table table, int row) {
    List<String> labels = table.labels();
    return labels == null
        ? "histogram " + row + " (counted from 0)"
        : "histogram '" + labels.get(row) + "'";
  }
}
