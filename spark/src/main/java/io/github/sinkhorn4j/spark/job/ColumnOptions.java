package io.github.sinkhorn4j.spark.job;

import io.github.sinkhorn4j.spark.PointCloud;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Decides which columns of the two tables hold what. */
final class ColumnOptions {
  private static final Pattern LABEL = Pattern.compile("(?i)|id|index|key|label|name|.*_id");
  private static final Pattern WEIGHT = Pattern.compile("(?i)weights?|mass|supply|demand");

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      description = "The coordinates. By default, all other columns of numbers or arrays.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--weight-column",
      paramLabel = "NAME",
      description = "The weights. By default, a column called weight, mass, supply or demand.")
  private @Nullable String weightColumn;

  @Option(
      names = "--label-column",
      paramLabel = "NAME",
      description = "The names of the points. By default, a column such as id, or one of text.")
  private @Nullable String labelColumn;

  @Option(names = "--normalize", description = "Scale each side's weights to total 1.")
  private boolean normalize;

  private record Roles(List<String> coordinates, Optional<String> weight, Optional<String> label) {}

  static boolean isLabel(String name) {
    return LABEL.matcher(name).matches();
  }

  /** The source and the target. */
  List<PointCloud> clouds(Dataset<Row> x, Dataset<Row> y) {
    for (String named : Arrays.asList(weightColumn, labelColumn)) {
      if (named != null
          && find(x, field -> field.name().equalsIgnoreCase(named)).isEmpty()
          && find(y, field -> field.name().equalsIgnoreCase(named)).isEmpty()) {
        throw new IllegalArgumentException("neither table has a column '" + named + "'");
      }
    }
    Roles source = roles(x, "source");
    Roles target = roles(y, "target");
    // Columns with the same names are the same axes, in whatever order they stand.
    boolean sameAxes = new HashSet<>(source.coordinates).equals(new HashSet<>(target.coordinates));
    return List.of(
        cloud(x, source, source.coordinates),
        cloud(y, target, sameAxes ? source.coordinates : target.coordinates));
  }

  private Roles roles(Dataset<Row> table, String side) {
    List<String> names = Arrays.asList(table.columns());
    if (new HashSet<>(names).size() < names.size()) {
      throw new IllegalArgumentException("the " + side + " table repeats a name among " + names);
    }
    Predicate<StructField> free =
        field -> columns.stream().noneMatch(field.name()::equalsIgnoreCase);
    Optional<String> weight =
        find(table, field -> field.name().equalsIgnoreCase(weightColumn))
            .or(() -> find(table, free.and(field -> WEIGHT.matcher(field.name()).matches())));
    Optional<String> label =
        find(table, field -> field.name().equalsIgnoreCase(labelColumn))
            .or(() -> find(table, free.and(field -> isLabel(field.name()))))
            .or(() -> find(table, free.and(field -> field.dataType() instanceof StringType)));
    List<String> rest =
        Arrays.stream(table.schema().fields())
            .filter(f -> f.dataType() instanceof NumericType || f.dataType() instanceof ArrayType)
            .map(StructField::name)
            .filter(name -> !isLabel(name))
            .filter(name -> !name.equals(weight.orElse(null)) && !name.equals(label.orElse(null)))
            .toList();
    if (columns.isEmpty() && rest.isEmpty()) {
      throw new IllegalArgumentException(
          "the " + side + " table has no column of coordinates among " + names);
    }
    return new Roles(columns.isEmpty() ? rest : columns, weight, label);
  }

  private PointCloud cloud(Dataset<Row> table, Roles roles, List<String> coordinates) {
    PointCloud cloud = PointCloud.of(table, coordinates.toArray(String[]::new));
    cloud = roles.weight.map(cloud::withWeights).orElse(cloud);
    cloud = roles.label.map(cloud::withIds).orElse(cloud);
    return normalize ? cloud.normalized() : cloud;
  }

  private static Optional<String> find(Dataset<Row> table, Predicate<StructField> test) {
    return Arrays.stream(table.schema().fields()).filter(test).map(StructField::name).findFirst();
  }
}
