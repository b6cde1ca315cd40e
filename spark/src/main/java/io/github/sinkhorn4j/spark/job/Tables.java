package io.github.sinkhorn4j.spark.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.struct;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads and writes CSV and Parquet, wherever Spark can reach them. */
final class Tables {
  /** The values of {@code --format}. */
  enum Format {
    CSV,
    PARQUET
  }

  private static final int SAMPLE_ROWS = 100;
  private static final Pattern NUMBER =
      Pattern.compile("(?i)\\s*[-+]?((\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?|nan|inf(inity)?)\\s*");

  private Tables() {}

  /** The rows of a file, or of a folder's files in the order of their names. */
  static Dataset<Row> read(SparkSession spark, String path, @Nullable Format stated) {
    Dataset<Row> lines = spark.read().text(path);
    String[] files = lines.inputFiles();
    boolean parquet =
        stated == null
            ? Stream.concat(Stream.of(path), Arrays.stream(files))
                .anyMatch(file -> hasExtension(file, ".parquet"))
            : stated == Format.PARQUET;
    return parquet ? inOrder(spark.read().parquet(path)) : readCsv(spark, path, lines);
  }

  /** Refuses a path that {@link #write} would, before any long work. */
  static void checkAbsent(SparkSession spark, String path) {
    Path place = new Path(path);
    try {
      if (place.getFileSystem(spark.sparkContext().hadoopConfiguration()).exists(place)) {
        throw new IllegalArgumentException(path + " already exists; remove it or choose another");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a folder of CSV files if the path ends in .csv, and of Parquet files otherwise. */
  static void write(Dataset<Row> table, String path) {
    if (hasExtension(path, ".csv")) {
      table.write().option("header", true).option("escape", "\"").csv(path);
    } else {
      table.write().parquet(path);
    }
  }

  private static boolean hasExtension(String path, String extension) {
    return path.toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Spark reads the largest file first, but positions name the points. */
  private static Dataset<Row> inOrder(Dataset<Row> rows) {
    if (rows.inputFiles().length < 2) {
      return rows;
    }
    String key = "sinkhorn4j_place";
    Column place =
        struct(
            col("_metadata.file_path"),
            col("_metadata.file_block_start"),
            monotonically_increasing_id());
    return rows.withColumn(key, place).sort(key).drop(key);
  }

  /**
   * Spark's own inference would make text of a whole column for one bad cell, so the first rows
   * decide which columns hold numbers, and a cell that does not fit becomes null.
   */
  private static Dataset<Row> readCsv(SparkSession spark, String path, Dataset<Row> lines) {
    List<String> firstLines =
        lines.filter("trim(value) <> ''").as(Encoders.STRING()).takeAsList(SAMPLE_ROWS);
    if (firstLines.isEmpty()) {
      throw new IllegalArgumentException(path + " is empty");
    }
    String separator =
        Stream.of("\t", ";", ",", " ")
            .filter(mark -> firstLines.stream().limit(2).allMatch(line -> line.contains(mark)))
            .findFirst()
            .orElse(",");
    List<Row> sample =
        csv(spark, separator)
            .csv(spark.createDataset(firstLines, Encoders.STRING()))
            .collectAsList();
    Row first = sample.get(0);
    List<Row> body = sample.subList(Math.min(1, sample.size() - 1), sample.size());
    boolean[] numeric = new boolean[first.size()];
    boolean header = IntStream.range(0, first.size()).noneMatch(k -> isNumber(first, k));
    for (int k = 0; k < numeric.length; k++) {
      int column = k;
      long numbers = body.stream().filter(row -> isNumber(row, column)).count();
      long words = body.stream().filter(row -> !row.isNullAt(column)).count() - numbers;
      numeric[k] = numbers > 0 && numbers >= words;
      header |= numeric[k] && !first.isNullAt(k) && !isNumber(first, k);
    }
    // One column more than there should be, to catch rows that are too long.
    StructType schema = new StructType();
    for (int k = 0; k <= numeric.length; k++) {
      schema = schema.add("c" + k, DataTypes.StringType);
    }
    Dataset<Row> cells = csv(spark, separator).option("header", header).schema(schema).csv(path);
    checkWidth(path, cells, numeric.length);
    List<Column> columns = new ArrayList<>();
    for (int k = 0; k < numeric.length; k++) {
      String name = header ? first.isNullAt(k) ? "" : first.getString(k) : Integer.toString(k + 1);
      Column cell = col("c" + k);
      columns.add(
          (numeric[k] && !ColumnOptions.isLabel(name) ? cell.try_cast("double") : cell).as(name));
    }
    return inOrder(cells).select(columns.toArray(Column[]::new));
  }

  private static DataFrameReader csv(SparkSession spark, String separator) {
    return spark
        .read()
        .option("sep", separator)
        .option("escape", "\"")
        .option("ignoreLeadingWhiteSpace", true)
        .option("ignoreTrailingWhiteSpace", true);
  }

  private static boolean isNumber(Row row, int column) {
    return !row.isNullAt(column) && NUMBER.matcher(row.getString(column)).matches();
  }

  private static void checkWidth(String path, Dataset<Row> cells, int width) {
    List<Row> tooLong = cells.filter(col("c" + width).isNotNull()).takeAsList(1);
    if (!tooLong.isEmpty()) {
      throw new IllegalArgumentException(
          "%s: the row that starts with %s has more than the %d values of the first"
              .formatted(path, tooLong.get(0).mkString(", "), width));
    }
  }
}
