package io.github.sinkhorn4j.spark;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Sessions on loopback, and seeded clouds. The benchmark uses them too, without AssertJ. */
public final class Fixtures {
  private Fixtures() {}

  public static SparkSession.Builder session(String master) {
    if (!"127.0.0.1".equals(System.getenv("SPARK_LOCAL_IP"))) {
      throw new IllegalStateException(
          "SPARK_LOCAL_IP must be 127.0.0.1, so that nothing listens beyond loopback");
    }
    return SparkSession.builder()
        .master(master)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 2);
  }

  public static double[][] points(int count, int dimension, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(() -> random.doubles(dimension).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  /** Random weights with this total, every seventh of them zero. */
  static double[] weights(int count, double total, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] raw =
        IntStream.range(0, count)
            .mapToDouble(i -> i % 7 == 3 ? 0 : random.nextDouble(0.1, 1))
            .toArray();
    double sum = Arrays.stream(raw).sum();
    return Arrays.stream(raw).map(weight -> weight / sum * total).toArray();
  }

  /** The columns point, weight and name, in so many partitions. */
  static Dataset<Row> frame(
      SparkSession spark, double[][] points, double[] weights, int partitions) {
    return frame(
        spark,
        IntStream.range(0, points.length)
            .mapToObj(i -> RowFactory.create(points[i], weights[i], "p" + i))
            .toList(),
        partitions);
  }

  static Dataset<Row> frame(SparkSession spark, List<Row> rows, int partitions) {
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, partitions),
        StructType.fromDDL("point array<double>, weight double, name string"));
  }

  /** A cloud with uniform weights. */
  static PointCloud cloud(SparkSession spark, double[][] points, int partitions) {
    return PointCloud.of(frame(spark, points, new double[points.length], partitions), "point");
  }

  /** Every number of a solution, to compare bit for bit. */
  static List<Object> everything(DistributedSolution solution) {
    return List.of(
        solution.toString(),
        solution.objective(),
        solution.bounds(),
        solution.sourcePotentials().collectAsList(),
        solution.targetPotentials().collectAsList(),
        solution.bestMatches().collectAsList());
  }
}
