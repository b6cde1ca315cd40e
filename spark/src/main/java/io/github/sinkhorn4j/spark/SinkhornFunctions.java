package io.github.sinkhorn4j.spark;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;

/**
 * SQL functions that solve one transport problem in each row.
 *
 * <pre>{@code
 * SinkhornFunctions.register(spark);
 * spark.sql("SELECT id, sinkhorn(xs, ys, epsilon => 0.01) AS result FROM pairs");
 * }</pre>
 *
 * <p>{@code sinkhorn(source, target, …)} takes two arrays of points and the option {@code metric}.
 * {@code sinkhorn_matrix(cost, …)} takes an array with a row of costs for each source. Both go on
 * with the options {@code source_weights}, {@code target_weights}, {@code epsilon}, {@code rho},
 * {@code source_rho}, {@code target_rho}, {@code normalize}, {@code method}, {@code tolerance},
 * {@code gap}, {@code max_iterations}, {@code time_limit} (in seconds), {@code precision} and
 * {@code kernel}. An option that is absent or null has the library's default.
 *
 * <p>The result is a struct of {@code status}, {@code cost}, {@code objective}, {@code
 * lower_bound}, {@code upper_bound}, {@code marginal_error}, {@code iterations}, {@code epsilon},
 * {@code mass} and {@code error}; a value that does not apply is null. A row with bad data or
 * options has the status {@code error} and the reason in {@code error}, and does not fail the
 * query.
 */
public final class SinkhornFunctions {
  private record Parameter(String name, String type, boolean optional) {}

  private static final String MATRIX = "ARRAY<ARRAY<DOUBLE>>";

  private static final List<Parameter> OPTIONS =
      List.of(
          option("source_weights", "ARRAY<DOUBLE>"),
          option("target_weights", "ARRAY<DOUBLE>"),
          option("epsilon", "DOUBLE"),
          option("rho", "DOUBLE"),
          option("source_rho", "DOUBLE"),
          option("target_rho", "DOUBLE"),
          option("normalize", "BOOLEAN"),
          option("method", "STRING"),
          option("tolerance", "DOUBLE"),
          option("gap", "DOUBLE"),
          option("max_iterations", "BIGINT"),
          option("time_limit", "DOUBLE"),
          option("precision", "STRING"),
          option("kernel", "STRING"));

  private SinkhornFunctions() {}

  /** Makes {@code sinkhorn} and {@code sinkhorn_matrix} temporary functions of the session. */
  public static void register(SparkSession spark) {
    define(
        spark,
        "sinkhorn",
        RowSolver::solveClouds,
        Stream.of(
                List.of(
                    new Parameter("source", MATRIX, false), new Parameter("target", MATRIX, false)),
                OPTIONS,
                List.of(option("metric", "STRING")))
            .flatMap(List::stream)
            .toList());
    define(
        spark,
        "sinkhorn_matrix",
        RowSolver::solveMatrix,
        Stream.concat(Stream.of(new Parameter("cost", MATRIX, false)), OPTIONS.stream()).toList());
  }

  private static Parameter option(String name, String type) {
    return new Parameter(name, type, true);
  }

  /** A SQL function in front of the Java one adds named arguments, defaults and casts. */
  private static void define(
      SparkSession spark, String name, UDF1<Row, Row> solver, List<Parameter> parameters) {
    String inner = "sinkhorn4j_internal_" + name;
    spark.udf().register(inner, solver, RowSolver.RESULT);
    String declarations =
        parameters.stream()
            .map(p -> "`" + p.name + "` " + p.type + (p.optional ? " DEFAULT NULL" : ""))
            .collect(Collectors.joining(", "));
    String fields =
        parameters.stream()
            .map(p -> "'" + p.name + "', `" + p.name + "`")
            .collect(Collectors.joining(", "));
    spark.sql(
        "CREATE OR REPLACE TEMPORARY FUNCTION %s(%s) RETURNS %s RETURN %s(named_struct(%s))"
            .formatted(name, declarations, RowSolver.RESULT.sql(), inner, fields));
  }
}
