package io.github.sinkhorn4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Metric;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SinkhornFunctionsTest {
  private static final String SWAP = "array(array(0, 1), array(1, 0))";
  private static final String UNEVEN = "array(array(0, 1, 4), array(2, 0, 1))";

  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Fixtures.session("local[2]").getOrCreate();
    SinkhornFunctions.register(spark);
    SinkhornFunctions.register(spark);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void aTwoByTwoProblemHasItsClosedForm() {
    Row result = call("sinkhorn_matrix(" + SWAP + ", epsilon => 0.5)");
    assertThat(result.<String>getAs("status")).isEqualTo("converged");
    assertThat(result.<Double>getAs("cost")).isCloseTo(1 / (1 + Math.exp(2)), within(1e-12));
    assertThat(result.<Double>getAs("lower_bound")).isCloseTo(0, within(1e-12));
    assertThat(result.<String>getAs("error")).isNull();
  }

  @Test
  void goodRowsEqualTheLibraryAndBadRowsSayWhy() {
    double[][] x = Fixtures.points(9, 2, 1);
    double[][] y = Fixtures.points(6, 2, 2);
    double[] a = Fixtures.weights(9, 1, 3);
    List<Row> rows =
        List.of(
            RowFactory.create(x, y, a, 0.1),
            RowFactory.create(null, y, null, null),
            RowFactory.create(new Double[][] {{1.0, null}}, y, null, null),
            RowFactory.create(x, new double[][] {{1, 2}, null}, null, null),
            RowFactory.create(x, new double[][] {{1, Double.NaN}}, null, null),
            RowFactory.create(x, new double[][] {{1, 2, 3}}, null, null),
            RowFactory.create(new double[0][], y, null, null),
            RowFactory.create(x, y, new double[] {1}, null),
            RowFactory.create(x, y, Fixtures.weights(9, 2, 3), null),
            RowFactory.create(x, y, null, -1.0));
    String schema = "x array<array<double>>, y array<array<double>>, a array<double>, e double";
    List<Row> results =
        spark
            .createDataFrame(rows, StructType.fromDDL(schema))
            .coalesce(2)
            .selectExpr(
                "sinkhorn(x, y, source_weights => a, epsilon => e, metric => 'manhattan') r")
            .select("r.*")
            .collectAsList();

    Solution expected =
        Sinkhorn.withDefaults()
            .withEpsilon(0.1)
            .solve(Problem.of(Cost.between(x, y, Metric.MANHATTAN)).withSourceWeights(a));
    assertThat(results.get(0))
        .isEqualTo(
            RowFactory.create(
                "converged",
                expected.cost(),
                expected.objective(),
                expected.bounds().lower(),
                expected.bounds().upper(),
                expected.marginalError(),
                expected.iterations(),
                0.1,
                null,
                null));
    List<String> reasons =
        List.of(
            "source is null",
            "row 0 (counted from 0) of source has null at index 1",
            "row 1 (counted from 0) of target is null",
            "NaN at row 0, column 1",
            "dimension 3",
            "empty",
            "source weights",
            "total masses differ",
            "epsilon must be positive");
    assertThat(results.subList(1, results.size()))
        .zipSatisfy(
            reasons,
            (result, reason) -> {
              assertThat(result.<String>getAs("status")).isEqualTo("error");
              assertThat(result.<Double>getAs("cost")).isNull();
              assertThat(result.<String>getAs("error")).contains(reason);
            });
  }

  @Test
  void optionsReachTheSolver() {
    Row steps = uneven("method => 'log', tolerance => 0, max_iterations => 3");
    assertThat(steps.<String>getAs("status")).isEqualTo("completed");
    assertThat(steps.<Long>getAs("iterations")).isEqualTo(3);
    assertThat(uneven("time_limit => 1e-9").<String>getAs("status")).isEqualTo("time_limit");
    assertThat(uneven("method => 'log', precision => 'float32'").<Double>getAs("marginal_error"))
        .isBetween(1e-6, 1e-4);
    assertThat(uneven("target_weights => array(0, 0, 8), normalize => true").<Double>getAs("cost"))
        .isCloseTo(2.5, within(1e-9));
    assertThat(uneven("precision => 'half'").<String>getAs("error"))
        .contains("precision must be one of", "float32", "'half'");
  }

  @Test
  void theExactMethodFindsTheOptimum() {
    // The outer targets take a third from their cheaper source, the middle one a sixth from each.
    Row exact = uneven("method => 'exact'");
    assertThat(exact.<Double>getAs("cost")).isCloseTo(0.5, within(1e-12));
    assertThat(exact.<Double>getAs("epsilon")).isNull();
    assertThat(uneven("method => 'exact', epsilon => 1").<String>getAs("error"))
        .isEqualTo("epsilon does not apply to the method exact");
  }

  @Test
  void theStepwiseMethodsBracketTheOptimum() {
    List<Row> results =
        spark
            .sql(
                "SELECT sinkhorn_matrix("
                    + UNEVEN
                    + ", method => m, gap => 0.05) r FROM VALUES (NULL), ('mirror'), ('annealed'),"
                    + " ('debiased'), ('symmetric'), ('symmetric-debiased') AS t(m)")
            .select("r.status", "r.lower_bound", "r.upper_bound")
            .collectAsList();
    assertThat(results)
        .hasSize(6)
        .allSatisfy(
            result -> {
              assertThat(result.getString(0)).isEqualTo("converged");
              assertThat(result.getDouble(1)).isBetween(0.47, 0.5);
              assertThat(result.getDouble(2)).isBetween(0.5, 0.53);
            });
  }

  @Test
  void oneRelaxedPairHasItsClosedForm() {
    // With unit weights, the mass p sets the derivative C + (ε + ρ₁ + ρ₂)·log p to 0.
    Row result = call("sinkhorn_matrix(array(array(3)), epsilon => 1, rho => 2, target_rho => 3)");
    assertThat(result.<Double>getAs("mass")).isCloseTo(Math.exp(-0.5), within(1e-9));
    assertThat(result.<Double>getAs("upper_bound")).isNull();
  }

  @Test
  void aRowIsSolvedOnceHoweverManyFieldsAreRead() {
    String plan =
        spark
            .sql("SELECT r.* FROM (SELECT sinkhorn_matrix(array(array(id))) r FROM range(3))")
            .filter("status = 'converged'")
            .queryExecution()
            .optimizedPlan()
            .toString();
    assertThat(plan).containsOnlyOnce("sinkhorn4j_internal_sinkhorn_matrix(");
  }

  private static Row uneven(String options) {
    return call("sinkhorn_matrix(" + UNEVEN + ", " + options + ")");
  }

  private static Row call(String expression) {
    return spark.sql("SELECT " + expression).first().getStruct(0);
  }
}
